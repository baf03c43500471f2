"""Loading a study, with every fault in it reported at once."""

import re
import warnings
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.fields import Section, unknown
from shaftline.core.sections.hull import HullPoint
from shaftline.core.sections.shaft import Load, Segment
from shaftline.core.spelling import nearest
from shaftline.core.study import Study
from shaftline.core.validation.consistency import problems
from shaftline.core.validation.plausibility import input_warnings
from shaftline.workflow.reading import documents
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.extending import merged, study_files
from shaftline.workflow.reading.faults import FileError
from shaftline.workflow.reading.forms import NOTE, Form
from shaftline.workflow.reading.sections import SectionReader, named_tables
from shaftline.workflow.reading.tables import file_and_sheet

_MISSPELT = 0.85
_PLACED = ("bearings", "loads", "gears", "flanges")


def load_study(path: str | Path) -> Study:
    """Raises an InputError that lists each fault with its file and line. What is only doubtful,
    such as a value that looks like the wrong unit, draws an InputWarning."""
    files = study_files(Path(path))
    entries = merged(files)
    reader = SectionReader(Path(path), _columns(entries), partial(_reach_mm, Path(path), entries))
    reader.faults += [fault for file in files for fault in file.faults]
    study = reader.section(Study, entries, ())
    found = _problems_apart_from(reader.placeholders, study)
    found += _unknown_columns(study)
    for file in files:
        file.text.warn_of_code_page(documents.texts(file.entries))
    # A wrong unit is often the cause of the faults, so it is told of in either case.
    for problem in input_warnings(study):
        reader.located(problem).warn()
    if faults := [*reader.faults, *map(reader.located, found)]:
        raise FileError(faults)
    return study


def referenced_files(path: str | Path) -> list[Path]:
    """The study, those that it extends, then each table. The study need not be valid."""
    files = study_files(Path(path))
    tables = (file_and_sheet(name.path)[0] for name in named_tables(Study, merged(files)))
    return list(dict.fromkeys([*(file.path for file in files), *tables]))


def _columns(entries: dict[str, Node]) -> dict[str, str]:
    """Needed before the study can be read, which then finds what is wrong with it."""
    given = entries["columns"].value if "columns" in entries else {}
    pairs = given.items() if isinstance(given, dict) else ()
    return {title: node.value for title, node in pairs if isinstance(node.value, str)}


def _unknown_columns(study: Study) -> list[Problem]:
    """Only misspellings: another key may be that of a table of readings."""
    forms = [Form(Segment), Form(Bearing, named=True), Form(Load, named=True), Form(HullPoint)]
    keys = [NOTE, *(key for form in forms for key in form.fields)]
    return [
        Problem(("columns", title), unknown("key", meant, keys))
        for title, meant in study.columns.items()
        if isinstance(meant, str)
        and not any(form.match(meant) for form in forms)
        and nearest(meant, keys, cutoff=_MISSPELT) not in (None, meant.lower())
    ]


def _reach_mm(path: Path, entries: dict[str, Node]) -> float:
    """The foremost place at which the study puts something on the shaft."""
    placed = {key: node for key, node in entries.items() if key in _PLACED}
    with warnings.catch_warnings(action="ignore"):
        study = SectionReader(path, _columns(entries)).section(Study, placed, ())
    things = [thing for key in _PLACED for thing in getattr(study, key).values()]
    places = (getattr(thing, key, None) for thing in things for key in ("x_mm", "aft_end_mm"))
    return max((x for x in places if isinstance(x, float)), default=0.0)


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
