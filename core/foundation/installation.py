"""What it takes to build the foundation: resin, curing time, room to grow, and cost."""

import numpy as np

from shaftline.core.arrays import Array, Real, column, per_design
from shaftline.core.foundation.bolt import thread_named
from shaftline.core.foundation.layout import Layout
from shaftline.core.foundation.materials import foundation_of, is_poured, resin_of
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.foundation import Foundation
from shaftline.core.units import LITRE, MM, PERCENT


def chock_volume(study: BaseStudy, layout: Layout) -> Array:
    """What must be bought: for resin, with the overpour along each chock and the waste."""
    pads, pouring = layout.pads, foundation_of(study).pouring
    under_foot = (layout.areas * pads.height).sum(axis=1)
    if not is_poured(study):
        return np.asarray(under_foot)
    depth = pads.height + column(pouring.overpour_height_mm * MM)
    overpour = (pads.length * depth).sum(axis=1) * pouring.overpour_width_mm * MM
    return per_design((under_foot + overpour) * (1 + pouring.waste_pct * PERCENT))


def curing_hours(study: BaseStudy) -> Array | None:
    """The time of the warmest step that the temperature reaches; NaN if it reaches none."""
    curing, temperature = resin_of(study).values.curing, foundation_of(study).pouring.temperature_C
    if curing is None or temperature is None or not is_poured(study):
        return None
    hours, reached = np.full(1, np.nan), np.full(1, -np.inf)
    for least, needed in curing:
        warmer = (temperature >= least) & (least > reached)
        hours, reached = np.where(warmer, needed, hours), np.where(warmer, least, reached)
    return hours


def thermal_growth_mm(study: BaseStudy, layout: Layout) -> Array | None:
    """Of the bedplate's whole length, or of the length over its chocks."""
    foundation, (aft, fore) = foundation_of(study), layout.ends
    machine, bed = foundation.machine, foundation.bedplate
    if machine.temperature_C is None:
        return None
    length_mm = (fore - aft) / MM if bed is None else bed.length_mm
    warming = machine.temperature_C - machine.cold_temperature_C
    return per_design(machine.expansion_per_K * warming * length_mm)


def unit_prices(foundation: Foundation) -> tuple[Real | None, Real | None]:
    """Of a litre of this resin, and of a bolt with this thread."""
    prices = foundation.prices
    assert prices is not None
    by_thread = {thread_named(name): price for name, price in prices.per_bolt_of.items()}
    return (
        prices.per_litre_of.get(foundation.chocks.resin, prices.per_litre),
        by_thread.get(thread_named(foundation.bolts.thread), prices.per_bolt),
    )


def cost(study: BaseStudy, layout: Layout) -> Array | None:
    foundation = foundation_of(study)
    if foundation.prices is None:
        return None
    per_litre, per_bolt = unit_prices(foundation)
    assert per_litre is not None
    assert per_bolt is not None
    pieces = per_bolt * layout.bolts.total + foundation.prices.per_chock * layout.pads.x.shape[1]
    return per_design(per_litre * chock_volume(study, layout) / LITRE + pieces)
