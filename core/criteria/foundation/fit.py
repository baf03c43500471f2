"""Checks on the plan: whether the chocks and bolts can be put where it shows them."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from shaftline.core.arrays import column, side_by_side
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import given_or, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.criteria.foundation.criterion import FoundationCriterion, lacks_single_chocks
from shaftline.core.foundation import clearances
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.materials import foundation_of
from shaftline.core.foundation.pattern import has_breadth, placing
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import ASSUMED
from shaftline.core.sections.fields import Model, NonNegative
from shaftline.core.units import MM

_GEOMETRY = "geometry"


class ChockFit(FoundationCriterion):
    """From the chocks to the bedplate's ends, and to the edges of its feet."""

    title = "Fit of chocks to the bedplate"
    check: Literal["chock_fit"]
    min_mm: NonNegative | None = None
    """0 if omitted."""

    def lacks(self, study: BaseStudy) -> str | None:
        return "foundation.bedplate" if foundation_of(study).bedplate is None else None

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        foundation, layout = foundation_of(batch.study), joint_of(batch).layout
        bed, pads = foundation.bedplate, layout.pads
        assert bed is not None
        along = clearances.room_along(bed, pads.x, layout.extent)
        if layout.kind == "strips":
            assert foundation.chocks.length_mm is not None
            spare_mm = column(bed.length_mm - foundation.chocks.length_mm)
            along = side_by_side(along, spare_mm / 2 * MM)
        across = clearances.room_across(bed, pads.y, pads.width)
        least = given_or(self.min_mm, 0.0, _GEOMETRY)
        yield from within("along the bed", None, along / MM, "mm", least=least)
        yield from within("across the foot", None, across / MM, "mm", least=least)


class ChockGap(FoundationCriterion):
    """Between neighbouring chocks, for the dams. Chocks that overlap are refused outright."""

    title = "Gap between chocks"
    check: Literal["chock_gap"]
    min_mm: NonNegative | None = None
    """Assumed 20 if omitted."""

    def lacks(self, study: BaseStudy) -> str | None:
        return lacks_single_chocks(study)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        gaps_mm = clearances.chock_gaps(joint_of(batch).layout) / MM
        return within("chocks", None, gaps_mm, "mm", least=given_or(self.min_mm, 20.0, ASSUMED))


class ChockBolt(FoundationCriterion):
    """Each chock holds a bolt, with this much of it around every hole. The value is negative for
    a chock without one."""

    title = "Chock around each bolt"
    check: Literal["chock_bolt"]
    min_mm: NonNegative | None = None
    """Assumed 10 if omitted."""

    def lacks(self, study: BaseStudy) -> str | None:
        return lacks_single_chocks(study)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        layout = joint_of(batch).layout
        insets = clearances.bolt_insets(layout)
        if layout.kind == "plan":
            insets = side_by_side(insets, clearances.deepest_bolts(layout))
        cover = insets - column(joint_of(batch).bolt.hole_diameter) / 2
        return within("chocks", None, cover / MM, "mm", least=given_or(self.min_mm, 10.0, ASSUMED))


class NutRoom(FoundationCriterion):
    """What is left around the socket or tensioner: to the next bolt's, and to the foot's edges."""

    title = "Room around the nuts"
    check: Literal["nut_room"]
    min_mm: NonNegative | None = None
    """0 if omitted."""

    def lacks(self, study: BaseStudy) -> str | None:
        foundation = foundation_of(study)
        if placing(foundation) == "rows":
            return "single bolts, by count or a plan"
        return None if has_breadth(foundation) else "foundation.bolts.y_mm"

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        foundation, layout = foundation_of(batch.study), joint_of(batch).layout
        tool = column(joint_of(batch).bolt.tool_diameter)
        least = given_or(self.min_mm, 0.0, _GEOMETRY)
        spacings = clearances.bolt_spacings(layout, in_order=placing(foundation) == "count")
        yield from within("between bolts", None, (spacings - tool) / MM, "mm", least=least)
        if (bed := foundation.bedplate) is not None:
            along = clearances.room_along(bed, layout.bolts.x, tool)
            room = np.minimum(along, clearances.room_across(bed, layout.bolts.y, tool))
            yield from within("on the foot", None, room / MM, "mm", least=least)
