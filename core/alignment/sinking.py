"""How far the chocks' compression and settlement lower the machine's bearings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shaftline.core.alignment.line import geometries_of, line_of
from shaftline.core.arrays import Array, column
from shaftline.core.batch import Batch
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.joint_state import joint_state_of
from shaftline.core.foundation.materials import foundation_of
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.foundation import USUAL_GROUP
from shaftline.core.units import MM

_OVERHANG = 0.1
"""Of the supported length: a bearing further beyond it is probably misplaced."""


@dataclass(frozen=True)
class PouringOffset:
    """The offset to set a bearing to before pouring, and where it then lies at rest."""

    sinking_mm: Array
    """How far compression and settlement lower it."""
    pouring_offset_mm: Array
    """Its offset before pouring."""
    seated_offset_mm: Array
    """Its offset once the bolts are tight and the resin has settled."""


def carried_bearings(study: BaseStudy) -> list[str]:
    if study.foundation is None:
        return []
    named = study.foundation.machine.bearings
    return study.members(*([USUAL_GROUP] if named is None else named))


def bearing_sinking(batch: Batch, condition: str) -> Mapping[str, Array]:
    """How far below its offset the foundation puts each bearing that stands on it."""
    if not carried_bearings(batch.study):
        return {}
    state, seated = joint_state_of(batch, condition), _offsets_are_seated(batch.study)
    return _at_bearings(batch, state.change if seated else state.settled)


def pouring_offsets(batch: Batch) -> dict[str, PouringOffset]:
    joint, offsets = joint_of(batch), {}
    for name, sinking in _at_bearings(batch, joint.tightened + joint.settling).items():
        unworn = line_of(batch).seats[name].offset + batch.study.bearings[name].wear_mm * MM
        poured = unworn + sinking * _offsets_are_seated(batch.study)
        offsets[name] = PouringOffset(sinking / MM, poured / MM, (poured - sinking) / MM)
    return offsets


def _offsets_are_seated(study: BaseStudy) -> bool:
    return foundation_of(study).machine.offsets == "seated"


def _at_bearings(batch: Batch, plane: Array) -> dict[str, Array]:
    joint, sinking = joint_of(batch), {}
    aft, fore = joint.layout.ends
    for name in carried_bearings(batch.study):
        x = batch.once(geometries_of)[name].x - foundation_of(batch.study).machine.origin_x_mm * MM
        batch.flag(
            np.maximum(aft - x, x - fore) > _OVERHANG * (fore - aft),
            "a bearing of the machine lies well beyond its chocks, so its sinking is "
            "extrapolated: check foundation.machine.origin_x_mm",
        )
        sinking[name] = joint.sunk(plane, column(x), 0.0)[:, 0]
    return sinking
