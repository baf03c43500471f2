"""What can be wrong with a foundation, beyond single fields."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.arrays import Mask, column
from shaftline.core.errors import Keys, Problem
from shaftline.core.foundation import clearances, installation, loads
from shaftline.core.foundation.bolt import Bolt, thread_named
from shaftline.core.foundation.layout import kind_of, lay_out
from shaftline.core.foundation.materials import RESINS, resin_of
from shaftline.core.foundation.pattern import has_breadth, placing
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown, unknown_names
from shaftline.core.sections.foundation import USUAL_GROUP, Bolts, Foundation
from shaftline.core.units import MM

_NO_THREAD = "is no ISO metric thread with a known pitch; give its diameter and pitch, as in M68x6"
_BREADTH = "the distance between the sides: give foundation.bolts.y_mm or a bedplate"
_SAME_PLACE = 1 * MM
_CENTRE_HEIGHT = "foundation.machine.centre_height_mm"


def problems(study: BaseStudy) -> Iterator[Problem]:
    yield from (problem.under("resins") for problem in RESINS.problems(study.resins))
    if (foundation := study.foundation) is None:
        return
    form = [*_bolt(foundation.bolts), *_layout_keys(foundation)]
    found = [*form, *_resin(study, foundation), *_machine(study, foundation)]
    if foundation.prices is not None:
        found += _prices(study, foundation)
    if not any(np.any(problem.where) for problem in form):
        found += _clashes(foundation)
    yield from (problem.under("foundation") for problem in found)
    yield from _regimes(study, foundation)


def _bolt(given: Bolts) -> Iterator[Problem]:
    if thread_named(given.thread) is None:
        yield Problem(("bolts", "thread"), f"'{given.thread}' {_NO_THREAD}")
        return
    bolt = Bolt(given)
    yield Problem(
        ("bolts", "hole_diameter_mm"),
        "the thread does not pass through the hole; widen the hole",
        bolt.hole_diameter < bolt.thread.diameter,
    )
    sized_by = [k for k in ("smallest_diameter_mm", "shank_ratio") if getattr(given, k) is not None]
    if len(sized_by) > 1:
        yield Problem(("bolts",), "give smallest_diameter_mm or shank_ratio, not both")
    elif sized_by:
        yield Problem(
            ("bolts", *sized_by),
            "the shank is wider than its hole; make it thinner, or choose a larger thread",
            bolt.shank_diameter > bolt.hole_diameter,
        )
    yield Problem(
        ("bolts", "nut_diameter_mm"),
        "the nut does not cover the hole; give the diameter of a washer that does",
        bolt.nut_diameter <= bolt.hole_diameter,
    )


def _resin(study: BaseStudy, foundation: Foundation) -> Iterator[Problem]:
    name, known = foundation.chocks.resin, RESINS.names(study.resins)
    if name not in known:
        yield Problem(("chocks", "resin"), unknown("resin", name, known))
        return
    resin = resin_of(study).values
    if resin.youngs_modulus_MPa is None and resin.based_on is None:
        message = f"'{name}' has no modulus; give it youngs_modulus_MPa or based_on, under `resins`"
        yield Problem(("chocks", "resin"), message)
    if resin.curing and (hours := installation.curing_hours(study)) is not None:
        coldest = min(np.min(temperature) for temperature, _ in resin.curing)
        message = f"the resin does not cure below {coldest:g} C; heat the chocks to that or more"
        yield Problem(("pouring", "temperature_C"), message, np.isnan(hours))


def _machine(study: BaseStudy, foundation: Foundation) -> Iterator[Problem]:
    machine, known = foundation.machine, study.bearings_and_groups()
    yield from unknown_names(("machine", "bearings"), "bearing or group", machine.bearings, known)
    if machine.bearings is None and known and USUAL_GROUP not in known:
        message = "list the bearings or groups that it carries under `bearings`; [] for none"
        yield Problem(("machine",), message)
    if not has_breadth(foundation):
        yield Problem(("machine", "centre_y_mm"), f"it needs {_BREADTH}", machine.centre_y_mm != 0)
    if machine.centre_height_mm is None:
        raked = loads.rake_of(study) != 0
        yield Problem(("machine",), "the shaft's rake needs its centre_height_mm", raked)


def _prices(study: BaseStudy, foundation: Foundation) -> Iterator[Problem]:
    prices, resins = foundation.prices, RESINS.names(study.resins)
    assert prices is not None
    yield from unknown_names(("prices", "per_litre_of"), "resin", prices.per_litre_of, resins)
    for name in prices.per_bolt_of:
        if thread_named(name) is None:
            yield Problem(("prices", "per_bolt_of", name), f"'{name}' {_NO_THREAD}")
    chosen = ("per_litre", foundation.chocks.resin), ("per_bolt", foundation.bolts.thread)
    for (key, name), price in zip(chosen, installation.unit_prices(foundation), strict=True):
        if price is None:
            yield Problem(("prices",), f"'{name}' has no price; give {key}, or add it to {key}_of")
    if kind_of(foundation.chocks) == "strips":
        message = "strips have no number of chocks; leave it out, or lay out single chocks"
        yield Problem(("prices", "per_chock"), message, prices.per_chock != 0)


def _regimes(study: BaseStudy, foundation: Foundation) -> Iterator[Problem]:
    """A load that a condition asks for must not come out as zero for want of data."""
    machine, narrow = foundation.machine, not has_breadth(foundation)
    thrust, no_height = loads.rated_thrust(study), machine.centre_height_mm is None
    no_lever = machine.shaft_height_mm is None and thrust is not None and thrust != 0
    wants = [
        ("thrust_fraction", thrust is None, "foundation.machine.thrust_kN; 0 if it takes none"),
        ("thrust_fraction", no_lever, "foundation.machine.shaft_height_mm"),
        ("torque_fraction", loads.rated_torque(study) is None, "foundation.machine.torque_kNm"),
        ("torque_fraction", narrow, _BREADTH),
        ("heel_deg", narrow, _BREADTH),
        ("heel_deg", no_height, _CENTRE_HEIGHT),
        ("trim_deg", no_height, _CENTRE_HEIGHT),
    ]
    for name, condition in study.conditions.items():
        for key, lacking, need in wants:
            if (value := getattr(condition, key)) is not None:
                where = lacking & (value != 0)
                yield Problem(("conditions", name, key), f"the foundation needs {need}", where)


def _layout_keys(foundation: Foundation) -> Iterator[Problem]:
    """Keys that are missing, or that do not go together."""
    yield from _bolt_keys(foundation)
    yield from _chock_keys(foundation)
    if (bed := foundation.bedplate) is not None:
        yield Problem(
            ("bedplate", "foot_width_mm"),
            "the two feet are wider than the bedplate; give half of width_mm at most",
            2 * bed.foot_width_mm > bed.width_mm,
        )


def _clashes(foundation: Foundation) -> Iterator[Problem]:
    """In plan, once the keys are sound."""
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
    message = "the holes are larger than the chock; enlarge it, or make them smaller"
    hint = " (without bolts_per_chock, length_mm is that of a whole side)"
    yield from _each(pads, message + hint * (layout.kind == "strips"), layout.areas <= 0)
    if layout.kind == "strips":
        aft, fore = layout.ends
        message = "all bolts stand at one x, so nothing holds the machine in pitch; spread them out"
        yield Problem(("bolts",), message, fore - aft < _SAME_PLACE)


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
