"""What is reported of a chosen design, as frozen records. Field names are their JSON's keys."""

from dataclasses import dataclass, field
from typing import Literal

from shaftline.core.sections.fields import Model


@dataclass(frozen=True)
class Optimality:
    """How near the design's offsets are to the best for its geometry, and how that is known."""

    status: Literal["proved", "bounded", "searched", "narrowed", "tied", "traded", "failed"]
    worst_case: bool
    """Whether `best_margin` and `bound` are of the worst case over the tolerances."""
    method: Literal["linear programme", "cuts", "successive programmes"]
    curved: list[str]
    """The required criteria that are not affine in the offsets."""
    margin: float | None
    worst_margin: float | None
    best_margin: float | None
    best_share: float | None
    bound: float | None
    margin_without_steps: float | None
    at_range_end: list[str]
    model: Model = "linear"
    """That judges the study. Only in the linear one is anything proved."""


@dataclass(frozen=True)
class Interval:
    min: float
    max: float


@dataclass(frozen=True)
class Window(Interval):
    """Where one offset may lie with every required criterion met, and the others as chosen."""

    value: float
    below: str | None
    """The check that fails below `min`; None if none does as far as was looked."""
    above: str | None
    others_free: Interval | None = None
    """With the other offsets set anew to suit, and all within their ranges."""


@dataclass(frozen=True)
class Requirement:
    """One check's limit, in its own unit."""

    label: str
    subject: str
    condition: str | None
    bound: str
    unit: str
    limit: float


@dataclass(frozen=True)
class Shortfall(Requirement):
    needed: float
    """What the limit would have to be for this design to meet it."""


@dataclass(frozen=True)
class Member(Requirement):
    limit_alone: float
    """What the limit would have to be, for the other members of the conflict to keep theirs."""
    limit_together: float
    """What it would have to be, if all members gave up the same share of their limits."""
    slopes: dict[str, float]
    """Of its margin along each offset, where the members come nearest to passing."""


@dataclass(frozen=True)
class Conflict:
    """An irreducible infeasible set: checks that cannot hold together, though any fewer can."""

    criteria: dict[str, float | None]
    """By label, the best margin it can have while the other criteria are met, leaving out those
    of other conflicts. None if they cannot be met even without it."""
    checks: list[Member]
    margin: float
    """The best that the members can have together."""
    proved: bool
    """Whether they are all affine. If not, passing offsets were searched for and not found."""
    smallest: bool
    """If false no member can be spared, but a set with fewer may exist."""
    wider_ranges_help: bool | None
    """Whether its criteria could hold beyond the variables' ranges; None if that is not known."""


@dataclass(frozen=True)
class Chance:
    """A share of built lines, with the ends of Clopper and Pearson's interval."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True)
class CriterionAppraisal:
    required: bool
    margin: float
    worst_margin: float | None
    exact: bool | None
    chance: Chance


@dataclass(frozen=True)
class Appraisal:
    """How one design stands up to the tolerances."""

    values: dict[str, float]
    margin: float | None
    worst_margin: float
    exact: bool
    """If false the worst case was searched for, and a worse one may have been missed."""
    governing: str
    worst_case: dict[str, float]
    tolerance_share: float | None
    chance: Chance
    samples: int
    unsolved: int
    unsolved_reason: str | None
    criteria: dict[str, CriterionAppraisal]


@dataclass(frozen=True)
class ToleranceRange:
    path: str
    shared_with: str | None
    min: float
    max: float
    distribution: str
    margin_alone: float
    """The winner's worst margin with only this tolerance."""


@dataclass(frozen=True)
class Comparison:
    """The `robust` design beside the `nominal` one."""

    winner: str
    seed: int
    confidence: float
    tolerances: list[ToleranceRange]
    designs: dict[str, Appraisal]


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """What does not apply is None or empty. So is what could not be worked out, with a warning."""

    format: int = 1
    models: list[str]
    optimum: Optimality | None = None
    windows: dict[str, Window] | None = None
    conflicts: list[Conflict] = field(default_factory=list)
    shortfalls: list[Shortfall] = field(default_factory=list)
    robustness: Comparison | None = None
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class CheckMargin:
    title: str
    margin: float
    """At the nearer of its limits."""
    required: bool


@dataclass(frozen=True)
class ModelVerdict:
    """One design in one model. With an `error` there is no answer, and `feasible` is None."""

    feasible: bool | None = None
    margin: float | None = None
    governing: str | None = None
    failing: list[CheckMargin] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None


@dataclass(frozen=True)
class Disagreement(CheckMargin):
    """A check that is met in the linear model and fails in a higher one, or the reverse."""

    finalist: int
    model: Model
    linear_margin: float | None
    """None for a check that only the higher model makes, which counts as met."""


@dataclass(frozen=True)
class Verification:
    verdicts: list[dict[Model, ModelVerdict]]
    """For each finalist."""
    disagreements: list[Disagreement]


@dataclass(frozen=True)
class Counts:
    """How the designs of a table came out, with the commonest reasons first."""

    designs: int
    feasible: int
    unsolved: int
    unsolved_reasons: dict[str, int]
    flagged: int
    flagged_reasons: dict[str, int]
