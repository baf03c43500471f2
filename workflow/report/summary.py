"""The opening: the verdict, the given design beside the winner, and what governs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from shaftline.core.results.verdict import Verdict
from shaftline.core.sections.paths import locate
from shaftline.core.study import Study
from shaftline.core.validation.plausibility import input_warnings
from shaftline.workflow.analyses.alignment import limits
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.analyses.finalists import report as finalists
from shaftline.workflow.presentation.blocks import Banner, Block, Note, Paragraph, Plot, Section
from shaftline.workflow.presentation.formatting import (
    margin_text,
    number,
    printed_unit,
    sentence,
    setting,
)
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import checks_table

_MOST_FAILURES = 12
_MOST_PLOTTED = 45


def section(context: Context, warnings: list[str]) -> Section:
    """`warnings` are those of other sections that a reader of the first page must not miss."""
    run, verdict = context.run, context.solution.verdict
    blocks: list[Block]
    if run is not None and run.given.variables:
        given = run.baseline.verdict
        designs = {"as given": given, "winner": verdict}
        blocks = [
            _banner("As given", given, run.baseline.error),
            _verified("The winner", context),
            Paragraph(run.winner.note),
            *_notes(context, warnings),
            _variables(run, context.study),
        ]
    else:
        designs = {"as given": verdict}
        blocks = [_verified("The design as given", context), *_notes(context, warnings)]
    if verdict.checks:
        blocks += _margins(designs, _models(context))
    return Section("Verdict", blocks)


def _verified(subject: str, context: Context) -> Banner:
    """A pass that a higher model overturns must not be the page's largest, greenest word."""
    banner = _banner(subject, context.solution.verdict)
    if context.run is None:
        return banner
    winner = context.run.winner
    if banner.tone == "good" and finalists.is_contradicted(winner):
        lines = ["Feasible in the linear model.", *banner.lines]
        banner = Banner(subject, "Not confirmed", "caution", lines)
    return replace(banner, lines=[*banner.lines, *finalists.higher_verdicts(winner)])


def _banner(subject: str, verdict: Verdict, error: str | None = None) -> Banner:
    if error:
        return Banner(subject, "Not solved", "caution", [sentence(error)])
    tally = [
        f"{kind} checks that fail: {sum(not check.met for check in own)} of {len(own)}."
        for kind, required in (("Required", True), ("Optional", False))
        if (own := [check for check in verdict.checks if check.required == required])
    ]
    if verdict.margin is None:
        return Banner(subject, "Not judged", "caution", ["No required check applies.", *tally])
    worst = verdict.ranked[0]
    unit = f" {printed_unit(worst.unit)}".rstrip()
    bound = "at most" if worst.bound == "max" else "at least"
    lines = [
        f"Margin {margin_text(worst.margin)}, governed by {worst.title}.",
        f"That is {number(worst.value)}{unit} against {bound} {number(worst.limit)}{unit}.",
        *tally,
    ]
    if verdict.feasible:
        return Banner(subject, "Feasible", "good", lines)
    return Banner(subject, "Not feasible", "bad", lines)


def _notes(context: Context, warnings: list[str]) -> Iterator[Note]:
    texts = [*context.batch.flags, *map(str, input_warnings(context.study)), *warnings]
    yield from (Note(sentence(text), warning=True) for text in dict.fromkeys(texts))
    if (foundation := context.solution.foundation) is not None and foundation.unchecked:
        yield Note(f"Not checked, for lack of data: {', '.join(foundation.unchecked)}.")


def _variables(run: Run, winner: Study) -> Table:
    rows: list[list[Cell]] = []
    for path, variable in run.given.variables.items():
        if variable.choices is not None:
            allowed = ", ".join(map(str, variable.choices))
        else:
            allowed = f"{variable.min:g} to {variable.max:g}"
            allowed += "" if variable.step is None else f" in steps of {variable.step:g}"
        given, chosen = (setting(locate(study, path).value) for study in (run.given, winner))
        rows.append([path, allowed, Mark(given, "plain"), Mark(chosen, "strong")])
    rows += _objectives(run)
    caption = "What was varied. All that follows describes the winner, unless it says otherwise."
    return Table(caption, ["Variable", "Range", "As given", "Winner"], rows)


def _objectives(run: Run) -> Iterator[list[Cell]]:
    """Besides the margin, which the verdicts give."""
    from shaftline.optim.scoring import score  # with pandas, which only a run's report needs

    if names := [name for name in run.winner.objectives if name not in ("margin", "robustness")]:
        unchanged = {"gravity_m_s2": np.ravel(run.given.gravity_m_s2)}
        given = score(run.given, unchanged, responses=names)
        for name in names:
            before, after = float(given[name][0]), run.winner.scores[name]
            shown = "not solved" if math.isnan(before) else setting(before)
            yield [name, "an objective", Mark(shown, "plain"), Mark(setting(after), "strong")]


def _margins(designs: Mapping[str, Verdict], model: str) -> Iterator[Block]:
    *_, verdict = designs.values()
    worst = verdict.worst
    ranked = list(worst.values())
    names = {c.label: c.label + " (optional)" * (not c.required) for c in ranked[:_MOST_PLOTTED]}
    least = {
        design: {names[key]: check.margin for key, check in own.worst.items() if key in names}
        for design, own in designs.items()
    }
    caption = "The least margin of each criterion. One beyond ±1 is drawn at the edge."
    if len(ranked) > _MOST_PLOTTED:
        caption += f" Only the first {_MOST_PLOTTED} are drawn."
    yield Plot(limits.margins(least), caption, model)
    yield checks_table("Each criterion where it is worst; the first governs.", ranked, model)
    if others := [c for c in verdict.ranked if not c.met and c is not worst[c.label]]:
        caption = "The other checks that fail."
        if len(others) > _MOST_FAILURES:
            caption = f"The worst of {len(others)} other checks that fail; see Criteria."
        yield checks_table(caption, others[:_MOST_FAILURES], model)


def _models(context: Context) -> str:
    """Those that judged the shaft line: a criterion may ask for its own."""
    if context.study.shaft is None:
        return ""
    higher = {c.model for c in context.solution.verdict.checks if c.model} - {
        "linear",
        context.model,
    }
    others = f", or {' or '.join(sorted(higher))} for a criterion that needs it" if higher else ""
    return context.model + others
