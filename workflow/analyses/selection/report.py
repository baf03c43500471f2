"""The report's section on which bearing to choose, for a run that judges liners by their films."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shaftline.core.alignment.duty import BearingDuty
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study
from shaftline.optim.objectives import objectives_of
from shaftline.optim.space import rows_of, space_of, with_design
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.analyses.selection import figures
from shaftline.workflow.presentation.blocks import Block, Paragraph, Plot, Section
from shaftline.workflow.presentation.formatting import setting, uncapitalised
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.run_results import Results

_MOST_STEPS, _MOST_LINERS = 10, 4
_MOST_RANKED = 20_000


@dataclass(frozen=True)
class _Choice:
    """The best design with one liner."""

    liner: str
    values: Mapping[str, Any]
    feasible: bool
    governing: str | None
    duty: BearingDuty


def sections(context: Context) -> list[Section]:
    run = context.run
    if run is None or not needs_higher_model(run.given):
        return []
    study = run.given
    if not any(study.operation(name).running for name in study.conditions):
        return []
    found = []
    for bearing in study.bearings:
        path = f"bearings.{bearing}.liner"
        if path in study.variables and (choices := _choices(run, bearing)):
            blocks = [*_advice(choices), _table(study, path, choices), _regimes(choices)]
            found.append(
                Section(
                    f"Choice of bearing: {bearing}", [*blocks, *_grid(run, path)], appendix=True
                )
            )
    return found


def _choices(run: Run, bearing: str) -> list[_Choice]:
    """The winner first."""
    results, space = Results(run.folder), space_of(run.given)
    rows: list[dict[str, Any]] = [
        finalist.values | finalist.scores for finalist in run.winner.finalists
    ]
    for table in (name for name in ("trials", "sweep") if name in results.tables):
        rows += rows_of(results.ranking(table, _MOST_RANKED))
    choices: dict[str, _Choice] = {}
    for row in sorted(rows, key=lambda row: not row["feasible"]):
        liner = row.get(f"bearings.{bearing}.liner")
        if liner and liner not in choices and row["error"] is None:
            values = space.design(row)
            duty = BearingDuty.of(with_design(run.given, values), bearing)
            governing = row["governing"] and Names(run.given).check(row["governing"])
            choices[liner] = _Choice(liner, values, row["feasible"], governing, duty)
    return list(choices.values())


def _advice(choices: list[_Choice]) -> Iterator[Block]:
    first, *others = choices
    opening = "Choose" if first.feasible else "No bearing passes every check. The nearest is"
    yield Paragraph(f"{opening} {first.liner}. {_account(first)}")
    for other in others:
        verdict = (
            "passes too"
            if other.feasible
            else f"fails, worst on {uncapitalised(other.governing or '')}"
        )
        yield Paragraph(f"The best design with {other.liner} {verdict}. {_account(other)}")


def _account(choice: _Choice) -> str:
    duty = choice.duty
    film, where = duty.least_film_um
    count = len(duty.films)
    whole = "all" if duty.whole_film == count else f"{duty.whole_film or 'none'} of the"
    text = (
        f"Its film is whole in {whole} {count} running conditions, and thinnest in {where}: "
        f"{film:.3g} µm, where the surfaces need {duty.clear_film_um:.3g} µm."
    )
    if duty.whole_film < count:
        share = duty.greatest(lambda f: f.contact_share)[0]
        text += f" Asperities carry up to {100 * share:.2g} % of the load, so it wears."
    peak = duty.greatest(lambda f: f.peak_pressure_MPa)[0]
    loss = duty.greatest(lambda f: f.friction_power_kW)[0]
    text += f" The pressure peaks at {peak:.3g} MPa, and friction takes up to {loss:.3g} kW."
    lubrication = {
        "oil": " It needs oil, and seals to keep it from the sea.",
        "water": " It needs no oil.",
    }
    return text + lubrication.get(duty.lubricant or "", "")


def _table(study: Study, path: str, choices: list[_Choice]) -> Table:
    names, duties = Names(study), [choice.duty for choice in choices]

    def worst(words: str, found: Iterator[tuple[float, str]]) -> list[Cell]:
        return [words, *(f"{value:.3g} ({condition})" for value, condition in found)]

    def varied(other: str) -> list[Cell]:
        return [names.title(other), *(setting(choice.values.get(other)) for choice in choices)]

    rows: list[list[Cell]] = [
        [
            "Verdict",
            *(Mark("passes", "good") if c.feasible else Mark("FAILS", "bad") for c in choices),
        ],
        ["Governed by", *(choice.governing for choice in choices)],
        *(varied(other) for other in study.variables if other != path),
        ["Lubricant", *(duty.lubricant for duty in duties)],
        [
            "Conditions with a whole film",
            *(f"{s.whole_film} of {len(s.films)}" for s in duties),
        ],
        worst("Least film, µm", (s.least_film_um for s in duties)),
        worst("Peak pressure, MPa", (s.greatest(lambda f: f.peak_pressure_MPa) for s in duties)),
        worst("Friction loss, kW", (s.greatest(lambda f: f.friction_power_kW) for s in duties)),
        ["Lift-off speed, rpm", *(_lift_off(duty) for duty in duties)],
    ]
    caption = "The best design found with each liner, with each figure where it is worst."
    return Table(caption, ["", *(choice.liner for choice in choices)], rows, model="film")


def _lift_off(duty: BearingDuty) -> str:
    return "none" if duty.lift_off_rpm is None else f"{duty.lift_off_rpm:.0f}"


def _regimes(choices: list[_Choice]) -> Plot:
    figure = figures.regimes({choice.liner: choice.duty for choice in choices})
    caption = "Those designs in each running condition. Right of the dotted line a film is whole."
    return Plot(figure, caption, "film", "liners")


def _grid(run: Run, path: str) -> Iterator[Plot]:
    """Of a grid sweep over the liner and two other variables."""
    study, results = run.given, Results(run.folder)
    others = [name for name in study.variables if name != path]
    if len(others) != 2 or "sweep" not in results.tables or not study.sweep:
        return
    if study.sweep.method != "grid" or results.rows("sweep") > _MOST_LINERS * _MOST_STEPS**2:
        return
    sweep = pd.concat(map(pd.DataFrame, results.pieces("sweep"))).dropna(subset=[path, *others])
    if sweep.empty or sweep[others].nunique().max() > _MOST_STEPS:
        return
    names, response = Names(study), objectives_of(study)[0].response
    figure = figures.grid(sweep, (path, others[0], others[1]), response, names)
    caption = f"{names.title(response)} of each design in the sweep. Those in bold on blue pass."
    yield Plot(figure, caption, "film")
