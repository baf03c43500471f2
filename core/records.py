"""Results are frozen dataclasses, and this is where they become JSON.

A field's name is its key. A field that defaults to None is left out when it is None.
"""

import datetime
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

from shaftline.core.errors import SolveError

_Record = TypeVar("_Record")

FORMAT = 1
"""The version of every result that is printed or stored."""

INLINE = {"inline": True}
"""The `metadata` of a field whose own keys stand beside those of its record."""
HIDDEN = {"hidden": True}
"""The `metadata` of a field that is no part of the JSON."""


def entries(record: Any) -> dict[str, Any]:
    """One level of a record or a mapping, by key. `metadata={"key": ...}` renames a field."""
    if isinstance(record, Mapping):
        return dict(record)
    found: dict[str, Any] = {}
    for field in fields(record):
        value = getattr(record, field.name)
        if field.metadata.get("inline"):
            found |= {} if value is None else entries(value)
        elif not field.metadata.get("hidden") and not (value is None and field.default is None):
            found[field.metadata.get("key", field.name)] = value
    return found


def _has_entries(value: object) -> bool:
    return isinstance(value, Mapping) or is_dataclass(value)


def flattened(tree: object, path: str = "") -> dict[str, Any]:
    """Each single value of nested records, mappings and lists, by its dotted path."""
    if not (_has_entries(tree) or isinstance(tree, list | tuple)):
        return {path: tree}
    branches = enumerate(tree) if isinstance(tree, list | tuple) else entries(tree).items()
    found = (flattened(branch, f"{path}.{key}" if path else str(key)) for key, branch in branches)
    return {key: value for leaves in found for key, value in leaves.items()}


def to_json(value: object) -> Any:
    """Records, mappings, sequences and arrays in Python's own types."""
    if _has_entries(value):
        return {key: to_json(entry) for key, entry in entries(value).items()}
    if isinstance(value, list | tuple):
        return [to_json(entry) for entry in value]
    if isinstance(value, datetime.date):
        return value.isoformat()
    return _finite(value).tolist() if isinstance(value, np.ndarray | np.generic | float) else value


def of_one_design(record: _Record) -> _Record:
    """The result of a batch of one, with the design axis taken off each of its arrays."""
    found: Any = record
    if isinstance(record, np.ndarray):
        found = _finite(record)[0 if record.ndim else ()]
    elif isinstance(record, Mapping):
        found = {key: of_one_design(entry) for key, entry in record.items()}
    elif is_dataclass(record):
        found = replace(
            found, **{f.name: of_one_design(getattr(record, f.name)) for f in fields(record)}
        )
    return cast(_Record, found)


def _finite(value: object) -> np.ndarray[Any, Any]:
    array = np.asarray(value)
    if array.dtype.kind != "f":
        return array
    if not np.isfinite(array).all():
        raise SolveError("a result is not a finite number: check the sizes and their units")
    return np.asarray(array + 0.0)  # no negative zero
