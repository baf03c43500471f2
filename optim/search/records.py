"""A finished trial, and its form in Optuna."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from optuna import distributions as ranges
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState, create_trial

from shaftline.core.results.assessment import criteria_of
from shaftline.core.study import Study
from shaftline.optim.objectives import deciding_margin, objectives_of
from shaftline.optim.search.trial import LocalSearch, Proposal, Row
from shaftline.optim.space import Axis, Design, Space

_PROPOSAL = "shaftline:proposal"
_UNSOLVED = 1e6
"""The violation of a design that cannot be solved: worse than that of any that can."""


@dataclass(frozen=True)
class Record:
    proposal: Proposal
    row: Row

    def reached(self, space: Space) -> Design:
        """Where the trial ended, which a polish may have moved from where it began."""
        return space.design({**self.proposal.values, **self.row})


def directions(study: Study) -> list[StudyDirection]:
    up, down = StudyDirection.MAXIMIZE, StudyDirection.MINIMIZE
    return [up if objective.maximised else down for objective in objectives_of(study)]


def distributions(axes: Mapping[str, Axis]) -> dict[str, ranges.BaseDistribution]:
    return {path: _distribution(axis) for path, axis in axes.items()}


def to_optuna(study: Study, space: Space, record: Record) -> FrozenTrial:
    """A design that cannot be solved is pruned, not failed, so that the sampler learns from it."""
    row, params = record.row, record.reached(space)
    solved = row["error"] is None
    figures = row | {"margin": deciding_margin(row)}
    values = [figures[objective.response] or 0.0 for objective in objectives_of(study)]
    violations = _violations(study, row) if solved else {"solved": _UNSOLVED}
    return create_trial(
        state=TrialState.COMPLETE if solved else TrialState.PRUNED,
        values=values if solved else None,
        params=params,
        distributions=distributions({path: space.axes[path] for path in params}),
        constraints=violations,
        user_attrs={name: cell for name, cell in row.items() if cell is not None},
        # optuna-dashboard still reads constraints from this list, as Optuna 4 stored them.
        system_attrs={_PROPOSAL: asdict(record.proposal), "constraints": [*violations.values()]},
    )


def from_optuna(trial: FrozenTrial, columns: list[str]) -> Record | None:
    """None for a trial that another program added."""
    if (stored := trial.system_attrs.get(_PROPOSAL)) is None:
        return None
    polish = stored["polish"] and LocalSearch(**stored["polish"])
    row = {name: trial.user_attrs.get(name) for name in columns}
    return Record(Proposal(stored["values"], stored["origin"], polish), row)


def _violations(study: Study, row: Row) -> dict[str, float]:
    required = [label for label, criterion in criteria_of(study).items() if criterion.required]
    names = [*(f"margin_{label}" for label in required), "robustness"]
    return {name: -row[name] for name in names if row.get(name) is not None}


def _distribution(axis: Axis) -> ranges.BaseDistribution:
    if axis.choices:
        return ranges.CategoricalDistribution(axis.choices)
    if axis.kind == "int":
        return ranges.IntDistribution(int(axis.low), int(axis.high), step=int(axis.step or 1))
    return ranges.FloatDistribution(axis.low, axis.high, step=axis.step)
