"""The verdict that opens the report, and what a run varied."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shaftline.core.results.verdict import Verdict
from shaftline.core.sections.paths import locate
from shaftline.core.validation.plausibility import input_warnings
from shaftline.optim.scoring import score
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.presentation.blocks import (
    Banner,
    Block,
    Note,
    Paragraph,
    Section,
)
from shaftline.workflow.presentation.formatting import (
    margin_text,
    number,
    printed_unit,
    sentence,
    setting,
    uncapitalised,
)
from shaftline.workflow.presentation.names import kind_title
from shaftline.workflow.presentation.table import Cell, Mark, Table

_MOST_WARNINGS = 3
"""On the first page, which must keep room for what to build."""


def sections(context: Context, cautions: list[str]) -> tuple[Section, list[Section]]:
    """The verdict, and a section for the warnings that it has no room for. `cautions` are those
    of other sections that a reader of the first page must not miss."""
    run, verdict = context.run, context.solution.verdict
    model = "" if context.study.shaft is None else f", in the {context.model} model"
    subject = "The winner" if context.is_optimised else "The design as given"
    banner = _banner(context, subject + model, verdict)
    blocks: list[Block] = [banner if run is None else _qualified(context, run, banner)]
    if run is not None and context.is_optimised:
        blocks.append(_banner(context, "As given", run.baseline.verdict, run.baseline.error))
    texts = [*verdict.warnings, *map(str, input_warnings(context.study)), *cautions]
    notes = [Note(sentence(text), warning=True) for text in dict.fromkeys(texts)]
    further = notes[_MOST_WARNINGS - 1 :] if len(notes) > _MOST_WARNINGS else []
    blocks += notes[: len(notes) - len(further)]
    if further:
        blocks.append(Note(f"Read {len(further)} more under Further warnings.", warning=True))
    if (foundation := context.solution.foundation) is not None and foundation.unchecked:
        unchecked = ", ".join(map(kind_title, foundation.unchecked)).lower()
        blocks.append(Note(f"Not checked, for lack of data: {unchecked}."))
    return Section("Verdict", blocks), [Section("Further warnings", further)] if further else []


def _banner(context: Context, subject: str, verdict: Verdict, error: str | None = None) -> Banner:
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
    unit = f"\N{NO-BREAK SPACE}{printed_unit(worst.unit)}".rstrip()
    bound = "at most" if worst.bound == "max" else "at least"
    governing = uncapitalised(context.names.check(worst))
    found = f", with {number(worst.value)}{unit} against {bound} {number(worst.limit)}{unit}"
    if worst.note:
        found = f": the shaft is {worst.note}"
    lines = [f"Margin {margin_text(worst.margin)}, governed by {governing}{found}.", *tally]
    if verdict.feasible:
        return Banner(subject, "Feasible", "good", lines)
    return Banner(subject, "Not feasible", "bad", lines)


def _qualified(context: Context, run: Run, banner: Banner) -> Banner:
    """A pass is not shown in green if the tolerances or a truer model overturn it."""
    lines, doubted = list(banner.lines), False
    if (robustness := run.winner.offsets.robustness) is not None:
        worst = robustness.designs[robustness.winner].worst_margin
        doubted = worst < 0
        lines.append(
            f"Worst margin within the tolerances: {margin_text(worst)}{', FAILS' * doubted}."
        )
    for model, other in run.winner.from_deciding.items():
        if model != run.winner.model and other.margin is not None:
            word = "feasible" if other.feasible else "NOT FEASIBLE"
            lines.append(f"{model.capitalize()} model: {word}, margin {margin_text(other.margin)}.")
            doubted |= not other.feasible
    linear = run.winner.models.get("linear")
    if context.model != "linear" and run.winner.feasible and linear and linear.feasible is False:
        lines.append("The simpler linear model would fail it; an appendix compares the models.")
    return replace(
        banner, lines=lines, tone="caution" if doubted and banner.tone == "good" else banner.tone
    )


def variables(context: Context) -> list[Section]:
    run, names = context.run, context.names
    if run is None or not context.is_optimised:
        return []
    rows: list[list[Cell]] = []
    for path, variable in run.given.variables.items():
        if variable.choices is not None:
            allowed = ", ".join(map(str, variable.choices))
        else:
            allowed = f"{variable.min:g} to {variable.max:g}"
            allowed += "" if variable.step is None else f" in steps of {variable.step:g}"
        given, chosen = (setting(locate(study, path).value) for study in (run.given, context.study))
        rows.append([names.title(path), path, allowed, Mark(given), Mark(chosen, "strong")])
    rows += _objectives(context, run)
    note = "The rest of the report describes the winner, unless it says otherwise."
    table = Table(
        "What was varied", ["Variable", "Key", "Range", "As given", "Winner"], rows, note=note
    )
    return [Section("What was varied", [Paragraph(run.winner.note), table], appendix=True)]


def _objectives(context: Context, run: Run) -> Iterator[list[Cell]]:
    """Besides the margin, which the verdicts give."""
    if wanted := [name for name in run.winner.objectives if name not in ("margin", "robustness")]:
        unchanged = {"gravity_m_s2": np.ravel(run.given.gravity_m_s2)}
        given = score(run.given, unchanged, model=context.model, responses=wanted)
        for name in wanted:
            before, after = float(given[name][0]), setting(run.winner.scores[name])
            shown = "not solved" if math.isnan(before) else setting(before)
            yield [
                context.names.title(name),
                name,
                "an objective",
                Mark(shown),
                Mark(after, "strong"),
            ]
