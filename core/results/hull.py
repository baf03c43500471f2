"""How much further hull deflection each bearing stands."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.unloading import outer_bearings, unloading
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.units import KN, MM


@dataclass(frozen=True)
class BearingMargin:
    """The further deflection at which its vertical reaction vanishes: 0 if it carries nothing as
    it is, and None if it still carries load where the search ended."""

    reaction_kN: float
    """Its vertical reaction before any further deflection."""
    hogging_mm: float | None
    """The further hogging at which it unloads."""
    sagging_mm: float | None
    """The further sagging at which it unloads."""


@dataclass(frozen=True)
class ConditionMargins:
    bearings: Mapping[str, BearingMargin]
    """Each bearing's margins, by its name."""
    searched_hogging_mm: float
    """How far hogging was followed: a thousandth of the distance between the outer bearings, or
    less if the line could not be solved so far."""
    searched_sagging_mm: float
    """How far sagging was followed."""


@dataclass(frozen=True, kw_only=True)
class HullMargins:
    """What `shaftline hull` prints. Each deflection is a parabola through the bearings at `from_mm`
    and `to_mm`, measured midway between them: up for hogging, and down for sagging."""

    format: int = FORMAT
    """The version of the result's format."""
    model: Model
    """The model that solved it."""
    from_mm: float
    """The position of the aftmost bearing."""
    to_mm: float
    """The position of the foremost bearing."""
    conditions: Mapping[str, ConditionMargins]
    """The margins in each condition, by its name."""


def hull_margins(batch: Batch, model: Model, conditions: Iterable[str] = ()) -> HullMargins:
    """Of a batch of one design, in every condition unless some are named."""
    if batch.study.shaft is None:
        raise InputError("the study has no shaft line for the hull to bend; add a `shaft`")
    found = {name: _margins(batch, model, name) for name in conditions or batch.study.conditions}
    aft, fore = outer_bearings(batch)
    return HullMargins(model=model, from_mm=aft / MM, to_mm=fore / MM, conditions=found)


def _margins(batch: Batch, model: Model, condition: str) -> ConditionMargins:
    if condition not in batch.study.conditions:
        raise InputError(unknown("condition", condition, batch.study.conditions))
    ways = [batch.once(unloading, model, condition, way) for way in (1, -1)]
    sizes_mm = ([size and size / MM for size in way.sizes] for way in ways)
    reactions_kN = (state_of(batch, model, condition).reactions[0] / KN).tolist()
    margins = zip(batch.study.bearings, map(BearingMargin, reactions_kN, *sizes_mm), strict=True)
    return ConditionMargins(dict(margins), *(way.searched / MM for way in ways))
