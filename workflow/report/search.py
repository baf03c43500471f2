"""The report's sections on a run's design space, search and Pareto front."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from shaftline.core.study.search import Search, Sweep
from shaftline.core.study.study import Study
from shaftline.optim.objectives import objectives_of, passes
from shaftline.optim.space import Table as Columns
from shaftline.optim.space import rows_of, space_of
from shaftline.optim.sweep import joined
from shaftline.workflow.figures import search as figures
from shaftline.workflow.figures.responses import Names
from shaftline.workflow.pipeline.results import Results
from shaftline.workflow.report.blocks import Block, Note, Paragraph, Plot, Section, Table
from shaftline.workflow.report.context import Context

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
    best = {**winner["values"], **winner["scores"]}
    found = [
        Section("Design space", list(_design_space(study, names, winner, sweep, trials, best))),
        Section("Search", list(_search(study, names, winner["trials"], trials))),
        Section("Pareto front", list(_pareto(study, names, front, [sweep, trials], best))),
    ]
    return [section for section in found if section.blocks]


def _whole(results: Results, table: str) -> Columns | None:
    if table not in results.tables:
        return None
    return joined(list(results.pieces(table))) if results.rows(table) else {}


def _design_space(
    study: Study,
    names: Names,
    winner: Mapping[str, Any],
    sweep: Columns | None,
    trials: Columns | None,
    best: Mapping[str, Any],
) -> Iterator[Block]:
    if not (sweep or trials):
        return
    caption = "The margin against each variable, while all the others vary too."
    if sweep:
        settings, counts = study.sweep or Sweep(), winner["sweep"]
        seed = "" if settings.method == "grid" else f" with seed {settings.seed}"
        yield Paragraph(
            f"The sweep scored {counts['designs']:,} designs from {_METHODS[settings.method]}{seed}, "
            f"without optimising any. Of these, {counts['feasible']:,} are feasible."
        )
        yield from _unsolved(counts)
        if len(sweep["margin"]) < counts["designs"]:
            caption += f" A random {len(sweep['margin']):,} of the sweep's designs are drawn."
    axes = list(space_of(study).axes.values())
    if len(axes) > _MOST_VARIABLES:
        caption += f" The first {_MOST_VARIABLES} of {len(axes)} variables are shown."
    drawn = (pd.DataFrame(table) if table else None for table in (sweep, trials))
    yield Plot(figures.design_space(axes[:_MOST_VARIABLES], *drawn, best, names), caption, "linear")


def _search(
    study: Study, names: Names, counts: Mapping[str, Any], trials: Columns | None
) -> Iterator[Block]:
    if not trials:
        return
    settings, first = study.search or Search(), objectives_of(study)[0]
    text = (
        f"The search made {counts['designs']:,} trials with Optuna's TPE sampler and seed "
        f"{settings.seed}. Of these, {counts['feasible']:,} are feasible, and "
        f"{trials['polished'].sum():,} were moved to a local optimum of their real variables."
    )
    if proved := np.sum(trials["offsets"] == "proved"):
        text += f" In {proved:,} the offsets' best margin is proved for that trial's geometry."
    if counts["designs"] < settings.trials:
        text += " It stopped there because no other design was left to try."
    yield Paragraph(text)
    yield from _unsolved(counts)
    if counts["designs"] > 1:
        robust = first.response == "margin" and "robustness" in trials
        shown = (
            first.model_copy(update={"response": "robustness", "goal": "max"}) if robust else first
        )
        values = np.asarray(trials[shown.response], dtype=np.float64)
        figure = figures.history(values, passes(trials), shown, names)
        yield Plot(figure, f"The {names.words(shown.response)} in each trial.", "linear")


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
    responses, count = [o.response for o in objectives_of(study)], len(front["margin"])
    yield Paragraph(
        f"No feasible design found is better than any of these {count:,} in one objective without "
        "being worse in another. They are the best that were found, and more trials may improve "
        f"them. The winner is the best in {names.words(responses[0])}."
    )
    drawn = responses[:_MOST_OBJECTIVES]
    feasible = pd.concat([pd.DataFrame(t)[passes(t)][drawn] for t in (front, *others) if t])
    caption = "The Pareto front."
    if len(responses) > 2:
        caption += " A design that seems beaten in one pair of objectives leads in another."
    yield Plot(figures.pareto(drawn, pd.DataFrame(front), feasible, best, names), caption, "linear")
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
    yield Table(["Design", *map(names.header, columns)], rows, caption, "linear", {"margin": 3})


def _unsolved(counts: Mapping[str, Any]) -> Iterator[Block]:
    if counts["unsolved"]:
        reasons = counts["unsolved_reasons"]
        yield Note(
            f"{counts['unsolved']:,} could not be solved, and are not drawn. The commonest reason: "
            f"{max(reasons, key=reasons.get)}"
        )
