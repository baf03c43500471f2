"""Checking one section's values, in words for the person who typed them."""

import math
from collections.abc import Mapping
from typing import Any, TypeVar, cast

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from shaftline.core.errors import Keys
from shaftline.core.sections.fields import Section
from shaftline.core.spelling import nearest
from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.faults import quoted
from shaftline.workflow.reading.shapes import FieldType, fields_of

_Kind = TypeVar("_Kind", bound=Section)

BLANK = object()
"""Stands where a value is missing or could not be read. No field accepts it."""

_BOUNDS = {
    "greater_than": "greater than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "less than {lt:g}",
    "less_than_equal": "at most {le:g}",
}
_COLLECTIONS: dict[type, str] = {dict: "keys with values", list: "a list"}
_EXPECTED = {
    "float": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "a name or text",
    "list": "a list, such as [a, b]",
    "tuple": "a list, such as [1, 2]",
    "dict": "keys with values, such as {key: value}",
    "model": "keys with values, such as {key: value}",
}


def validated(kind: type[_Kind], values: Mapping[str, Any]) -> tuple[_Kind, dict[Keys, str]]:
    """The section, and what is wrong at each key of it.

    If anything is, the section is unchecked and has placeholders there, so that the rest of a study
    can still be examined. A number's placeholder is NaN, for which no comparison holds.
    """
    try:
        return kind.model_validate(values), {}
    except ValidationError as error:
        by_keys: dict[Keys, list[ErrorDetails]] = {}
        for each in error.errors(include_url=False):
            by_keys.setdefault(_keys(values, each), []).append(each)
    fields = fields_of(kind)
    wrong = {keys: _message(errors, fields, keys) for keys, errors in by_keys.items()}
    failed = {str(keys[0]) for keys in wrong if keys}
    placeholders = {key: placeholder(fields[key], values.get(key)) for key in failed}
    return cast(_Kind, kind.model_construct(**{**values, **placeholders})), wrong


def placeholder(type_: FieldType, given: object = None) -> Any:
    if type_.allows(float):
        return math.nan
    if type_.sections:
        return validated(type_.sections[0], {})[0] if len(type_.sections) == 1 else None
    if entries := type_.entries:
        return dict.fromkeys(given if isinstance(given, dict) else (), placeholder(entries))
    if item := type_.item():
        return [placeholder(item)] if type_.row else []
    return next(iter(type_.literals), 1 if type_.allows(int) else "")


def too_many(limit: int) -> str:
    return f"it has more entries than the limit of {limit:,}; remove some"


def _keys(values: Any, error: ErrorDetails) -> Keys:
    """An error's location, without the names that pydantic gives to the members of a union."""
    keys: list[str | int] = []
    for step in error["loc"]:
        held = range(len(values)) if isinstance(values, list) else values
        if isinstance(values, list | Mapping) and step in held:
            keys.append(step)
            values = values[step]  # type: ignore[index]
    return tuple(keys) or error["loc"][:1]


def _message(errors: list[ErrorDetails], fields: dict[str, FieldType], keys: Keys) -> str:
    """One message for the errors of all the alternatives that a key has."""
    for error in errors:
        if specific := _out_of_range(error):
            return specific
    given = errors[0]["input"]
    if given is BLANK or given is None:
        return "it has no value; give one, or leave the key out"
    choices = [c for c in fields[str(keys[0])].literals if isinstance(c, str)] if keys else []
    if isinstance(given, str):
        if meant := nearest(given, choices):
            return f"it cannot be {quoted(given)}; did you mean '{meant}'?"
        wants_number = any(error["type"] in ("float_parsing", "int_parsing") for error in errors)
        if wants_number and "," in given and (found := numerals.interpretations(given)):
            plain = f"{next(iter(found.values())):.15g}"
            comma = f"{quoted(given)} has a comma, which in YAML separates entries; write {plain}"
            return numerals.ambiguity(given) if len(found) > 1 else comma
    expected = dict.fromkeys(map(_expected, errors))
    found_words = _COLLECTIONS.get(type(given)) or _shown(given)
    return f"it cannot be {found_words}; give {' or '.join(expected)}"


def _out_of_range(error: ErrorDetails) -> str | None:
    kind, context = error["type"], error.get("ctx", {})
    if kind in _BOUNDS:
        return f"it cannot be {_shown(error['input'])}; make it {_BOUNDS[kind].format(**context)}"
    if kind == "finite_number":
        return f"{_shown(error['input'])} is not a finite number; give one"
    if kind == "missing":
        short = isinstance(error["input"], list)
        return "the list is too short; add what it lacks" if short else "it is missing; add it"
    if kind == "too_long":
        return too_many(context["max_length"])
    if kind == "too_short":
        return f"it has too few entries; give at least {context['min_length']}"
    if kind == "value_error":
        return str(context["error"])
    return None


def _expected(error: ErrorDetails) -> str:
    if error["type"] == "literal_error":
        return str(error["ctx"]["expected"])
    return _EXPECTED.get(error["type"].split("_")[0], f"another value ({error['msg']})")


def _shown(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float | int) else quoted(value)
