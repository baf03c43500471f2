"""Whether each uncoupled shaft can stand on its supports, by statics, and what it needs if not."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from shaftline.core.alignment.lining import is_lined
from shaftline.core.alignment.mounting import Mounting
from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.sections.yard import HoldDown
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, MM
from shaftline.core.yard.setups import Setup, can_stand, free_motions, mounting_in

_SAME_PLACE = 1 * MM


@dataclass(frozen=True)
class _Rest:
    """A place where a support can bear on the shaft: a point, or an end of a lined bearing."""

    name: str
    x: float
    has_top_shell: bool


@dataclass(frozen=True)
class Piece:
    """A length of shaft between open flanges."""

    start: float
    end: float
    weight: float
    """All its loads together, positive down."""
    moment: float
    """The weight times the position at which it acts."""
    rests: list[_Rest]
    """Aft to fore."""
    hold_downs: Mapping[str, HoldDown]

    @property
    def title(self) -> str:
        return f"the shaft from {self.start / MM:.0f} to {self.end / MM:.0f} mm"

    @property
    def stands(self) -> bool:
        """On its bottom shells alone."""
        if self.weight <= 0 or not self.rests:
            return False
        return self.rests[0].x < self.moment / self.weight < self.rests[-1].x

    @property
    def is_caught(self) -> bool:
        """Whether a top shell stops it as it tips."""
        if self.weight <= 0 or len(self.rests) < 2:
            return False
        tips_aft = self.moment / self.weight <= self.rests[0].x
        return any(r.has_top_shell for r in (self.rests[1:] if tips_aft else self.rests[:-1]))

    def lack(self) -> str:
        """Of a piece that does not stand."""
        if self.weight <= 0:
            force = f"more than {-self.weight / KN:.1f} kN"
            return f"{self.title} would lift off; hold it down with {force}{self._besides()}"
        centre, rests = self.moment / self.weight, self.rests
        load = f"its load of {self.weight / KN:.1f} kN acts at {centre / MM:.0f} mm"
        if not rests:
            mend = "add a temporary support on either side of that"
            return f"{self.title} has no support: {load}; {mend}"
        tips_aft = centre <= rests[0].x
        pivot, far_end = (rests[0], self.end) if tips_aft else (rests[-1], self.start)
        way, other_way = ("aft", "forward") if tips_aft else ("forward", "aft")
        mends = []
        if self.start < centre < self.end:
            mends.append(f"a temporary support {way} of {centre / MM:.0f} mm")
        if abs(far_end - pivot.x) >= _SAME_PLACE:
            against = f" against a temporary support {other_way} of '{pivot.name}'"
            mends.append(self._hold_down(pivot.x, far_end, against * (len(rests) == 1)))
        needs = ", or ".join(mends) or "a temporary support and a hold-down"
        return f"{self.title} would tip {way} about '{pivot.name}': {load}; add {needs}"

    def _hold_down(self, pivot: float, far_end: float, against: str) -> str:
        """By moments about the pivot, and rounded up."""

        def force_kN(x: float, present_kN: float = 0.0) -> float:
            more = abs((self.moment - self.weight * pivot) / (x - pivot))
            return float(np.ceil((present_kN + more / KN) * 10) / 10)

        text = f"a hold-down of at least {force_kN(far_end):.1f} kN at {far_end / MM:.0f} mm"
        text += against + self._besides()
        for name, own in self.hold_downs.items():
            if (x := float(own.x_mm) * MM) != pivot and (x > pivot) == (far_end > pivot):
                total = force_kN(x, float(own.force_kN))
                text += f", or raise '{name}' to at least {total:.1f} kN in all"
        return text

    def _besides(self) -> str:
        present = (f"the {own.force_kN:g} kN of '{name}'" for name, own in self.hold_downs.items())
        return f" in addition to {' and '.join(present)}" if self.hold_downs else " in all"


def pieces_of(
    batch: Batch, model: Model, setup: Setup, hold_downs: Mapping[str, HoldDown]
) -> list[Piece]:
    """Aft to fore. What lies exactly at a flange is on the aft piece."""
    mounting = mounting_in(batch, setup)
    length = mounting.beam.profile.length.item()
    cuts = [float(batch.study.flanges[name].x_mm) * MM for name in setup.open_flanges]
    at = Stations(mounting.beam, np.array([*cuts, length * (1 + 1e-9)]))
    shear = mounting.up.shear(at)[0]
    weights = -np.diff(shear, prepend=0)
    moments = -np.diff(shear * at.x[0] - mounting.up.moment(at)[0], prepend=0)
    rests = sorted(_rests(batch, model, mounting), key=lambda rest: rest.x)
    return [
        Piece(
            *(max(start, 0), min(end, length), float(weight), float(moment)),
            [rest for rest in rests if start < rest.x <= end],
            {name: own for name, own in hold_downs.items() if start < own.x_mm * MM <= end},
        )
        for (start, end), weight, moment in zip(
            pairwise([-np.inf, *cuts, np.inf]), weights, moments, strict=True
        )
    ]


def crowding(batch: Batch, setup: Setup) -> list[str]:
    supports, flanges = mounting_in(batch, setup).supports, batch.study.flanges
    places = [(scalar(support.x), f"'{name}'") for name, support in supports.items()]
    places += [(float(flanges[f].x_mm) * MM, f"the open flange '{f}'") for f in setup.open_flanges]
    return [
        f"{one} and {other} stand at the same place; move one of them"
        for (x, one), (next_x, other) in pairwise(sorted(places))
        if next_x - x < _SAME_PLACE * (1 - 1e-9)
    ]


def mechanisms(batch: Batch, model: Model, setup: Setup) -> list[str]:
    """A piece that balances as a whole may still fold at a flexible coupling."""
    mounting = mounting_in(batch, setup)
    places = [rest.x for rest in _rests(batch, model, mounting)]
    if can_stand(free_motions(mounting.up.modes, places)):
        return []
    names = [f"'{name}'" for name in mounting.up.modes.couplings if name not in setup.open_flanges]
    return [f"the shaft would fold at {' or '.join(names)}; add a temporary support beside that"]


def _rests(batch: Batch, model: Model, mounting: Mounting) -> Iterator[_Rest]:
    for name, support in mounting.supports.items():
        places = [support.x]
        if model != "linear" and support.seat and is_lined(batch.study, name):
            places = [support.on_bore(end)[0] for end in (-1, 1)]
        has_top_shell = bool(np.isfinite(support.clearance).all())
        yield from (_Rest(name, scalar(x), has_top_shell) for x in places)
