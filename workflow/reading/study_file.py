"""Loading a study, with every fault in it reported at once."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.fields import Section
from shaftline.core.study import Study
from shaftline.core.validation.consistency import problems
from shaftline.core.validation.plausibility import input_warnings
from shaftline.workflow.reading import documents, workbooks
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.faults import Fault, FileError, Place, refusal
from shaftline.workflow.reading.sections import SectionReader, named_tables, table_path
from shaftline.workflow.reading.tables import file_and_sheet
from shaftline.workflow.reading.text import Text, decoded, read_bytes

FORMAT = 1

_NO_STUDY = "it is not a study, which is YAML that begins with `format: 1`; see `shaftline init`"


def load_study(path: str | Path) -> Study:
    """Raises an InputError that lists each fault with its file and line. What is only doubtful,
    such as a value that looks like the wrong unit, draws an InputWarning."""
    reader = SectionReader(Path(path))
    text, entries, faults = _read(reader.path)
    reader.faults += faults
    study = reader.section(Study, entries, ())
    found = _problems_apart_from(reader.placeholders, study)
    text.warn_of_code_page(documents.texts(entries, reader.file))
    # A wrong unit is often the cause of the faults, so it is told of in either case.
    for problem in input_warnings(study):
        reader.located(problem).warn()
    if faults := [*reader.faults, *map(reader.located, found)]:
        raise FileError(faults)
    return study


def referenced_files(path: str | Path) -> list[Path]:
    """The study, then each table that it names. The study need not be valid."""
    path = Path(path)
    _, entries, _ = _read(path)
    tables = (file_and_sheet(table_path(path, name))[0] for name in named_tables(Study, entries))
    return list(dict.fromkeys([path, *tables]))


def _read(path: Path) -> tuple[Text, dict[str, Node], list[Fault]]:
    data, place = read_bytes(path), Place(str(path))
    if workbooks.is_workbook(data):
        raise refusal(place, _NO_STUDY)
    text = decoded(data, place)
    root, faults = documents.parse(text.content, place)
    if not isinstance(root.value, dict):
        raise refusal(place, _NO_STUDY)
    faults += _format_faults(root.value.get("format"), place)
    return text, root.value | {"format": Node(str(FORMAT), 0, bare=True)}, faults


def _format_faults(stated: Node | None, place: Place) -> list[Fault]:
    """A newer format is refused outright: its keys would only draw misleading messages."""
    text = str(stated.value).removesuffix(".0") if stated else ""
    version = int(text) if text.isdecimal() and len(text) < 10 else 0
    at = place.at(stated.line) if stated else place
    if version > FORMAT:
        newer = f"format: the study is in format {version}, and this Shaftline reads up to {FORMAT}"
        raise refusal(at, f"{newer}; upgrade Shaftline")
    wrong = "there is no such format" if stated else "it is missing"
    fault = Fault(at, f"format: {wrong}; begin the study with `format: {FORMAT}`")
    return [] if version == FORMAT else [fault]


def _problems_apart_from(placeholders: Mapping[Keys, Any], study: Study) -> list[Problem]:
    """The problems between fields that are not just the echo of a value that was refused."""
    if not placeholders:
        return problems(study)
    if any(len(keys) == 1 and isinstance(value, dict) for keys, value in placeholders.items()):
        return []  # the names that the rest refers to are lost
    try:
        with np.errstate(all="ignore"):
            found = problems(study)
    except Exception:  # they are written for valid fields, and will run once those are mended
        return []
    return [
        problem
        for problem in found
        if not re.search(r"\bnan\b", problem.message)
        and not any(_echoes(problem, keys, value) for keys, value in placeholders.items())
    ]


def _echoes(problem: Problem, keys: Keys, placeholder: object) -> bool:
    """NaN sets off no problem elsewhere. Any other placeholder may, throughout its section and
    wherever that is named."""
    if isinstance(placeholder, float):
        return problem.keys[: len(keys)] == keys
    scope = keys if isinstance(placeholder, Section) or len(keys) == 1 else keys[:-1]
    name = scope[-1] if isinstance(scope[-1], str) else ".".join(map(str, scope))
    mentioned = re.search(rf"(?<!\w){re.escape(name)}(?!\w)", problem.message)
    return problem.keys[: len(scope)] == scope or mentioned is not None
