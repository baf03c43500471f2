"""The linings of a study's bearings."""

from shaftline.core.arrays import Array, Real
from shaftline.core.bearing.lining import Lining
from shaftline.core.sections.base import BaseStudy


def lining_of(study: BaseStudy, bearing: str, condition: str | None = None) -> Lining:
    """With that condition's wear, or else as new."""
    wear = 0.0 if condition is None else study.operation(condition).wear.get(bearing, 0.0)
    return Lining(bearing, study.bearings[bearing], study.liners, study.lubricants, wear)


def clearance_of(
    study: BaseStudy, bearing: str, diameter: Real, condition: str | None = None
) -> Array | None:
    """Diametral; None for a bearing that has no top shell."""
    return lining_of(study, bearing, condition).clearance(diameter)


def film_lacks(study: BaseStudy, bearing: str) -> str | None:
    """What the bearing would need to have a film."""
    lining = lining_of(study, bearing)
    if not lining.bearing.has_length:
        return "a length_mm or length_ratio"
    if lining.clearance(1.0) is None:
        return "a liner or a clearance_mm"
    if lining.bearing.viscosity_Pa_s is None and lining.lubricant.values.viscosities is None:
        return "a liner, a lubricant or a viscosity_Pa_s"
    return None


def is_lined(study: BaseStudy, bearing: str) -> bool:
    """Whether the higher models see its length. Any other bearing is a point to the shaft."""
    return study.bearings[bearing].has_length and study.bearings[bearing].liner is not None
