"""Layouts that cannot stand. Keys are from the foundation down."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.arrays import Mask, column
from shaftline.core.errors import Keys, Problem
from shaftline.core.foundation import clearances
from shaftline.core.foundation.bolt import Bolt
from shaftline.core.foundation.layout import Layout, kind_of, lay_out
from shaftline.core.foundation.pattern import has_breadth, placing
from shaftline.core.sections.foundation import Foundation
from shaftline.core.units import MM

_SAME_PLACE = 1 * MM


def keys(foundation: Foundation) -> Iterator[Problem]:
    """Keys that are missing, or that do not go together."""
    yield from _bolt_keys(foundation)
    yield from _chock_keys(foundation)
    if (bed := foundation.bedplate) is not None:
        yield Problem(
            ("bedplate", "foot_width_mm"),
            "the two feet are wider than the bedplate; give half of width_mm at most",
            2 * bed.foot_width_mm > bed.width_mm,
        )


def geometry(foundation: Foundation) -> Iterator[Problem]:
    """Clashes in plan, once the keys are sound."""
    layout, hole = lay_out(foundation), column(Bolt(foundation.bolts).hole_diameter)
    placed, tabled = placing(foundation), layout.kind == "plan"
    pads: Keys = ("chocks", "plan") if tabled else ("chocks",)
    bolts: Keys = ("bolts", "plan") if placed == "plan" else ("bolts",)
    if layout.kind != "strips":
        mend = "move or shorten it" if tabled else "shorten them, or set the bolts further apart"
        overlap = "it overlaps a chock listed before it" if tabled else "the chocks overlap"
        yield from _each(pads, f"{overlap}; {mend}", clearances.chock_gaps(layout) < 0, first=1)
    if placed == "plan" or (placed == "count" and has_breadth(foundation)):
        spacings = clearances.bolt_spacings(layout, in_order=placed == "count")
        message = "a hole runs into another; set the bolts further apart"
        yield from _each(bolts, message, spacings < hole, first=1)
    yield from _each(
        bolts,
        "a bolt's hole does not lie wholly inside a chock; enlarge the chock, or move either",
        clearances.bolt_insets(layout) < hole / 2,
    )
    yield from _each(pads, _no_area(layout), layout.areas <= 0)
    if layout.kind == "strips":
        aft, fore = layout.ends
        message = "all bolts stand at one x, so nothing holds the machine in pitch; spread them out"
        yield Problem(("bolts",), message, fore - aft < _SAME_PLACE)


def _no_area(layout: Layout) -> str:
    message = "the holes are larger than the chock; enlarge it, or make them smaller"
    if layout.kind == "strips":
        return f"{message} (without bolts_per_chock, length_mm is that of a whole side)"
    return message


def _each(at: Keys, message: str, faulty: Mask, first: int = 0) -> Iterator[Problem]:
    """One problem for each faulty entry of a plan, or one for all that was generated."""
    if at[-1] != "plan":
        yield Problem(at, message, faulty.any(axis=1))
        return
    for index in np.flatnonzero(faulty.any(axis=0)):
        yield Problem((*at, int(index) + first), message, faulty[:, index])


def _bolt_keys(foundation: Foundation) -> Iterator[Problem]:
    bolts, placed = foundation.bolts, placing(foundation)
    if placed == "plan":
        for key in ("rows", "count", "pitch_mm", "middle_x_mm", "y_mm"):
            if getattr(bolts, key) is not None:
                yield Problem(("bolts", key), "`plan` already places every bolt; leave one out")
    if not (bolts.plan or placed == "rows" or bolts.count):
        yield Problem(("bolts",), "there are no bolts; give them by rows, count or plan")
    elif placed == "plan" and len(bolts.plan or ()) < 2:
        yield Problem(("bolts", "plan"), "it needs two bolts at least; list both sides")
    elif placed == "rows":
        for key in ("pitch_mm", "middle_x_mm"):
            if getattr(bolts, key) is not None:
                yield Problem(("bolts", key), "it goes with `count`; give that, or leave it out")
    elif placed == "count" and (bolts.count or 0) % 2:
        yield Problem(("bolts", "count"), "it counts two equal sides; give an even number")


def _chock_keys(foundation: Foundation) -> Iterator[Problem]:
    chocks, bolts = foundation.chocks, foundation.bolts
    kind, placed = kind_of(chocks), placing(foundation)
    for key in ("length_mm", "width_mm"):
        in_plan = kind == "plan" and all(getattr(c, key) is not None for c in chocks.plan or ())
        if getattr(chocks, key) is None and not in_plan:
            yield Problem(("chocks",), f"the chocks have no size; give {key}")
    if not has_breadth(foundation) and (kind != "strips" or chocks.y_mm is not None):
        yield Problem(("bolts",), "the chocks need the bolts' y_mm; give it, or a bedplate")
    if kind == "plan":
        if len(chocks.plan or ()) < 2:
            yield Problem(("chocks", "plan"), "it needs two chocks at least; list both sides")
        for key in ("bolts_per_chock", "y_mm"):
            if getattr(chocks, key) is not None:
                yield Problem(("chocks", key), "`plan` already places every chock; leave one out")
        if placed == "rows":
            yield Problem(("bolts", "rows"), "single chocks need single bolts; give count or plan")
    elif (each := chocks.bolts_per_chock) is not None:
        at = ("chocks", "bolts_per_chock")
        if placed != "count":
            yield Problem(at, f"it needs bolts.count in place of bolts.{placed}")
        elif (bolts.count or 0) // 2 % each:
            yield Problem(at, f"bolts are left over; make bolts.count a multiple of {2 * each}")
        elif bolts.pitch_mm is None and foundation.bedplate is None and not bolts.rows:
            yield Problem(("bolts",), "nothing spaces the bolts; give pitch_mm or a bedplate")
