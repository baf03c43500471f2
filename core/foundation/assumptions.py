"""What a foundation's results rest on that the study did not say, and what looks amiss in it."""

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.foundation import loads
from shaftline.core.foundation.bolt import ASSUMED_PER_DIAMETER
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.layout import has_heights
from shaftline.core.foundation.materials import (
    RECOMMENDED_HEIGHT_MM,
    foundation_of,
    is_poured,
    resin_of,
)
from shaftline.core.foundation.pattern import placing
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import ASSUMED
from shaftline.core.units import MM

_LONGEST_STRIP = 1.25
"""Over the length of its line of bolts, beyond which it can hardly lie along that line."""


def assumed(study: BaseStudy) -> dict[str, str]:
    """By the key that would replace each assumption."""
    foundation, resin = foundation_of(study), resin_of(study)
    found = {
        f"resins.{foundation.chocks.resin}.{key}": f"{getattr(resin.values, key):g}{note}"
        for key, source in resin.sources.items()
        if (note := source.removeprefix(ASSUMED)) != source and _is_catalogued(study, key)
    }
    if not has_heights(foundation.chocks):
        height_mm = RECOMMENDED_HEIGHT_MM[foundation.machine.duty]
        found["foundation.chocks.height_mm"] = f"{height_mm:g}, the recommended height"
    for key, ratio in ASSUMED_PER_DIAMETER.items():
        if getattr(foundation.bolts, key) is None:
            found[f"foundation.bolts.{key}"] = f"{ratio:g} times the thread's diameter"
    if foundation.bolts.stiffness_kN_mm is None and foundation.bolts.steps is None:
        found["foundation.bolts.stiffness_kN_mm"] = "the chocks take every change of load"
    for key in ("overpour_width_mm", "overpour_height_mm", "waste_pct") if is_poured(study) else ():
        if key not in foundation.pouring.model_fields_set:
            found[f"foundation.pouring.{key}"] = f"{getattr(foundation.pouring, key):g}"
    driven = any(np.any(study.operation(name).torque_fraction) for name in study.conditions)
    if driven and not loads.counts_torque(study):
        key = "machine.torque_kNm" if loads.rated_torque(study) is None else "bolts.y_mm"
        found[f"foundation.{key}"] = "the torque's reaction is left out"
    return found


def flag_oddities(batch: Batch) -> None:
    foundation, layout = foundation_of(batch.study), joint_of(batch).layout
    machine, (aft, fore) = foundation.machine, layout.ends
    centre_x, centre_y = machine.centre_x_mm * MM, machine.centre_y_mm * MM
    port = (layout.pads.y - layout.pads.width / 2).min(axis=1)
    starboard = (layout.pads.y + layout.pads.width / 2).max(axis=1)
    batch.flag(
        (centre_x < aft) | (centre_x > fore) | (centre_y < port) | (centre_y > starboard),
        "the centre of gravity lies beyond the chocks, so only the bolts keep the machine from "
        "tipping: check its position, and that both sides are listed",
    )
    batch.flag(
        (layout.held == 0).any(axis=1),
        "a chock holds no bolt, so its load is missing from the loads per bolt",
    )
    if foundation.bolts.rows and placing(foundation) == "count":
        batch.flag(True, "bolts.count differs from the rows: its bolts are spread evenly instead")
    if layout.kind == "strips" and foundation.bedplate is None:
        batch.flag(
            layout.pads.length.sum(axis=1) / 2 > _LONGEST_STRIP * (fore - aft),
            "the strip of chocks is much longer than its line of bolts: give a bedplate to check "
            "that it fits",
        )


def _is_catalogued(study: BaseStudy, key: str) -> bool:
    own = study.resins.get(foundation_of(study).chocks.resin)
    return key != "poured" and getattr(own, key, None) is None
