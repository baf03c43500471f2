"""Checks on the preloaded joint in each condition."""

from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import given, given_or, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.criteria.foundation.criterion import ChockRule, FoundationCriterion, Range
from shaftline.core.criteria.foundation.rules import LEAST_BOLT_SAFETY
from shaftline.core.foundation.joint import joint_of
from shaftline.core.foundation.joint_state import joint_state_of
from shaftline.core.foundation.materials import foundation_of, resin_of
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import ASSUMED
from shaftline.core.sections.fields import Model, NonNegative, Positive
from shaftline.core.sections.foundation import Stoppers
from shaftline.core.units import KN, MPA


class ChockPressure(ChockRule):
    """The greatest pressure at any chock's corner."""

    title = "Greatest chock pressure"
    check: Literal["chock_pressure"]
    max_MPa: Positive | None = None
    """Assumed to be the resin's limit on total pressure if omitted."""
    unit: ClassVar[str] = "MPa"

    def limits(self, study: BaseStudy) -> Range:
        mean = resin_of(study).values.max_total_pressure_MPa
        usual = None if mean is None else (mean, f"{ASSUMED}: the limit on the mean pressure")
        return None, given(self.max_MPa) or usual

    def values(self, batch: Batch) -> Iterator[tuple[str, Array]]:
        for condition in self.chosen_conditions(batch.study):
            yield condition, joint_state_of(batch, condition).greatest_pressure / MPA


class _SharedLoadCriterion(FoundationCriterion):
    def lacks(self, study: BaseStudy) -> str | None:
        bolts = foundation_of(study).bolts
        unknown = bolts.stiffness_kN_mm is None and bolts.steps is None
        return "the bolts' stiffness_kN_mm or steps" if unknown else None


class BoltServiceSafety(_SharedLoadCriterion):
    """Safety on yield under the greatest bolt force."""

    title = "Bolt safety in service"
    check: Literal["bolt_service_safety"]
    min_safety: Positive | None = None
    """Assumed 1.25 if omitted, as under the preload."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        bolt = joint_of(batch).bolt
        least = given_or(self.min_safety, LEAST_BOLT_SAFETY, f"{ASSUMED}: as under the preload")
        for condition in self.chosen_conditions(batch.study):
            force = np.maximum(
                joint_state_of(batch, condition).bolt_forces.max(axis=1), bolt.preload
            )
            yield from within("bolts", condition, bolt.safety(force), "", least=least)


class JointOpening(_SharedLoadCriterion):
    """The least pressure at any chock's corner once the resin has settled. At zero it opens."""

    title = "Pressure left in the joint"
    check: Literal["joint_opening"]
    min_MPa: NonNegative | None = None
    """0 if omitted."""

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        least = given_or(self.min_MPa, 0.0, "contact")
        for condition in self.chosen_conditions(batch.study):
            pressure = joint_state_of(batch, condition).least_settled_pressure
            yield from within("chocks", condition, pressure / MPA, "MPa", least=least)


class Sliding(_SharedLoadCriterion):
    """The horizontal force that is left to friction, against what friction can safely hold."""

    title = "Sliding force"
    check: Literal["sliding"]
    min_safety: Positive | None = None
    """Assumed 1.5 if omitted."""
    stoppers: bool = True
    """False to check that friction holds it alone."""

    def lacks(self, study: BaseStudy) -> str | None:
        unknown = resin_of(study).values.friction is None
        return "the resin's friction" if unknown else super().lacks(study)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        study = batch.study
        friction = resin_of(study).limit("friction")
        assert friction is not None
        safety = given_or(self.min_safety, 1.5, ASSUMED)
        source = f"friction: {friction[1]}; safety: {safety[1]}"
        stoppers = foundation_of(study).stoppers if self.stoppers else Stoppers()
        for condition in self.chosen_conditions(study):
            state = joint_state_of(batch, condition)
            most = state.grip(friction[0]) / safety[0] / KN, source
            force_kN = state.sliding_force(stoppers) / KN
            yield from within("machine", condition, force_kN, "kN", most=most)
