"""The shaft, its loads and its supports in one condition: what every solver starts from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from shaftline.core.alignment.hull import HullCompliance
from shaftline.core.alignment.line import Seat, compliance_matrices, line_of
from shaftline.core.alignment.linear import bore_turns
from shaftline.core.alignment.lining import lining_of
from shaftline.core.alignment.loading import loading_of, support_positions, wear_down
from shaftline.core.arrays import Array, Real, columns
from shaftline.core.batch import Batch
from shaftline.core.shaft.beam import Beam
from shaftline.core.shaft.bending import Bending
from shaftline.core.shaft.modes import Coupling, Modes
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import PointSupports


@dataclass(frozen=True)
class Support:
    """A bearing, a trestle or a jack. As a point it holds the shaft's axis at `x`, `height` and
    `side`, less what it yields."""

    x: Real
    height: Real
    side: Real = 0.0
    compliance: Real = 0.0
    side_compliance: Real = 0.0
    clearance: Real = np.inf
    """Diametral, with the wear; infinite without a top shell."""
    seat: Seat | None = None
    """Of a bearing."""
    bore_centre: tuple[Real, Real] = (0.0, 0.0)
    """Of a lined bearing, above and to starboard of `height` and `side`."""
    turn: tuple[Real, Real] = (0.0, 0.0)
    """What the hull's deflection and `follows_shaft` add to the seat's slope and side slope."""

    def on_bore(self, along: float) -> tuple[Real, Real, Real]:
        """The x, height and side position of the line through the bore's centre that turns with
        the bearing. `along` is -1 at its aft end and 1 at its fore end."""
        assert self.seat is not None
        lever = self.seat.length / 2 * along
        up, side = (at + turn * lever for at, turn in zip(self.bore_centre, self.turn, strict=True))
        return self.seat.x + lever, self.height + up, self.side + side


@dataclass(frozen=True)
class Mounting:
    beam: Beam
    up: Bending
    """The applied loads, with the couplings."""
    side: Bending
    supports: Mapping[str, Support]
    hull: HullCompliance | None = None

    def with_couplings(self, couplings: Mapping[str, Coupling]) -> Self:
        """These in place of any of the same names, as for a flange that is open."""
        modes = Modes({**self.up.modes.couplings, **couplings})
        return replace(self, up=replace(self.up, modes=modes), side=replace(self.side, modes=modes))

    def compliance(self, names: Sequence[str]) -> tuple[Array, Array]:
        """Among these supports, up and sideways: each (designs, supports, supports)."""
        own = {n: (self.supports[n].compliance, self.supports[n].side_compliance) for n in names}
        return compliance_matrices(own, self.hull)

    def point_supports(self, names: Sequence[str]) -> tuple[PointSupports, PointSupports]:
        """These supports as points that push and pull, up and sideways."""
        at = Stations(self.beam, columns(self.supports[name].x for name in names))
        return PointSupports.in_both_planes(at, self.compliance(names), self.up.modes)


def mounting_of(batch: Batch, condition: str, *, worn: bool = True) -> Mounting:
    """With every bearing as new unless `worn`."""
    return batch.once(_mounting, condition, worn)


def _mounting(batch: Batch, condition: str, worn: bool) -> Mounting:
    study, line, loading = batch.study, line_of(batch), loading_of(batch, condition)
    turns = bore_turns(batch, condition)
    heights, sides = support_positions(batch, condition, turns)
    to_centres = loading.heights - heights, loading.side_positions - sides
    if not worn:
        heights = heights + wear_down(batch, condition)
    supports = {}
    for name, seat in line.seats.items():
        lining = lining_of(study, name, condition if worn else None)
        clearance = lining.clearance(seat.diameter)
        # Wear lowers the bottom of a bore and leaves its top, so its centre sinks half as far.
        above = lining.wear / 2
        if lining.bearing.offset_of == "shaft" and clearance is not None:
            above = clearance / 2
        supports[name] = Support(
            x=seat.support_x,
            height=heights[:, seat.index],
            side=sides[:, seat.index],
            compliance=seat.compliance,
            side_compliance=seat.side_compliance,
            clearance=np.inf if clearance is None else clearance,
            seat=seat,
            bore_centre=(to_centres[0][:, seat.index] + above, to_centres[1][:, seat.index]),
            turn=turns.get(name, (0.0, 0.0)),
        )
    return Mounting(line.beam, loading.up, loading.side, supports, line.hull)
