"""A journal at some position in its bore, with the pressure in the film between them."""

import math
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Self

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.bearing.asperities import Gap, gap_at
from shaftline.core.bearing.bore import Bore
from shaftline.core.bearing.compiled import kernel
from shaftline.core.bearing.mesh import Mesh, mesh_of
from shaftline.core.bearing.resultants import (
    CONTACT_LOAD,
    SHEAR_TORQUE,
    SIDE_FLOW,
    TORQUE,
    Surface,
    resultants,
)
from shaftline.core.bearing.reynolds import Flow, flow_of
from shaftline.core.bearing.tridiagonal import factorised

_THICK = 0.05
"""Of the clearance. Under a thinner film it no longer matters just where the film starts."""
_BEARING = 0.01
_NEAR = np.ones(5) / 5


@cache
def stations(count: int) -> Array:
    """From -1 at the aft end to 1. The journal's axis is the polynomial through them."""
    return -np.cos(np.linspace(0, math.pi, count)) if count > 1 else np.zeros(1)


def interpolation(count: int, wanted: Array) -> Array:
    """From values at the stations to values at other places, also from -1 to 1."""
    return np.vander(wanted, count) @ _coefficients(count)


@cache
def _coefficients(count: int) -> Array:
    return np.asarray(np.linalg.inv(np.vander(stations(count))))


@dataclass(frozen=True)
class Film:
    bore: Bore
    spin: float
    """Positive clockwise seen from astern; zero for dry contact."""
    viscosity: float
    roughness: float
    """The bore's, or more in the early stages of the continuation."""
    position: Array
    """Of the journal at its stations, up and to starboard of the bore's centre: (2, stations)."""
    mesh: Mesh
    shapes: Array
    """From the stations to the mesh's places."""
    bore_axis: Array
    pressure: Array
    turn: float = 0.0
    """Added to the mesh's angles, to start a film without grooves at its thickest point."""
    follows_journal: bool = False
    """Whether `turn` follows every move of the journal."""
    widening: float = 0.0
    """Added to the clearance to ease a start. Newton's correction takes it away."""
    fitted_to: tuple[float, ...] = ()
    """The `outline` of the state that the mesh was fitted to."""

    @classmethod
    def on(cls, mesh: Mesh, bore: Bore, spin: float, viscosity: float, position: Array) -> Self:
        """Without pressure as yet."""
        shapes = interpolation(position.shape[1], mesh.places / (bore.length / 2))
        pressure, axis = np.zeros(mesh.areas.shape), bore.axis(mesh.places)
        film = cls(bore, spin, viscosity, bore.roughness, position, mesh, shapes, axis, pressure)
        return film if bore.lands else replace(film, turn=film.thinnest_angle, follows_journal=True)

    @property
    def hand(self) -> float:
        return -1.0 if self.spin < 0 else 1.0

    @cached_property
    def eccentricity(self) -> Array:
        """The journal's axis from the bore's at each place: (2, places)."""
        return np.subtract(np.dot(self.position, self.shapes.T), self.bore_axis, order="C")

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The least film and the greatest pressure at any node."""
        return float(self.gap.film.min()), float((self.pressure + self.gap.contact).max())

    @cached_property
    def outline(self) -> tuple[float, ...]:
        """What a fitted mesh depends on: how thin and how hard pressed the film is, and where."""
        (least, peak), load = self.extremes, np.hypot(self.forces[0], self.forces[1])
        along = float(load @ self.mesh.places / (load.sum() + 1e-9)) / self.bore.length
        return math.log(least), math.log(peak + 1), 3 * self.thinnest_angle, 3 * along

    def suits_mesh(self, within: float) -> bool:
        return bool(self.fitted_to) and math.dist(self.outline, self.fitted_to) < within

    @cached_property
    def _mean_eccentricity(self) -> tuple[float, float]:
        up, side = (self.eccentricity @ self.mesh.widths).tolist()
        return up / self.bore.length, side / self.bore.length

    @property
    def thinnest_angle(self) -> float:
        up, side = self._mean_eccentricity
        return math.atan2(-self.hand * side, -up)

    @cached_property
    def outward(self) -> Array:
        """At each angle: (2, angles)."""
        return self.mesh.outward(self.hand, self.turn)

    def turned(self, vectors: Array) -> Array:
        """By a quarter turn with the journal."""
        return np.array([-self.hand * vectors[1], self.hand * vectors[0]])

    @cached_property
    def gap(self) -> Gap:
        opening = np.empty(self.pressure.shape)
        sizes = float(self.bore.clearance + self.widening), float(self.bore.compliance)
        _open(self.outward, self.eccentricity, self.pressure, *sizes, opening)
        return gap_at(self.bore, self.roughness, opening)

    @cached_property
    def flow(self) -> Flow:
        return flow_of(self.mesh, self.bore, self.gap, self.pressure, self.spin, self.viscosity)

    @cached_property
    def surface(self) -> Surface:
        bore, friction = self.bore, self.hand * self.bore.friction if self.spin else 0
        numbers = bore.radius, abs(self.spin) * bore.radius, self.viscosity, friction
        return Surface(*map(float, (*numbers, self.roughness)))

    @cached_property
    def resultants(self) -> Array:
        return resultants(self.mesh, self.surface, self.outward, self.gap, self.pressure)

    @property
    def forces(self) -> Array:
        """On the journal in each cell along it: (2, places)."""
        return self.resultants[:2]

    def forces_of(self, pressure: Array, contact: Array) -> Array:
        gap = self.gap._replace(contact=contact)
        return resultants(self.mesh, self.surface, self.outward, gap, pressure)[:2]

    @cached_property
    def station_forces(self) -> Array:
        return self.forces @ self.shapes

    @cached_property
    def _totals(self) -> list[float]:
        return list(self.resultants.sum(axis=1).tolist())

    @property
    def torque(self) -> float:
        """Of lubricant and asperities, while the journal turns."""
        return self._totals[TORQUE]

    @property
    def shear_torque(self) -> float:
        """The part of it that grows with the viscosity."""
        return self._totals[SHEAR_TORQUE]

    @property
    def side_flow(self) -> float:
        """Out of both ends."""
        return self._totals[SIDE_FLOW]

    @property
    def contact_load(self) -> float:
        """The sum of the asperities' forces, whatever their directions."""
        return self._totals[CONTACT_LOAD]

    def moved(self, coordinates: Array, pressure_change: Array, share: float) -> Self:
        """By a share of Newton's step: of its stations, and of the logarithm of its viscosity."""
        pressure = self.pressure
        if self.spin:
            pressure = np.maximum(pressure + share * pressure_change, 0)
        film = replace(
            self,
            position=self.position + share * coordinates[:-1].reshape(2, -1),
            viscosity=self.viscosity * math.exp(share * coordinates[-1]),
            pressure=pressure,
            widening=(1 - share) * self.widening,
        )
        if not self.follows_journal:
            return film
        return replace(film, turn=film.thinnest_angle, follows_journal=self._has_thickest_point())

    def with_pressure_solved(self, tolerance: float, steps: int) -> Self | None:
        """By Newton's method with the journal held, to within a share of the load."""
        film = self
        for _ in range(steps if self.spin else 0):
            flow, change = film.flow, np.zeros(self.pressure.shape)
            factors = factorised(flow.by_pressure, flow.active)
            change[factors.rows] = factors.solve(-flow.outflow[factors.rows, None])[:, 0]
            scale = film.gap_scale / max(self.bore.compliance, 1e-99)
            # Pressure first takes over what the asperities bear, and only then opens the gap.
            rise, fall = scale + film.gap.contact / 2, 0.6 * scale + film.gap.contact
            change = np.maximum(change, -film.pressure)
            small = (np.abs(change) < rise / 2).all()
            pressure = film.pressure + np.minimum(np.maximum(change, -fall), rise)
            borne = ((pressure + film.gap.contact) * self.mesh.areas).sum()
            film = replace(film, pressure=pressure)
            if small and (np.abs(change) * self.mesh.areas).sum() <= tolerance * borne:
                return film
        return None if self.spin else film

    @property
    def gap_scale(self) -> Array:
        """How far each separation can change before the film is another altogether."""
        return np.abs(self.gap.separation - self.roughness) + 1.5 * self.roughness

    def with_roughness(self, roughness: float) -> Self:
        """The bore closes in on the journal, so that the asperities bear much as they did."""
        contact = self.gap.contact * self.mesh.areas
        borne = contact.sum() + (self.pressure * self.mesh.areas).sum()
        if contact.sum() <= 0.01 * borne:
            return replace(self, roughness=roughness)
        separation = (contact * self.gap.separation).sum() / contact.sum()
        widening = self.widening + separation * (roughness / self.roughness - 1)
        return replace(self, roughness=roughness, widening=float(widening))

    def remeshed(self, size: tuple[int, int]) -> Self:
        """On a mesh fitted to this state."""
        turn = self.thinnest_angle if self.bore.lands is None else 0.0
        round_it = self.mesh.angles + (self.turn - turn), self._density()
        load = np.hypot(self.forces[0], self.forces[1]) / self.mesh.widths
        along_it = (self.mesh.places, np.sqrt(load)) if load.any() else None
        mesh = mesh_of(self.bore, size, round_it, along_it)
        return replace(
            self,
            mesh=mesh,
            shapes=interpolation(self.position.shape[1], mesh.places / (self.bore.length / 2)),
            bore_axis=self.bore.axis(mesh.places),
            pressure=self._pressure_on(mesh, turn),
            turn=turn,
            fitted_to=self.outline,
            follows_journal=self.bore.lands is None and self._has_thickest_point(),
        )

    def in_bore(self, bore: Bore, spin: float, viscosity: float) -> Self:
        """In a bore much like its own, lying against it as it did against that."""
        mesh, shapes, old, count = self.mesh, self.shapes, self.bore, self.position.shape[1]
        if vars(bore) != vars(old) | {"axis": bore.axis}:
            mesh = mesh.refitted(bore)
            shapes = interpolation(count, mesh.places / (bore.length / 2))
        axis, scale = bore.axis(mesh.places), bore.clearance / old.clearance
        along = bore.length / 2 * stations(count)
        shift = [np.interp(along, mesh.places, plane) for plane in axis - scale * self.bore_axis]
        alike = (
            self.pressure.shape == mesh.areas.shape and (mesh.interior == self.mesh.interior).all()
        )
        film = replace(
            self,
            bore=bore,
            spin=spin,
            viscosity=viscosity,
            roughness=bore.roughness,
            position=scale * self.position + shift,
            mesh=mesh,
            shapes=shapes,
            bore_axis=axis,
            pressure=self.pressure if alike else self._pressure_on(mesh, self.turn),
            fitted_to=self.fitted_to if mesh is self.mesh else (),
        )
        return replace(film, turn=film.thinnest_angle) if film.follows_journal else film

    def _pressure_on(self, mesh: Mesh, turn: float) -> Array:
        if not self.spin:
            return np.zeros((len(mesh.angles), len(mesh.places)))
        return mesh.resample(self.pressure, self.mesh, turn - self.turn)

    def _density(self) -> Array:
        """Of nodes round the bore: a rigid film of thickness h bears over some sqrt(h / c) rad."""
        least = np.maximum(self.gap.film.min(axis=1), self.roughness)
        borne = (self.pressure + self.gap.contact) @ self.mesh.widths
        bearing = borne / (borne + (_BEARING * borne.max() + 1e-30))
        near = np.convolve(bearing, _NEAR, mode="same")
        density: Array = (0.3 + near) * np.sqrt(self.bore.clearance / least)
        if not (self.spin and self.bore.is_soft):
            return density
        # The short inlet of a soft film decides how thick all of it is: half the nodes go there.
        angles = self.mesh.angles
        closing = np.maximum(np.diff(self.bore.clearance / least), 0) / np.diff(angles)
        inlet = 1 + np.convolve(closing, np.ones(2))
        return np.asarray(sum(part / np.trapezoid(part, angles) for part in (density, inlet)))

    def _has_thickest_point(self) -> bool:
        if not self.spin or self.gap.film.min() <= _THICK * self.bore.clearance:
            return False
        greatest = np.hypot(self.eccentricity[0], self.eccentricity[1]).max()
        return bool(math.hypot(*self._mean_eccentricity) > greatest / 4)

    def turn_rates(self) -> Array:
        """Of the thinnest angle, with the move of each station."""
        up, side = self._mean_eccentricity
        if not (up or side):
            return np.zeros(self.position.size)
        scale = self.hand / (self.bore.length * (up * up + side * side))
        return np.outer((-side * scale, up * scale), self.mesh.widths @ self.shapes).ravel()


@kernel
def _open(
    outward: Array,
    eccentricity: Array,
    pressure: Array,
    clearance: float,
    compliance: float,
    opening: Array,
) -> None:
    for i in range(len(opening)):
        for j in range(opening.shape[1]):
            nearer = outward[0, i] * eccentricity[0, j] + outward[1, i] * eccentricity[1, j]
            opening[i, j] = clearance - nearer + compliance * pressure[i, j]
