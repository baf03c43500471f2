"""The chance that a design passes once it is built, by drawing built lines at random."""

from dataclasses import dataclass

import numpy as np

from shaftline.core.results.assessment import criteria_of, needs_higher_model
from shaftline.core.sections.tolerances import Robustness
from shaftline.core.study import Study
from shaftline.optim.records import Chance
from shaftline.optim.robustness.draws import as_built, random_draws
from shaftline.optim.scoring import score

_SAMPLES = 20_000
_COUPLED_SAMPLES = 200
_AT_ONCE = 65_536


@dataclass(frozen=True)
class Chances:
    samples: int
    overall: Chance
    """Of meeting every required criterion."""
    criteria: dict[str, Chance]
    """By label, the optional ones too."""
    unsolved: int
    """Lines that could not be solved. They count as failing everything."""
    reason: str | None
    """Why the first of them could not."""


def chances(study: Study) -> Chances:
    """Of the design that the study describes. No optimiser sees these draws, and every design
    of one study gets the same, so that two designs differ by more than luck."""
    from scipy.stats import binomtest  # slow to import

    settings = study.robustness or Robustness()
    model = study.deciding_model()
    coupled = needs_higher_model(study, model)
    samples = settings.samples or (_COUPLED_SAMPLES if coupled else _SAMPLES)
    generator = np.random.default_rng([settings.seed, samples])
    passed = dict.fromkeys(criteria_of(study), 0)
    feasible, unsolved, reason = 0, 0, None
    for first in range(0, samples, _AT_ONCE):
        draws = random_draws(study, min(_AT_ONCE, samples - first), generator)
        scores = score(study, as_built(study, draws, {}), model=model)
        errors = [error for error in scores["error"] if error is not None]
        unsolved, reason = unsolved + len(errors), reason or next(iter(errors), None)
        feasible += int(scores["feasible"].sum())
        for label in passed:
            passed[label] += int((scores[f"margin_{label}"] >= 0).sum())

    def chance(count: int) -> Chance:
        interval = binomtest(count, samples).proportion_ci(settings.confidence)
        return Chance(count / samples, float(interval.low), float(interval.high))

    by_criterion = {label: chance(count) for label, count in passed.items()}
    return Chances(samples, chance(feasible), by_criterion, unsolved, reason)
