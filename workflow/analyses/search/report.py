"""The report's sections on a run's design space, search and Pareto front."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from shaftline.core.sections.search import Objective, Search, Sweep
from shaftline.core.study import Study, screens, sweep_model
from shaftline.optim.objectives import objectives_of, passes
from shaftline.optim.records import Counts
from shaftline.optim.space import Table as Columns
from shaftline.optim.space import rows_of, space_of
from shaftline.optim.sweep import joined
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.search import figures
from shaftline.workflow.presentation.axes import scale_note
from shaftline.workflow.presentation.blocks import Block, Note, Paragraph, Plot, Section
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.run_results import Results

_SAMPLE = 4000
_MOST_VARIABLES = 12
_MOST_OBJECTIVES = 4
_MOST_ROWS = 25
_METHODS = {"sobol": "a Sobol sequence", "latin_hypercube": "a Latin hypercube", "grid": "a grid"}


def sections(context: Context) -> list[Section]:
    if context.run is None or not context.run.given.variables:
        return []
    study, results = context.run.given, Results(context.run.folder)
    names, winner = Names(study), context.run.winner
    sweep = results.sample("sweep", _SAMPLE) if "sweep" in results.tables else None
    trials, front = (_whole(results, table) for table in ("trials", "pareto"))
    best = {**winner.values, **winner.scores}
    judged = sweep if sweep_model(study) == study.deciding_model() else None
    found = [
        Section(
            "Design space", list(_design_space(study, names, winner.sweep, sweep, trials, best))
        ),
        Section("Search", list(_search(study, names, winner.trials, trials))),
        Section("Pareto front", list(_pareto(study, names, front, [judged, trials], best))),
    ]
    return [replace(section, appendix=True) for section in found if section.blocks]


def _whole(results: Results, table: str) -> Columns | None:
    if table not in results.tables:
        return None
    return joined(list(results.pieces(table))) if results.rows(table) else {}


def _design_space(
    study: Study,
    names: Names,
    counts: Counts | None,
    sweep: Columns | None,
    trials: Columns | None,
    best: Mapping[str, Any],
) -> Iterator[Block]:
    if not sweep and len((trials or {}).get("margin", ())) < 2:
        return
    caption = "The margin against each variable, while all the others vary too."
    if sweep and counts:
        settings = study.sweep or Sweep()
        seed = "" if settings.method == "grid" else f" with seed {settings.seed}"
        screened = " in the linear model, which only screens them" if screens(study) else ""
        yield Paragraph(
            f"The sweep scored designs from {_METHODS[settings.method]}{seed}, without optimising "
            f"any, and found {counts.feasible:,} of {counts.designs:,} feasible{screened}."
        )
        yield from _unsolved(counts)
        if len(sweep["margin"]) < counts.designs:
            caption += f" A random {len(sweep['margin']):,} of the sweep's designs are drawn."
    axes = list(space_of(study).axes.values())
    if len(axes) > _MOST_VARIABLES:
        caption += f" The first {_MOST_VARIABLES} of {len(axes)} variables are shown."
    caption += scale_note("margin", np.concatenate([t["margin"] for t in (sweep, trials) if t]))
    swept, tried = (pd.DataFrame(table) if table else None for table in (sweep, trials))
    figure = figures.design_space(axes[:_MOST_VARIABLES], swept, tried, best, names)
    model: str = study.deciding_model()
    if sweep and sweep_model(study) != model:
        model = f"{sweep_model(study)} for the sweep, {model} for the rest"
    yield Plot(figure, caption, model)


def _search(
    study: Study, names: Names, counts: Counts | None, trials: Columns | None
) -> Iterator[Block]:
    # A single trial is the winner, which has sections of its own.
    if not trials or not counts or counts.designs == 1:
        return
    settings, first = study.search or Search(), _as_ranked(study, trials)[0]
    text = (
        f"The search made {counts.designs:,} trials with Optuna's TPE sampler and seed "
        f"{settings.seed}, and found {counts.feasible or 'none'} of them feasible."
    )
    if polished := trials["polished"].sum():
        text += f" In {polished:,} the real variables were moved to a local optimum."
    if proved := np.sum(trials["offsets"] == "proved"):
        text += f" In {proved:,} the offsets' best margin is proved for that trial's geometry."
    if counts.designs < settings.trials:
        text += " It stopped there because no other design was left to try."
    yield Paragraph(text)
    yield from _unsolved(counts)
    values = np.asarray(trials[first.response], dtype=np.float64)
    caption = (
        f"The {names.words(first.response)} in each trial.{scale_note(first.response, values)}"
    )
    yield Plot(
        figures.history(values, passes(trials), first, names), caption, study.deciding_model()
    )


def _pareto(
    study: Study,
    names: Names,
    front: Columns | None,
    others: list[Columns | None],
    best: Mapping[str, Any],
) -> Iterator[Block]:
    if front is None:
        return
    if not front:
        yield Note("No design found passes, so there is no Pareto front.", warning=True)
        return
    responses, count = [o.response for o in _as_ranked(study, front)], len(front["margin"])
    if count == 1:
        yield Paragraph(
            "The winner is the best found in every objective, so it is the whole front."
        )
        return
    yield Paragraph(
        f"No feasible design found is better than any of these {count:,} in one objective without "
        "being worse in another. They are the best that were found, and more trials may improve "
        f"them. The winner is the best in {names.words(responses[0])}."
    )
    drawn = responses[:_MOST_OBJECTIVES]
    comparable = [table for table in (front, *others) if table and set(drawn) <= set(table)]
    feasible = pd.concat([pd.DataFrame(table)[passes(table)][drawn] for table in comparable])
    caption = "The Pareto front, and the other feasible designs near it."
    if len(responses) > 2:
        caption += " A design that seems beaten in one pair of objectives leads in another."
    figure = figures.pareto(drawn, pd.DataFrame(front), feasible, best, names)
    yield Plot(figure, caption, study.deciding_model())
    columns = list(dict.fromkeys([*responses, "margin", *study.variables]))
    picked = np.unique(np.linspace(0, count - 1, _MOST_ROWS).round().astype(np.intp))
    rows = [
        [
            f"{row['source']} {'' if row['design'] is None else int(row['design'])}",
            *map(row.get, columns),
        ]
        for row in rows_of({name: column[picked] for name, column in front.items()})
    ]
    caption = "The Pareto front, from the best in the first objective."
    if len(picked) < count:
        caption += f" These {len(picked)} are spread over it; pareto.parquet has all."
    yield Table(
        caption,
        ["Design", *map(names.header, columns)],
        rows,
        model=study.deciding_model(),
        decimals={"margin": 3},
    )


def _as_ranked(study: Study, table: Columns) -> list[Objective]:
    """Where designs must survive tolerances, their robustness stands in for their margin."""
    robustness = Objective(response="robustness", goal="max")
    robust = "robustness" in table
    return [robustness if robust and o.response == "margin" else o for o in objectives_of(study)]


def _unsolved(counts: Counts) -> Iterator[Block]:
    if counts.unsolved:
        reasons = counts.unsolved_reasons
        yield Note(
            f"{counts.unsolved:,} could not be solved, and are not drawn. The commonest reason: "
            f"{max(reasons, key=reasons.__getitem__)}"
        )
