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
from shaftline.workflow.reading.binding import Binder, named_tables, table_path
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.faults import Fault, FileError, Place, refusal
from shaftline.workflow.reading.formats import in_current_format
from shaftline.workflow.reading.tables import file_and_sheet
from shaftline.workflow.reading.text import Text, decoded, read_bytes

_NO_STUDY = "it is not a study, which is YAML that begins with `format: 1`; see `shaftline init`"


def load_study(path: str | Path) -> Study:
    """Raises an InputError that lists each fault with its file and line. What is only doubtful,
    such as a value that looks like the wrong unit, draws an InputWarning."""
    binder = Binder(Path(path))
    text, entries, faults = _read(binder.path)
    binder.faults += faults
    study = binder.section(Study, entries, ())
    found = _problems_apart_from(binder.stand_ins, study) if binder.stand_ins else problems(study)
    text.admit_guess((binder.file.at(line), words) for words, line in documents.texts(entries))
    # A wrong unit is often the cause of the faults, so it is told of in either case.
    for doubt in input_warnings(study):
        binder.located(doubt).warn()
    if faults := [*binder.faults, *map(binder.located, found)]:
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
    entries, format_faults = in_current_format(root.value, place)
    return text, entries, faults + format_faults


def _problems_apart_from(stand_ins: Mapping[Keys, Any], study: Study) -> list[Problem]:
    """The problems between fields that are not just the echo of a value that was refused."""
    if any(len(keys) == 1 and isinstance(value, dict) for keys, value in stand_ins.items()):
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
        and not any(_echoes(problem, keys, value) for keys, value in stand_ins.items())
    ]


def _echoes(problem: Problem, keys: Keys, stand_in: object) -> bool:
    """NaN sets off no problem elsewhere. Any other stand-in may, throughout its section and
    wherever that is named."""
    if isinstance(stand_in, float):
        return problem.keys[: len(keys)] == keys
    scope = keys if isinstance(stand_in, Section) or len(keys) == 1 else keys[:-1]
    name = scope[-1] if isinstance(scope[-1], str) else ".".join(map(str, scope))
    mentioned = re.search(rf"(?<!\w){re.escape(name)}(?!\w)", problem.message)
    return problem.keys[: len(scope)] == scope or mentioned is not None
