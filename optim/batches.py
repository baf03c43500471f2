"""From columns of values to batches that the mechanics can solve."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from shaftline.core.arrays import Array, Mask
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.sections.paths import Slot, locate, replaced
from shaftline.core.study import Study
from shaftline.core.validation.design_problems import design_problems

Designs: TypeAlias = Mapping[str, ArrayLike]
"""A column of values for each dotted path. None or NaN leaves a field as the study has it."""
Rows: TypeAlias = NDArray[np.intp]

MOST_COUPLED = 128
"""Designs in one batch of a higher model, whose films all stay in memory."""
_MOST_DESIGNS = 32_768
_MOST_NUMBERS = 10**7


@dataclass(frozen=True)
class Rejected:
    """Designs that are not valid studies."""

    reason: str


def design_count(designs: Designs) -> int:
    """No columns at all mean the one design that the study describes."""
    counts = {np.shape(values) for values in designs.values()} or {(1,)}
    if len(counts) > 1 or len(shape := counts.pop()) != 1:
        raise InputError("each variable needs one column of values, all of the same length")
    return int(shape[0])


def batches(
    study: Study,
    designs: Designs,
    *,
    coupled: bool = False,
    near: Batch | None = None,
    linearised: bool = False,
) -> Iterator[tuple[Rows, Batch[Study] | Rejected]]:
    """Every design once. Those that share all their choices and whole numbers go together.

    `coupled` is for the contact and film models: the batches are small, and each starts from the
    one before it, the first from `near`. If `linearised`, all are linearised about `near`.
    """
    for rows, alike in _alike(study, designs, coupled):
        if isinstance(alike, Rejected):
            yield rows, alike
            continue
        yield rows, (batch := Batch(alike, len(rows), near=near, linearised=linearised))
        if coupled and not linearised:
            near = batch


def _alike(
    study: Study, designs: Designs, coupled: bool
) -> Iterator[tuple[Rows, Study | Rejected]]:
    count = design_count(designs)
    slots = [locate(study, path) for path in designs]
    numbers: dict[str, Array] = {}
    choices: dict[str, tuple[Rows, list[Any]]] = {}
    kind = np.zeros(count, dtype=np.intp)
    for slot in slots:
        values = np.asarray(designs[slot.path])
        if slot.takes_array and (real := _as_real(values)) is not None:
            numbers[slot.path] = real
            codes = np.isnan(real).astype(np.intp)
        else:
            codes, uniques = pd.factorize(values)
            choices[slot.path] = (codes, list(uniques))
        if count and codes.min() != codes.max():
            kind = pd.factorize(kind * (codes.max() + 2) + codes + 1)[0]
    order = np.argsort(kind, kind="stable")
    size = MOST_COUPLED if coupled else _block_size(study, list(numbers))
    for alike in np.split(order, np.flatnonzero(np.diff(kind[order])) + 1) if count else ():
        first = alike[0]
        chosen = {
            p: names[codes[first]] for p, (codes, names) in choices.items() if codes[first] >= 0
        }
        varying = {
            s.path: s for s in slots if s.path in numbers and not np.isnan(numbers[s.path][first])
        }
        try:
            parsed = {s.path: s.parse(chosen[s.path]) for s in slots if s.path in chosen}
        except InputError as error:
            yield alike, Rejected(str(error))
            continue
        base = replaced(study, parsed)
        for rows in np.array_split(alike, -(-len(alike) // size)):
            yield from _valid(base, varying, numbers, rows)


def _valid(
    base: Study, slots: Mapping[str, Slot], numbers: Mapping[str, Array], rows: Rows
) -> Iterator[tuple[Rows, Study | Rejected]]:
    """Sets invalid designs aside until the rest are sound, since one fault can hide another."""
    while len(rows):
        values = {path: numbers[path][rows] for path in slots}
        faults: list[tuple[str, bool | np.bool_ | Mask]] = [
            (f"{path}: outside the range that this field allows", outside)
            for path, slot in slots.items()
            if (outside := slot.rejects(values[path])).any()
        ]
        if not faults:
            # What does not differ between designs stays one number, and is worked out once.
            shared = {p: float(v[0]) for p, v in values.items() if v.min() == v.max()}
            study = replaced(base, values | shared)
            faults = [(str(problem), problem.where) for problem in design_problems(study)]
            if not faults:
                yield rows, study
                return
        sound = np.ones(len(rows), dtype=bool)
        for reason, where in faults:
            if (first_fault := sound & where).any():
                yield rows[first_fault], Rejected(reason)
                sound &= ~first_fault
        rows = rows[sound]


def _as_real(values: NDArray[Any]) -> Array | None:
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        return None


def _block_size(study: Study, paths: list[str]) -> int:
    """Enough designs to hide Python's overhead, and few enough to bound the memory."""
    segments = 0 if study.shaft is None else len(study.shaft.segments)
    width = 4 * segments + len(study.bearings) ** 2 + 1
    if any(path.startswith(("shaft.", "gravity")) for path in paths):
        width *= 8
    return int(np.clip(_MOST_NUMBERS // width, 16, _MOST_DESIGNS))
