"""What a run records of its designs. Field names are the keys of winner.json and baseline.json."""

from dataclasses import dataclass, field
from typing import get_args

from shaftline.core.records import FORMAT, INLINE
from shaftline.core.results.verdict import Verdict
from shaftline.core.sections.fields import Model
from shaftline.core.sections.search import Value
from shaftline.optim.records import CheckMargin, Counts, Disagreement, Explanation, ModelVerdict


@dataclass(frozen=True, kw_only=True)
class Baseline:
    """The verdict on the design as given, or why there is none."""

    format: int = FORMAT
    name: str
    model: Model
    error: str | None = None
    verdict: Verdict = field(metadata=INLINE)


@dataclass(frozen=True, kw_only=True)
class Finalist:
    rank: int
    source: str
    """`trial`, `sweep`, `given`, or `restart` for a further start of the local optimiser."""
    design: int | None
    """Its number in that table."""
    values: dict[str, Value]
    scores: dict[str, Value | None]
    models: dict[Model, ModelVerdict]


@dataclass(frozen=True, kw_only=True)
class Winner:
    """Where nothing is feasible, the nearest design. What the study does not ask for is None."""

    format: int = FORMAT
    name: str
    model: Model = "linear"
    """That chose and judged it."""
    feasible: bool
    margin: float | None
    governing: str | None
    failing: list[CheckMargin]
    warnings: list[str]
    note: str
    """How it was chosen."""
    source: str
    design: int | None
    values: dict[str, Value]
    scores: dict[str, Value | None]
    objectives: list[str]
    offsets: Explanation
    finalists: list[Finalist]
    """Best first, so the winner is the first."""
    disagreements: list[Disagreement]
    sweep: Counts | None
    trials: Counts | None
    pareto: int | None
    """How many designs are on the front."""
    yard: list[str]
    """Notes on the yard's sheets."""

    @property
    def models(self) -> dict[Model, ModelVerdict]:
        return self.finalists[0].models

    @property
    def from_deciding(self) -> dict[Model, ModelVerdict]:
        """The verdicts of the model that chose it, and of those that are truer."""
        models = get_args(Model)
        return {m: own for m, own in self.models.items() if m in models[models.index(self.model) :]}
