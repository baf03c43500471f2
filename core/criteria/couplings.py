"""Checks on the couplings: a flange's bolts, and how far a flexible one is bent."""

from collections.abc import Iterator
from itertools import product
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from shaftline.core import propulsion
from shaftline.core.alignment import stress
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import Array, column
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import LineCriterion, given, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import FROM_STUDY
from shaftline.core.sections.fields import Model, Positive, unknown_names
from shaftline.core.shaft.modes import Modes
from shaftline.core.shaft.stations import Stations
from shaftline.core.units import KN, MM, MPA, MRAD


class CouplingBoltLoad(LineCriterion):
    """The most loaded bolt of each flange, under moment, shear, torque and astern thrust. Give at
    least one limit. The bolts carry everything: friction between the faces is not counted.

    For n fitted bolts on a circle D, tension is the preload plus 4 M / (n D) and a share of astern
    thrust. Shear is 2 T / (n D) + V / n."""

    title = "Coupling bolt load"
    check: Literal["coupling_bolts"]
    flanges: list[str] | None = Field(default=None, min_length=1)
    """The flanges to check, or all that have `bolts` if omitted."""
    max_MPa: Positive | None = None
    """The limit on the von Mises stress in the shank."""
    max_tension_kN: Positive | None = None
    """The limit on a bolt's tension, with its preload."""
    max_shear_kN: Positive | None = None
    """The limit on a bolt's shear force."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if all(x is None for x in (self.max_MPa, self.max_tension_kN, self.max_shear_kN)):
            yield Problem(("check",), "give max_MPa, max_tension_kN or max_shear_kN")
        if study.drive is None:
            yield Problem(("check",), "it needs a `drive` for the torque")
        if propulsion.rated_thrust(study) is None:
            for name in self.chosen_conditions(study):
                astern = study.operation(name).thrust_fraction < 0
                yield Problem(("check",), f"in '{name}' it needs the propeller's thrust", astern)
        if not self._chosen(study):
            yield Problem(("check",), "no flange has bolts; give `bolts` under `flanges`")
        yield from unknown_names(("flanges",), "flange", self.flanges, study.flanges)
        for index, name in enumerate(self.flanges or ()):
            if name in study.flanges and study.flanges[name].bolts is None:
                yield Problem(("flanges", index), f"give the flange '{name}' its `bolts`")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        study = batch.study
        for flange, condition in product(self._chosen(study), self.chosen_conditions(study)):
            tension, shear, equivalent = bolt_load(batch, model, condition, flange)
            for subject, value, unit, limit in (
                (f"{flange} stress", equivalent / MPA, "MPa", self.max_MPa),
                (f"{flange} tension", tension / KN, "kN", self.max_tension_kN),
                (f"{flange} shear", shear / KN, "kN", self.max_shear_kN),
            ):
                yield from within(subject, condition, value, unit, most=given(limit))

    def _chosen(self, study: BaseStudy) -> list[str]:
        return self.flanges or [name for name, f in study.flanges.items() if f.bolts is not None]


class CouplingMisalignment(LineCriterion):
    """The angle and the offset between the halves of each flexible coupling, both planes combined,
    against its maker's limits."""

    title: ClassVar[str] = "Coupling misalignment"
    check: Literal["coupling_misalignment"]
    flanges: list[str] | None = Field(default=None, min_length=1)
    """The couplings to check, or all that are `flexible` if omitted."""
    max_mrad: Positive | None = None
    """The limit on the angle."""
    max_mm: Positive | None = None
    """The limit on the offset."""

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        if self.max_mrad is None and self.max_mm is None:
            yield Problem(("check",), "give max_mrad, max_mm or both")
        if flexible := list(Modes.of(study).couplings):
            yield from unknown_names(("flanges",), "flexible coupling", self.flanges, flexible)
        else:
            yield Problem(("check",), "no coupling is flexible; give `flexible` under `flanges`")

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        flanges = self.flanges or line_of(batch).modes.couplings
        for flange, condition in product(flanges, self.chosen_conditions(batch.study)):
            state = state_of(batch, model, condition)
            angles, offsets = zip(state.up.jumps(flange), state.side.jumps(flange), strict=True)
            for subject, planes, size, unit, limit in (
                (f"{flange} angle", angles, MRAD, "mrad", self.max_mrad),
                (f"{flange} offset", offsets, MM, "mm", self.max_mm),
            ):
                if limit is not None:
                    parts = tuple(plane / size for plane in planes)
                    yield Finding(subject, condition, parts, "max", limit, unit, FROM_STUDY)


def bolt_load(batch: Batch, model: Model, condition: str, name: str) -> tuple[Array, Array, Array]:
    """Tension, shear and von Mises stress of one bolt.

    The bolts are a ring that carries everything: friction and pressure between the faces relieve
    them of nothing but ahead thrust, and the greatest tension and shear meet in one bolt.
    """
    study = batch.study
    flange, state = study.flanges[name], state_of(batch, model, condition)
    # Just aft of the faces, so that a flange at which the drive ends still has its torque.
    bolts, at = flange.bolts, Stations(line_of(batch).beam, column(flange.x_mm * MM), aft=True)
    assert bolts is not None
    moment = np.hypot(state.up.moment(at), state.side.moment(at))[:, 0]
    force = np.hypot(state.up.shear(at), state.side.shear(at))[:, 0]
    thrust, torque = (load[:, 0] for load in stress.thrust_and_torque(batch, condition, at))
    radius = bolts.circle_diameter_mm * MM / 2
    tension = bolts.preload_kN * KN + (2 * moment / radius + np.maximum(-thrust, 0)) / bolts.count
    shear = (np.abs(torque) / radius + force) / bolts.count
    area = np.pi / 4 * (bolts.diameter_mm * MM) ** 2
    return tension, shear, np.hypot(tension, np.sqrt(3) * shear) / area
