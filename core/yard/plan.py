"""What the study says of the yard, with its defaults filled in."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Real
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown
from shaftline.core.sections.yard import Jack, Stage, Yard
from shaftline.core.shaft.positions import off_shaft
from shaftline.core.units import MM

_Entry = TypeVar("_Entry")

TURNING = "the shaft turns in '{}'; choose a condition at rest"


def yard_of(study: BaseStudy) -> Yard:
    return study.yard or Yard()


def stages_of(study: BaseStudy) -> dict[str, Stage]:
    yard = yard_of(study)
    supports, hold_downs = list(yard.temporary_supports), list(yard.hold_downs)
    return yard.stages or {"open": Stage(temporary_supports=supports, hold_downs=hold_downs)}


def open_flanges(study: BaseStudy, stage: Stage) -> list[str]:
    """Aft to fore."""
    names = (name for name in study.flanges if name not in stage.coupled)
    return sorted(names, key=lambda name: float(study.flanges[name].x_mm))


def condition_of(study: BaseStudy, asked: str | None = None, *, at_rest: bool = True) -> str:
    """The one asked for, or else the yard's, or else the first at rest."""
    resting = (name for name in study.conditions if not study.operation(name).running)
    name = asked or yard_of(study).condition or next(resting, next(iter(study.conditions)))
    named("condition", name, study.conditions)
    if at_rest and study.operation(name).running:
        raise InputError(TURNING.format(name))
    return name


def stage_with_open(study: BaseStudy, flange: str, stage: str | None) -> str:
    """The stage in which a reading at this flange was taken."""
    named("flange", flange, study.flanges)
    stages = stages_of(study)
    if stage is not None and flange in named("stage", stage, stages).coupled:
        raise InputError(f"'{flange}' is coupled in the stage '{stage}'; name one where it is open")
    choices = [stage] if stage else [name for name in stages if flange not in stages[name].coupled]
    if not choices:
        raise InputError(f"'{flange}' is coupled in every stage; add one where it is open")
    if len(choices) > 1:
        raise InputError(f"'{flange}' is open in {', '.join(choices)}; name one under `stage`")
    return choices[0]


def flange_diameter(batch: Batch, name: str) -> float:
    flange, profile = batch.study.flanges[name], line_of(batch).beam.profile
    if flange.diameter_mm is not None:
        return float(flange.diameter_mm) * MM
    x = np.array([[flange.x_mm * MM]])
    return float(max(profile.sections_at(x, aft).diameter.item() for aft in (True, False)))


def jack_of(batch: Batch, bearing: str, **given: Real | None) -> Jack:
    """The study's jack for this bearing, with any keys of `Jack` given here in place of its own."""
    named("bearing", bearing, line_of(batch).seats)
    keys = dict(yard_of(batch.study).jacks.get(bearing, {}))
    keys |= {key: value for key, value in given.items() if value is not None}
    if "x_mm" not in keys:
        raise InputError(f"the jack for '{bearing}' has no position; give one, or add `yard.jacks`")
    return Jack.model_construct(**keys)


def named(kind: str, name: str, entries: Mapping[str, _Entry]) -> _Entry:
    if name not in entries:
        raise InputError(unknown(kind, name, entries))
    return entries[name]


def attempt(
    names: Iterable[str], work: Callable[[str], _Entry]
) -> tuple[dict[str, _Entry], dict[str, ShaftlineError]]:
    """The result for each name that has one, and the error for each other."""
    results, faults = {}, {}
    for name in names:
        try:
            results[name] = work(name)
        except ShaftlineError as error:
            faults[name] = error
    return results, faults


def require_all(faults: Mapping[str, ShaftlineError]) -> None:
    """Raises them as one error, of the first one's kind."""
    for error in faults.values():
        raise type(error)("\n".join(map(str, faults.values())))


def require_on_shaft(study: BaseStudy, what: str, x_mm: Real) -> None:
    if not np.isfinite(x_mm):
        raise InputError(f"{what} has no position; give a number")
    for problem in off_shaft(study, (f"{what} at {x_mm:g} mm",), x_mm):
        if bool(problem.where):
            raise InputError(str(problem))
