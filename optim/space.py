"""The design space: a study's variables as typed axes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.sections.search import Range, Value, Variable
from shaftline.core.study import Study

Kind: TypeAlias = Literal["float", "int", "string", "bool"]
Table: TypeAlias = dict[str, NDArray[Any]]
"""Columns of equal length. An empty cell is NaN among floats, and None in any other column."""
Design: TypeAlias = dict[str, Value]
"""A value for each variable that applies, by its path."""

_TYPES: dict[Kind, type[Value]] = {"float": float, "int": int, "string": str, "bool": bool}
_ROUNDING = 1e-9
"""In steps: how near to a step a number must be to count as on it."""


@dataclass(frozen=True)
class Axis:
    """One variable: either `choices`, or `low` to `high`, which is a whole number of steps."""

    path: str
    kind: Kind
    low: float = 0.0
    high: float = 0.0
    step: float | None = None
    choices: tuple[Value, ...] = ()
    when: Mapping[str, tuple[Value, ...]] = field(default_factory=dict)

    @property
    def levels(self) -> int | None:
        """How many values it can take; None if they have no end."""
        if self.choices:
            return len(self.choices)
        if self.step is not None:
            return round((self.high - self.low) / self.step) + 1
        return 1 if self.low == self.high else None

    @property
    def numeric(self) -> bool:
        return self.kind in ("float", "int")

    @property
    def real(self) -> bool:
        """Whether it is a range of real numbers, with or without a step."""
        return self.kind == "float" and not self.choices

    def at(self, unit: Array) -> NDArray[Any]:
        """The values at these fractions of its range, with an equal share for each level."""
        if (levels := self.levels) is None:
            return np.minimum(self.low + unit * (self.high - self.low), self.high)
        return self.level(np.minimum((unit * levels).astype(np.int64), levels - 1))

    def level(self, index: NDArray[np.int64]) -> NDArray[Any]:
        if self.choices:
            return column_of(self.choices, self.kind)[index]
        if self.step is None:
            return np.full(len(index), self.low)
        # So that 0.1 + 2 x 0.1 is stored as 0.3.
        decimals = max(_decimals(self.low), _decimals(self.step))
        values = np.round(self.low + index * self.step, decimals) + 0.0
        return values.astype(_TYPES[self.kind])

    def spread(self, points: int) -> NDArray[Any]:
        """So many values from end to end, or all that it has if they are fewer."""
        if (levels := self.levels) is None:
            return np.linspace(self.low, self.high, points)
        return self.level(np.linspace(0, levels - 1, min(points, levels)).round().astype(np.int64))

    def nearest(self, number: float) -> Value:
        """The number of its range that is nearest to this one."""
        inside = min(max(float(number), self.low), self.high)
        if self.step is None:
            return inside
        return self.plain(self.level(np.array([round((inside - self.low) / self.step)]))[0])

    def fits(self, value: Any) -> bool:
        """Whether a field's value is of this axis's kind."""
        return value is not None and (self.kind == "string" or not isinstance(value, str))

    def holds(self, value: Any) -> bool:
        if not self.fits(value):
            return False
        if self.choices:
            return self.plain(value) in self.choices
        return bool(abs(value - float(self.nearest(value))) <= _ROUNDING * (self.step or 0))

    def plain(self, value: Any) -> Value:
        return _TYPES[self.kind](value)

    def applies(self, design: Mapping[str, Any]) -> bool:
        return all(design.get(path) in choices for path, choices in self.when.items())


@dataclass(frozen=True)
class Space:
    """Axes by path, in the study's order."""

    axes: Mapping[str, Axis]

    @property
    def kinds(self) -> dict[str, Kind]:
        return {path: axis.kind for path, axis in self.axes.items()}

    def at(self, unit: Array) -> Table:
        """The designs at these points of the unit cube, shaped (axes, designs)."""
        pairs = zip(self.axes.items(), unit, strict=True)
        return self.applying({path: axis.at(fractions) for (path, axis), fractions in pairs})

    def applying(self, table: Table) -> Table:
        """The table with each variable left empty where it does not apply."""
        emptied = dict(table)
        for path, axis in self.axes.items():
            if axis.when:
                applies = np.all([_among(table[p], v) for p, v in axis.when.items()], axis=0)
                empty: Any = np.nan if axis.kind == "float" else None
                emptied[path] = np.where(applies, table[path], empty)
        return emptied

    def design(self, row: Mapping[str, Any]) -> Design:
        """The variables that apply in one row of a table, as Python's own types."""
        values = {p: a.plain(row[p]) for p, a in self.axes.items() if not is_empty(row.get(p))}
        return {path: value for path, value in values.items() if self.axes[path].applies(values)}

    def table(self, designs: Sequence[Mapping[str, Any]]) -> Table:
        return table_of(designs, self.kinds)


def space_of(study: Study) -> Space:
    return Space({path: axis_of(study, path, given) for path, given in study.variables.items()})


def given_design(study: Study) -> Design | None:
    """The variables as the study gives them, if they all lie within their ranges."""
    axes = space_of(study).axes
    given = {path: locate(study, path).value for path in axes}
    axes = {path: axis for path, axis in axes.items() if axis.applies(given)}
    if not all(axis.holds(given[path]) for path, axis in axes.items()):
        return None
    return {p: a.plain(given[p]) if a.choices else a.nearest(given[p]) for p, a in axes.items()}


def filled(row: Mapping[str, Any]) -> dict[str, Any]:
    return {name: cell for name, cell in row.items() if not is_empty(cell)}


def with_design(study: Study, design: Mapping[str, Any]) -> Study:
    """An empty cell leaves its field as the study has it."""
    return replaced(study, {p: locate(study, p).parse(v) for p, v in filled(design).items()})


def axis_of(study: Study, path: str, given: Range) -> Axis:
    controls = given.applies_to if isinstance(given, Variable) else {}
    when = {p: tuple(_typed(study, p, v, study.variables[p].choices)) for p, v in controls.items()}
    if given.choices is not None:
        choices = tuple(_typed(study, path, given.choices, given.choices))
        return Axis(path, _kind_of(choices), choices=choices, when=when)
    assert given.min is not None
    assert given.max is not None
    kind: Kind = "float" if locate(study, path).continuous else "int"
    step = given.step or (1.0 if kind == "int" else None)
    high = given.max
    if step is not None:
        steps = math.floor((high - given.min) / step + _ROUNDING)
        high = round(given.min + steps * step, max(_decimals(given.min), _decimals(step)))
    return Axis(path, kind, given.min, high, step, when=when)


def is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def column_of(cells: Sequence[Any], kind: Kind) -> NDArray[Any]:
    if kind == "float":
        return np.array(cells, dtype=np.float64)
    plain = [None if is_empty(cell) else _TYPES[kind](cell) for cell in cells]
    return np.array(plain, dtype=object if kind == "string" or None in plain else _TYPES[kind])


def table_of(rows: Sequence[Mapping[str, Any]], kinds: Mapping[str, Kind]) -> Table:
    return {name: column_of([row.get(name) for row in rows], kind) for name, kind in kinds.items()}


def rows_of(table: Mapping[str, NDArray[Any]]) -> list[dict[str, Any]]:
    """In Python's own types, with None in every empty cell."""
    cells = ([None if is_empty(c) else c for c in column.tolist()] for column in table.values())
    return [dict(zip(table, row, strict=True)) for row in zip(*cells, strict=True)]


def _typed(
    study: Study, path: str, values: Sequence[Value], among: Sequence[Value] | None
) -> list[Value]:
    """As the field holds them, but as text if `among` mixes numbers and words."""
    slot = locate(study, path)
    kind = _kind_of([slot.parse(choice) for choice in among or ()])
    return [_TYPES[kind](slot.parse(value)) for value in values]


def _kind_of(values: Sequence[Value]) -> Kind:
    types = {type(value) for value in values}
    return next((kind for kind, python in _TYPES.items() if types == {python}), "string")


def _among(column: NDArray[Any], values: Sequence[Value]) -> Mask:
    return np.asarray(np.any([column == value for value in values], axis=0))


def _decimals(number: float) -> int:
    return -min(int(Decimal(repr(float(number))).as_tuple().exponent), 0)
