"""A folder to start from: an example study with comments, its tables and the schema."""

import re
from pathlib import Path

import yaml

from shaftline.core.errors import InputError
from shaftline.core.sections.search import RUN
from shaftline.workflow.reading.examples import is_study
from shaftline.workflow.reading.schema import schema_text
from shaftline.workflow.reading.study_file import load_study, referenced_files
from shaftline.workflow.writing.flattening import flattened, overlaid
from shaftline.workflow.writing.template import segment_template

STUDY, SCHEMA, WORKBOOK = "study.yaml", "study.schema.json", "segments.xlsx"

_SIGNS = """\
#
# Each key ends in its unit. x runs forward from the aft end. Offsets and reactions are positive
# up, weights positive down, side values positive to starboard; a slope rises going forward.
"""
_TIES = """\
# Of the designs within margin_tie of the best margin, the winner has window_mm of play on either
# side of each offset, and then the least move from the values above.
"""
_GUIDE = {
    "model": "Which model judges the study: linear, contact or film.",
    "shaft": "The segments run aft to fore: a list here, or a table beside this one.",
    "drive": "Rated power and shaft speed, for torque and thrust.",
    "loads": "Weights, side forces and moments at points, under names of your own.",
    "bearings": "Place each by x_mm (its centre) or aft_end_mm; size it by length_mm or\n"
    "# length_ratio. Without a liner it is a point; without stiffness_kN_mm it is rigid.",
    "groups": "Bearings on one rigid bed: offset_mm at its aftmost bearing, and tilt_mrad.",
    "foundation": "The machine, its chocks and its holding-down bolts.",
    "conditions": "States of the ship. based_on inherits; rises and hull_deflection add up.",
    "criteria": "Exactly the checks applied; leave the key out for a default set. `bearings` and\n"
    "# `conditions` narrow one. With `required: false` it is reported but decides nothing.",
    "variables": "What `shaftline run` may change: a dotted path to any key, with {min, max} or\n"
    "# {choices}.",
    "tolerances": "How far values may stray from the drawing, by dotted path.",
    "sweep": "How many designs are sampled and scored, to map the design space.",
}
_SEGMENTS = re.compile(r"^( +)segments:.*\n(\1[ -].*\n)*", re.MULTILINE)


def write_starter(folder: Path, example: Path, *, excel: bool) -> list[Path]:
    """Writes nothing if any of the files is there already."""
    contents = {folder / name: data for name, data in _contents(example, excel).items()}
    if taken := [path.name for path in contents if path.exists() or path.is_symlink()]:
        mend = "nothing was written; choose another folder, or move them away"
        raise InputError(f"{folder} already holds {', '.join(taken)}: {mend}")
    folder.mkdir(parents=True, exist_ok=True)
    written: list[Path] = []
    try:
        for path, data in contents.items():
            with path.open("xb") as file:
                written.append(path)
                file.write(data)
    except OSError:
        for path in written:
            path.unlink()
        raise
    return written


def _contents(example: Path, excel: bool) -> dict[str, bytes]:
    text = _with_choices_of_run(flattened(example))
    tables = [path for path in referenced_files(example) if not is_study(path)]
    beside = [path for path in example.parent.iterdir() if path.is_file() and not is_study(path)]
    files = {path.name: path.read_bytes() for path in sorted([*beside, *tables])}
    for table in tables:  # it may lie in another example's folder
        text = re.sub(rf"[\w./-]*/{re.escape(table.name)}", table.name, text)
    if excel:
        shaft = load_study(example).shaft
        if shaft is None:
            raise InputError("this example has no shaft to make a workbook of; leave out --excel")
        before, text = text, _SEGMENTS.sub(rf"\1segments: {WORKBOOK}\n", text, count=1)
        files = {name: data for name, data in files.items() if name in text or name not in before}
        files[WORKBOOK] = segment_template(shaft.segments)
    return {STUDY: _commented(text).encode(), **files, SCHEMA: schema_text().encode()}


def _with_choices_of_run(text: str) -> str:
    """What `shaftline run` would choose for itself is written out, for every command to share."""
    search = f"search: {{margin_tie: {RUN.margin_tie}, window_mm: {RUN.window_mm}}}\n"
    given = yaml.safe_load(text)
    if not {"margin_tie", "window_mm"} & set(given.get("search", ())):
        text = overlaid(text, f"\n{_TIES}{search}")
    if "model" not in given:
        text = re.sub(r"^name:.*\n", r"\g<0>model: film\n", text, count=1, flags=re.MULTILINE)
    return text


def _commented(text: str) -> str:
    """An example's own comment on a section stands in place of the general one."""
    for key, guide in _GUIDE.items():
        if not re.search(rf"^#.*\n{key}:", text, re.MULTILINE):
            text = re.sub(rf"^{key}:", f"# {guide}\n{key}:", text, flags=re.MULTILINE)
    if "x runs forward from" not in text:
        text = re.sub(r"^format:", f"{_SIGNS}format:", text, flags=re.MULTILINE)
    return f"# yaml-language-server: $schema={SCHEMA}\n{text}"
