"""The explanation of a design, as frozen records. Their field names are the keys of its JSON."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from pydantic import TypeAdapter

from shaftline.optim.robustness.chance import Chance


@dataclass(frozen=True)
class Optimality:
    """How near the design's offsets are to the best for its geometry, and how that is known."""

    status: Literal["proved", "bounded", "searched", "narrowed", "traded", "failed"]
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

    def to_json(self) -> Any:
        return _adapter().dump_python(self, warnings=False)

    @staticmethod
    def from_json(data: Any) -> "Explanation":
        return _adapter().validate_python(data)


@cache
def _adapter() -> TypeAdapter[Explanation]:
    return TypeAdapter(Explanation)
