"""The opening: the verdict, the given design beside the winner, and what governs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np

from shaftline.core.sections.paths import locate
from shaftline.core.study import Study
from shaftline.core.validation.plausibility import input_warnings
from shaftline.workflow.analyses.alignment import limits
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.analyses.finalists import report as finalists
from shaftline.workflow.presentation.blocks import Block, Note, Paragraph, Plot, Section, Verdict
from shaftline.workflow.presentation.formatting import margin_text, sentence, setting
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import worst_rows
from shaftline.workflow.report.criteria import against_limit, checks_table

_MOST_FAILURES = 12
_MOST_PLOTTED = 45


def section(context: Context, warnings: list[str]) -> Section:
    """`warnings` are those of other sections that a reader of the first page must not miss."""
    run, solution = context.run, context.solution
    blocks: list[Block]
    if run is not None and run.given.variables:
        designs = {"as given": run.baseline, "winner": solution}
        blocks = [
            _verdict("As given", run.baseline),
            _verified("The winner", context),
            Paragraph(run.winner["note"]),
            *_notes(context, warnings),
            _variables(run, context.study),
        ]
    else:
        designs = {"as given": solution}
        blocks = [_verified("The design as given", context), *_notes(context, warnings)]
    if solution["criteria"]:
        blocks += _margins(designs, _models(context))
    return Section("Verdict", blocks)


def _verified(subject: str, context: Context) -> Verdict:
    """A pass that a higher model overturns must not be the page's largest, greenest word."""
    verdict = _verdict(subject, context.solution)
    if context.run is None:
        return verdict
    winner = context.run.winner
    if verdict.tone == "good" and finalists.is_contradicted(winner):
        verdict = replace(verdict, word="Not confirmed", tone="caution")
        verdict = replace(verdict, lines=["Feasible in the linear model.", *verdict.lines])
    return replace(verdict, lines=[*verdict.lines, *finalists.higher_verdicts(winner)])


def _verdict(subject: str, solution: Mapping[str, Any]) -> Verdict:
    if solution.get("error"):
        return Verdict(subject, "Not solved", "caution", [sentence(solution["error"])])
    rows = solution["criteria"]
    required = [row for row in rows if row["required"]]
    optional = [row for row in rows if not row["required"]]
    tally = [
        f"{kind} checks that fail: {sum(not row['met'] for row in own)} of {len(own)}."
        for kind, own in (("Required", required), ("Optional", optional))
        if own
    ]
    if not required:
        return Verdict(subject, "Not judged", "caution", ["No required check applies.", *tally])
    governing = min(required, key=itemgetter("margin"))
    lines = [
        f"Margin {margin_text(solution['margin'])}, governed by {solution['governing']}.",
        f"That is {against_limit(governing)}.",
        *tally,
    ]
    if solution["feasible"]:
        return Verdict(subject, "Feasible", "good", lines)
    return Verdict(subject, "Not feasible", "bad", lines)


def _notes(context: Context, warnings: list[str]) -> Iterator[Note]:
    texts = [*context.batch.flags, *map(str, input_warnings(context.study)), *warnings]
    yield from (Note(sentence(text), warning=True) for text in dict.fromkeys(texts))
    if unchecked := context.solution.get("foundation", {}).get("unchecked"):
        yield Note(f"Not checked, for lack of data: {', '.join(unchecked)}.")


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

    if names := [name for name in run.winner["objectives"] if name not in ("margin", "robustness")]:
        unchanged = {"gravity_m_s2": np.ravel(run.given.gravity_m_s2)}
        given = score(run.given, unchanged, responses=names)
        for name in names:
            before, after = float(given[name][0]), run.winner["scores"][name]
            shown = "not solved" if math.isnan(before) else setting(before)
            yield [name, "an objective", Mark(shown, "plain"), Mark(setting(after), "strong")]


def _margins(designs: Mapping[str, Mapping[str, Any]], model: str) -> Iterator[Block]:
    *_, solution = designs.values()
    worst = worst_rows(solution["criteria"])
    ranked = sorted(worst.values(), key=lambda row: (not row["required"], row["margin"]))
    names = {
        row["label"]: row["label"] + ("" if row["required"] else " (optional)")
        for row in ranked[:_MOST_PLOTTED]
    }
    least = {}
    for design, solved in designs.items():
        own = worst_rows(solved["criteria"])
        least[design] = {name: own[key]["margin"] for key, name in names.items() if key in own}
    caption = "The least margin of each criterion. One beyond ±1 is drawn at the edge."
    if len(ranked) > _MOST_PLOTTED:
        caption += f" Only the first {_MOST_PLOTTED} are drawn."
    yield Plot(limits.margins(least), caption, model)
    yield checks_table(ranked, "Each criterion where it is worst; the first governs.", model)
    others = [r for r in solution["criteria"] if not r["met"] and r is not worst[r["label"]]]
    if others:
        others.sort(key=lambda row: (not row["required"], row["margin"]))
        caption = "The other checks that fail."
        if len(others) > _MOST_FAILURES:
            caption = f"The worst of {len(others)} other checks that fail; see Criteria."
        yield checks_table(others[:_MOST_FAILURES], caption, model)


def _models(context: Context) -> str:
    """Those that judged the shaft line: a criterion may ask for its own."""
    if context.study.shaft is None:
        return ""
    higher = {row["model"] for row in context.solution["criteria"]} - {"linear", context.model}
    others = f", or {' or '.join(sorted(higher))} for a criterion that needs it" if higher else ""
    return context.model + others
