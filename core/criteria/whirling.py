"""The check on lateral vibration."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import LineCriterion, given_or, within
from shaftline.core.criteria.finding import Finding
from shaftline.core.errors import Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.catalogue import ASSUMED
from shaftline.core.sections.fields import Model, NonNegative, Positive
from shaftline.core.units import PERCENT, RPM
from shaftline.core.whirling.inertia import inertia_warnings, missing_inertias, usual_orders
from shaftline.core.whirling.separation import running_speed, separations


class Whirling(LineCriterion):
    """How far the nearest critical speed, forward or backward, lies from each condition's running
    speed, in per cent of that speed. Each condition has its own supports. The running conditions
    are checked; one at rest, if named or if none runs, is checked at the drive's rated speed."""

    check: Literal["whirling"]
    orders: list[Annotated[float, Field(gt=0)]] | None = Field(default=None, min_length=1)
    """Excitations a revolution. The shaft's order, 1, and the blades' if omitted."""
    separation_pct: NonNegative | None = None
    """The least separation. It is assumed to be 20 if omitted."""
    down_to_rpm: Positive | None = None
    """Keep clear of all speeds from the condition's down to this one too. A critical speed among
    them has a negative separation."""
    title: ClassVar[str] = "Separation from whirling"

    def chosen_conditions(self, study: BaseStudy) -> list[str]:
        return self.conditions or study.conditions_when(running=True) or list(study.conditions)

    def problems(self, study: BaseStudy) -> Iterator[Problem]:
        yield from super().problems(study)
        yield from (Problem(("check",), message) for message in missing_inertias(study))
        known = [name for name in self.chosen_conditions(study) if name in study.conditions]
        if still := [name for name in known if running_speed(study, name) is None]:
            message = f"'whirling' needs a speed in '{still[0]}': give it speed_rpm, or add a drive"
            yield Problem(("check",), message)

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        study, least = batch.study, given_or(self.separation_pct, 20.0, ASSUMED)
        for warning in inertia_warnings(study):
            batch.flag(True, warning)
        for condition in self.chosen_conditions(study):
            speed = running_speed(study, condition)
            assert speed is not None
            lowest = speed if self.down_to_rpm is None else self.down_to_rpm * RPM
            for order in dict.fromkeys(self.orders or usual_orders(study)[:2]):
                apart = separations(
                    batch, model, condition, order, (np.minimum(lowest, speed), speed)
                )
                yield from within(
                    f"order {order:g}", condition, apart / PERCENT, "pct", least=least
                )
