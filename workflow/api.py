"""The functions behind `import shaftline`."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import ValidationError

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, InputWarning, Problem
from shaftline.core.records import to_json
from shaftline.core.results.hull import HullMargins, hull_margins
from shaftline.core.results.service import ServiceReview as ServiceReview
from shaftline.core.results.service import review
from shaftline.core.results.solution import LineResult, solution
from shaftline.core.results.wear import WearAllowance as WearAllowance
from shaftline.core.results.wear import wear_allowances
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.study import Study as Study
from shaftline.core.study import sweep_model
from shaftline.core.units import MM
from shaftline.core.validation.consistency import problems
from shaftline.core.validation.plausibility import input_warnings
from shaftline.core.whirling.analysis import WhirlingAnalysis as WhirlingAnalysis
from shaftline.core.whirling.analysis import whirling_of
from shaftline.optim import scoring
from shaftline.optim.cluster.pool import open_pool
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.service.log_file import read_log
from shaftline.workflow.analyses.yard.api import boring as boring
from shaftline.workflow.analyses.yard.api import gapsag as gapsag
from shaftline.workflow.analyses.yard.api import gauges as gauges
from shaftline.workflow.analyses.yard.api import jack as jack
from shaftline.workflow.analyses.yard.api import reverse as reverse
from shaftline.workflow.arguments.calls import checked_model, loaded
from shaftline.workflow.files import write_text
from shaftline.workflow.reading.dates import DateOrder
from shaftline.workflow.reading.study_file import load_study as load_study
from shaftline.workflow.writing.study_file import dump_study


def make_study(sections: Mapping[str, Any]) -> Study:
    """A checked study from what a study file would hold. Tables are lists of mappings."""
    try:
        study = Study.model_validate(sections)
    except ValidationError as error:
        found = [Problem(entry["loc"], entry["msg"]) for entry in error.errors()]
        raise InputError("\n".join(map(str, found))) from None
    return _checked(study, known=())


def save_study(study: Study, path: str | Path) -> None:
    """Write a self-contained study file, in place of any that is there."""
    write_text(Path(path), dump_study(loaded(study)))


def change(study: Study, values: Mapping[str, Any]) -> Study:
    """A checked copy with a new value at each dotted path. A top-level key replaces its section."""
    study = loaded(study)
    whole = {key: value for key, value in values.items() if key in Study.model_fields}
    base = make_study(study.model_dump(exclude_unset=True) | whole) if whole else study
    single = {p: locate(base, p).parse(value) for p, value in values.items() if p not in whole}
    return _checked(replaced(base, single), known=input_warnings(base))


class Solution:
    """One design, solved and judged. Made by `solve`."""

    def __init__(self, batch: Batch[Study], model: Model) -> None:
        self._batch = batch
        self._result = result = solution(batch, model)
        self.model = model
        self.feasible = result.verdict.feasible
        self.margin = result.verdict.margin
        self.governing = result.verdict.governing
        self.warnings = list(result.verdict.warnings)

    @property
    def bearings(self) -> pd.DataFrame:
        """Indexed by condition and bearing."""
        rows = {
            (condition, name): to_json(bearing)
            for condition, solved in self._line.conditions.items()
            for name, bearing in solved.bearings.items()
        }
        index = pd.MultiIndex.from_tuples(rows, names=["condition", "bearing"])
        return pd.DataFrame(rows.values(), index=index)

    @property
    def criteria(self) -> pd.DataFrame:
        return pd.DataFrame(to_json(self._result.verdict.checks))

    @property
    def influence_kN_mm(self) -> pd.DataFrame:
        """The reaction in each row as the bearing of each column is raised."""
        names = list(self._batch.study.bearings)
        return pd.DataFrame(self._line.influence_kN_mm, names, names, copy=True)

    def curves(self, condition: str, x_mm: ArrayLike | None = None) -> pd.DataFrame:
        """Deflection, slope, moment, shear and stress: at these places, or all along the shaft."""
        if condition not in (conditions := self._line.conditions):
            raise InputError(unknown("condition", condition, conditions))
        x = None if x_mm is None else np.asarray(x_mm, dtype=np.float64).ravel() * MM
        found = curves(self._batch, self.model, condition, x)
        return pd.DataFrame({name: table[0] for name, table in found.items()})

    def wear_allowances(self) -> dict[str, WearAllowance]:
        """For each lined bearing, the wear-down at which a required criterion first fails."""
        return wear_allowances(self._batch, self.model)

    def hull_margins(self, *conditions: str) -> HullMargins:
        """The further hogging or sagging at which each bearing unloads: what `shaftline hull`
        prints, in every condition unless some are named."""
        return hull_margins(self._batch, self.model, conditions)

    def to_dict(self) -> dict[str, Any]:
        """What `shaftline solve --json` prints."""
        return dict(to_json(self._result))

    def write_report(self, path: str | Path) -> None:
        from shaftline.workflow.report.page import write_design_report

        write_design_report(self._batch, self.model, Path(path))

    def write_figures(self, folder: str | Path, *, format: str = "svg") -> list[Path]:
        """Save every figure of the report as `svg`, `pdf` or `png`, each with its data as CSV."""
        from shaftline.workflow.report.page import write_figures

        return write_figures(Context(self._batch, self.model), Path(folder), format)

    def __repr__(self) -> str:
        verdict = f"feasible={self.feasible}, margin={self.margin}, governing={self.governing!r}"
        return f"Solution(model={self.model!r}, {verdict})"

    @property
    def _line(self) -> LineResult:
        if self._result.line is None:
            raise InputError("the study has no shaft line; its foundation is in `to_dict()`")
        return self._result.line


def solve(study: Study, *, model: Model | None = None) -> Solution:
    """Solve and judge one design, in the study's own `model` unless another is named."""
    return Solution(Batch(loaded(study)), checked_model(study, model))


def service(
    study: Study, log: str | Path, *, dates: DateOrder | None = None, model: Model | None = None
) -> ServiceReview:
    """A service log against the study's limits, and when the wear allowance will be used up.
    `dates` says how to read 05/03/24: `day-first`, `month-first` or `year-first`."""
    if dates not in (None, *get_args(DateOrder)):
        raise InputError(unknown("order of dates", str(dates), get_args(DateOrder)))
    batch = Batch(loaded(study))
    return review(batch, checked_model(study, model), read_log(batch, log, dates))


def whirl(
    study: Study, *, condition: str | None = None, model: Model | None = None
) -> WhirlingAnalysis:
    """Natural frequencies, mode shapes and critical speeds, on the bearings that carry load in one
    condition: the fastest, unless another is named."""
    return whirling_of(Batch(loaded(study)), checked_model(study, model), condition)


def score(
    study: Study,
    designs: pd.DataFrame,
    *,
    model: Model | None = None,
    responses: Sequence[str] = (),
) -> pd.DataFrame:
    """`designs`, a column for each dotted path, with margins and `responses` beside it.

    An empty cell leaves a field as the study has it. A design that cannot be solved has its
    reason under `error`.
    """
    if designs.columns.empty or not designs.columns.is_unique:
        raise InputError("the designs need one column for each dotted path that varies")
    columns = {str(path): _cells(designs[path]) for path in designs}
    wanted = [responses] if isinstance(responses, str) else responses
    scores = scoring.score(
        loaded(study), columns, model=checked_model(study, model), responses=wanted
    )
    return designs.assign(**{name: cells for name, cells in scores.items() if name not in columns})


def sweep(study: Study, *, workers: int = 1, scheduler: str | None = None) -> pd.DataFrame:
    """The study's `sweep` in memory, with the columns of sweep.parquet.

    It is scored in `sweep.model`, by so many local `workers` or on the Dask cluster at `scheduler`.
    """
    from shaftline.optim.sweep import sweep_table

    if loaded(study).sweep is None or not study.variables:
        raise InputError("a sweep needs `variables` and a `sweep` section in the study")
    with open_pool(workers=workers, scheduler=scheduler) as pool:
        return pd.DataFrame(sweep_table(study, pool.map)).assign(model=sweep_model(study))


@dataclass(frozen=True, eq=False)
class Optimum:
    """What `optimise` found. Where nothing is feasible, the nearest design."""

    study: Study
    values: dict[str, Any]
    feasible: bool
    margin: float | None
    governing: str | None
    note: str
    explanation: dict[str, Any]
    trials: pd.DataFrame
    pareto: pd.DataFrame | None


def optimise(study: Study, *, workers: int = 1, scheduler: str | None = None) -> Optimum:
    """Sweep, if the study has a `sweep`, then search. Nothing is written to disk."""
    from shaftline.optim.explanation.explain import explain
    from shaftline.optim.search.driver import search
    from shaftline.optim.sweep import sweep_shortlist
    from shaftline.optim.winner import choose

    if not loaded(study).variables:
        raise InputError("there is nothing to optimise; give the study `variables`")
    with open_pool(workers=workers, scheduler=scheduler) as pool:
        starts = sweep_shortlist(study, pool.map)
        trials = search(study, sweep=starts, mapper=pool.map)
    outcome = choose(study, sweep=starts, trials=trials)
    winner, model = outcome.winner, study.deciding_model()
    return Optimum(
        study=winner.study,
        values=dict(winner.values),
        feasible=bool(winner.scores["feasible"]),
        margin=winner.scores["margin"],
        governing=winner.scores["governing"],
        note=outcome.note,
        explanation=asdict(explain(study, winner.values)),
        trials=pd.DataFrame(trials).assign(model=model),
        pareto=None if outcome.front is None else pd.DataFrame(outcome.front).assign(model=model),
    )


def sensitivity(study: Study, *, workers: int = 1, scheduler: str | None = None) -> pd.DataFrame:
    """The study's `sensitivity` in memory, with the columns of sensitivity.parquet.

    Unless that section says `about: given`, a study with a `sweep` or a `search` is optimised
    first, and its winner is varied.
    """
    from shaftline.optim.sensitivity.analysis import analyse

    if (settings := loaded(study).sensitivity) is None:
        raise InputError("the study has no `sensitivity` section; add one with `change`")
    sought = settings.about == "winner" and study.variables and (study.sweep or study.search)
    winner = optimise(study, workers=workers, scheduler=scheduler).values if sought else {}
    with open_pool(workers=workers, scheduler=scheduler) as pool:
        return pd.DataFrame(analyse(study, winner, mapper=pool.map).table)


def _checked(study: Study, known: Sequence[Problem]) -> Study:
    if found := problems(study):
        raise InputError("\n".join(map(str, found)))
    for message in sorted(set(map(str, input_warnings(study))) - set(map(str, known))):
        warnings.warn(message, InputWarning, stacklevel=3)
    return study


def _cells(column: "pd.Series[Any]") -> ArrayLike:
    """Without pandas' own missing value, which NumPy cannot read."""
    if isinstance(column.dtype, np.dtype) and column.dtype != object:
        return column.to_numpy()
    return column.astype(object).where(column.notna(), None).to_numpy()
