"""Every key of a study file, and every criterion."""

from collections.abc import Collection, Iterator

from pydantic.fields import FieldInfo

from reference_pages.markdown import own_docstring, table, value_text
from shaftline.core.criteria.criterion import BearingCriterion, Criterion
from shaftline.core.criteria.kinds import KINDS
from shaftline.core.sections.fields import Section
from shaftline.core.study import Study
from shaftline.workflow.reading.shapes import FieldType, fields_of

_WORDS = {float: "number", int: "whole number", str: "text", bool: "`true` or `false`"}


def of_the_study() -> Iterator[str]:
    yield "# Keys of the study file"
    yield (
        "Every key carries its unit in its name, and one that is not known is an error. `NAME` "
        "stands for a name of your own, and `N` for a place in a list, counted from 0. "
        "[The study file](../study-file.md) gives the signs. A study may also name another under "
        "[`extends`](../input-files.md#varying-a-study)."
    )
    yield from _described(Study, "", {})


def of_the_criteria() -> Iterator[str]:
    yield "# Criteria"
    yield "Each entry of `criteria` names its `check`. [Criteria](../criteria.md) explains margins."
    yield "## Keys that criteria share"
    yield _keys(BearingCriterion)
    seen: dict[type[Section], str] = {}
    for kind in KINDS:
        shared = BearingCriterion if issubclass(kind, BearingCriterion) else Criterion
        yield f"## `{kind.check_name()}`"
        yield own_docstring(kind)
        yield _keys(kind, without={*shared.model_fields, "model"})
        yield from _inner(kind, kind.check_name(), seen)


def _described(section: type[Section], path: str, seen: dict[type[Section], str]) -> Iterator[str]:
    if path:
        yield f"{'###' if '.' in path.removesuffix('.NAME').removesuffix('.N') else '##'} `{path}`"
    if section in seen:
        yield f"It has the keys of `{seen[section]}`."
        return
    seen[section] = path
    yield own_docstring(section) if path else ""
    yield _keys(section)
    yield from _inner(section, path, seen)


def _inner(section: type[Section], path: str, seen: dict[type[Section], str]) -> Iterator[str]:
    for key, kind in fields_of(section).items():
        for inner, own in _sections_in(kind, f"{path}.{key}".lstrip(".")):
            if not issubclass(inner, Criterion):
                yield from _described(inner, own, seen)


def _sections_in(kind: FieldType, path: str) -> Iterator[tuple[type[Section], str]]:
    yield from ((section, path) for section in kind.sections)
    for inner, step in ((kind.entries, "NAME"), (kind.item(), "N")):
        if inner is not None:
            yield from _sections_in(inner, f"{path}.{step}")


def _keys(section: type[Section], without: Collection[str] = ()) -> str:
    rows = (
        (f"`{key}`", _takes(fields_of(section)[key]), _default(field), field.description or "")
        for key, field in section.model_fields.items()
        if key not in without
    )
    return table(("Key", "Takes", "Default", "Meaning"), rows)


def _takes(kind: FieldType) -> str:
    forms = [word for type_, word in _WORDS.items() if type_ in kind.kinds]
    forms += map(value_text, kind.literals)
    forms += ["keys"] * bool(kind.sections)
    forms += ["entries by name"] * bool(kind.entries)
    forms += ["list"] * bool(kind.item())
    forms += ["table"] * kind.takes_table
    return ", ".join(forms)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    return value_text(field.default) if isinstance(field.default, str | int | float) else ""
