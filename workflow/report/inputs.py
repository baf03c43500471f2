"""Every value of the study, read off its data model so that no key can be forgotten."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate
from typing import Any

from shaftline.core.sections.fields import Section as Keys
from shaftline.core.sections.shaft import Shaft
from shaftline.core.study import Study
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Paragraph, Section
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table

_ELSEWHERE = ("format", "name", "document")
_OF_THE_SEARCH = (
    *("variables", "objectives", "tolerances", "robustness"),
    *("sweep", "search", "sensitivity"),
)
_MOST_COLUMNS = 10


def sections(context: Context) -> list[Section]:
    study = context.study
    text = "Keys are those of the study file, and carry their units."
    # One design is solved without a search, and a run's winner may have lost its keys.
    given = Study(format=1) if context.run is None else context.run.given
    study = study.model_copy(update={key: getattr(given, key) for key in _OF_THE_SEARCH})
    text += " Each variable has the winner's value." if given.variables else ""
    text += " Grey italics mark what the study leaves out, with the default that took its place."
    single = Table("Single values", ["Key", "Value", "Origin"], list(_rows_of(study, "")))
    blocks = [Paragraph(text), single, *_collections(study, "")]
    return [Section("Input", blocks, appendix=True)]


def written(value: Any) -> str:
    """A value as it could be typed into a study."""
    if isinstance(value, Keys):
        return written({key: entry for key, entry in value if key in value.model_fields_set})
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {written(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(written, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:z.10g}" if isinstance(value, float) else str(value)


def _rows_of(section: Keys, path: str) -> Iterator[list[Cell] | Band]:
    inner = {key: value for key, value in section if isinstance(value, Keys) and key != "document"}
    rows: list[list[Cell]] = []
    for key, value in section:
        meaning = _meaning(section, key)
        if key in inner or _members(value) or (not path and key in _ELSEWHERE):
            continue
        if _is_given(section, key):
            rows.append([key, Mark(written(value)), "the study"])
        elif not _is_empty(value) or (path and "omitted" in meaning):
            assumed = "assumed" in meaning.lower()
            origin = Mark(f"Default. {meaning}", "caution" if assumed else "quiet")
            default = "omitted" if _is_empty(value) else written(value)
            rows.append([key, Mark(default, "quiet"), origin])
    if rows and path:
        yield Band(path.rstrip("."))
    yield from rows
    for key, value in inner.items():
        yield from _rows_of(value, f"{path}{key}.")


def _collections(section: Keys, path: str) -> Iterator[Block]:
    for key, value in section:
        if isinstance(value, Keys):
            yield from _collections(value, f"{path}{key}.")
        elif members := _members(value):
            caption = f"The entries of {path}{key}."
            table = _table_of(members, caption, "Name" if isinstance(value, dict) else "No.")
            yield _with_places(table, section) if isinstance(section, Shaft) else table


def _with_places(segments: Table, shaft: Shaft) -> Table:
    """Where each segment ends, to compare with the drawing."""
    ends = accumulate(segment.length_mm for segment in shaft.segments)
    rows = [[*row, Mark(written(end))] for row, end in zip(segments.body, ends, strict=True)]
    return replace(segments, headers=[*segments.headers, "ends at x, mm"], rows=rows)


def _members(value: Any) -> dict[str, Keys]:
    """The entries of a list or mapping of sections, by the last word of their paths."""
    entries = dict(enumerate(value)) if isinstance(value, list) else value
    if not isinstance(entries, dict):
        return {}
    return {str(name): entry for name, entry in entries.items() if isinstance(entry, Keys)}


def _table_of(members: dict[str, Keys], caption: str, first: str) -> Table:
    """A column a key if the entries are alike and hold single values, or else a line an entry."""
    entries = list(members.values())
    keys = list(dict.fromkeys(k for entry in entries for k, _ in entry if _is_given(entry, k)))
    alike = len({type(entry) for entry in entries}) == 1
    flat = all(isinstance(v, str | float | int | None) or not v for e in entries for _, v in e)
    if not (alike and flat and 0 < len(keys) <= _MOST_COLUMNS):
        rows: list[list[Cell]] = [[name, _line(entry)] for name, entry in members.items()]
        return Table(caption + _defaults(entries, []), [first, "Keys"], rows)
    keys = [key for key, _ in entries[0] if key in keys]
    rows = [[name, *(_cell(entry, key) for key in keys)] for name, entry in members.items()]
    headers = [first, *(key.replace("_", "_\N{ZERO WIDTH SPACE}") for key in keys)]
    return Table(caption + _defaults(entries, keys), headers, rows)


def _line(entry: Keys) -> Cell:
    given = [f"{key}: {written(value)}" for key, value in entry if _is_given(entry, key)]
    return "; ".join(given) or Mark("nothing given", "quiet")


def _cell(entry: Keys, key: str) -> Cell:
    value = getattr(entry, key)
    if _is_empty(value):
        return None
    return Mark(written(value), "plain" if _is_given(entry, key) else "quiet")


def _defaults(entries: list[Keys], columns: list[str]) -> str:
    """The defaults in force that no column shows."""
    filled = {
        f"{key} {written(value)}": "assumed" in _meaning(entry, key).lower()
        for entry in entries
        for key, value in entry
        if not (key in columns or _is_given(entry, key) or _is_empty(value))
    }
    words = [text + (" (assumed)" if assumed else "") for text, assumed in filled.items()]
    return f" Where not given: {', '.join(words)}." if words else ""


def _meaning(section: Keys, key: str) -> str:
    return re.sub("`(.*?)`", r"“\1”", type(section).model_fields[key].description or "")


def _is_given(section: Keys, key: str) -> bool:
    return key in section.model_fields_set and not _is_empty(getattr(section, key))


def _is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, list | dict) and not value)
