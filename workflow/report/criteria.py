"""The checks: each criterion where it is worst, and in an appendix every one."""

import inspect
from collections import defaultdict
from dataclasses import replace

from shaftline.core.criteria.criterion import Criterion, LineCriterion
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.verdict import BY_MARGIN, Check
from shaftline.workflow.analyses.alignment import limits
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Paragraph, Plot, Section
from shaftline.workflow.presentation.table import Band, Cell, Table
from shaftline.workflow.presentation.verdict import HEADERS, cells_of, checks_table

_MOST_LISTED = 400  # about eight pages
_MOST_FAILURES = 12
_MOST_PLOTTED = 45
_OPTIONAL = " (optional)"
_SCOPE = (
    "A margin is the distance from a value to its limit over the size of the limit, and is "
    "negative where the check fails. The verdict is against these criteria, and claims no "
    "compliance with the rules of a classification society. Hull deflection and thermal growth "
    "are inputs. "
    "Torsional and axial vibration, fatigue and stress concentration are not calculated."
)


def overview(context: Context) -> list[Section]:
    verdict, model = context.solution.verdict, _models(context)
    worst = verdict.worst
    blocks: list[Block] = [Paragraph(_SCOPE)]
    if worst:
        title = "Each criterion where it is worst, with its key; the first governs"
        blocks.append(checks_table(title, worst.values(), model))
    if others := [c for c in verdict.ranked if not c.met and c is not worst[c.label]]:
        title = "The other checks that fail"
        if len(others) > _MOST_FAILURES:
            title = f"The worst of {len(others)} other checks that fail; an appendix has all"
        rows = [[check.plain_title, *cells_of(check)] for check in others[:_MOST_FAILURES]]
        blocks.append(Table(title, ["Check", *HEADERS], rows, model=model))
    return [Section("Checks", blocks)]


def sections(context: Context) -> list[Section]:
    rows = context.solution.verdict.checks
    if not rows:
        return []
    criteria = criteria_of(context.study)
    groups: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for row in rows:
        groups[row.label, row.source].append(row)
    body: list[list[Cell] | Band] = []
    abridged = len(rows) > _MOST_LISTED
    for (label, source), own in groups.items():
        body.append(
            Band(
                context.names.criterion(label),
                f"{_explained(criteria[label], own)} Limit: {source}.",
            )
        )
        body += (
            [c.subject, c.condition, *cells_of(c)]
            for c in (_worst_conditions(own) if abridged else own)
        )
    text = (
        f"{len(rows):,} checks were made. A margin to a limit of zero is counted in the check's "
        "own unit. An optional check does not decide the verdict."
    )
    if context.study.criteria is None:
        text += " The study names no criteria, so these are Shaftline's default set."
    caption = "Every check, under the source of its limit."
    if abridged:
        caption = "Every check in its worst condition; “shaftline export” lists all conditions."
    table = Table(caption, ["Subject", "Condition", *HEADERS], body)
    return [Section("Every check", [Paragraph(text), _margins(context), table], appendix=True)]


def _margins(context: Context) -> Plot:
    verdict = context.solution.verdict
    designs = {"as given": verdict}
    if context.run is not None and context.is_optimised:
        designs = {"as given": context.run.baseline.verdict, "winner": verdict}
    names = {
        label: context.names.criterion(label).removesuffix(_OPTIONAL)
        + _OPTIONAL * (not check.required)
        for label, check in list(verdict.worst.items())[:_MOST_PLOTTED]
    }
    least = {
        design: {names[key]: check.margin for key, check in own.worst.items() if key in names}
        for design, own in designs.items()
    }
    caption = "The least margin of each criterion. One beyond ±1 is drawn at the edge."
    if len(verdict.worst) > _MOST_PLOTTED:
        caption += f" Only the first {_MOST_PLOTTED} are drawn."
    rows = [(d, key, c.margin) for d, own in designs.items() for key, c in own.worst.items()]
    data = Table("margins", ("design", "criterion", "margin"), rows)
    return Plot(limits.margins(least), caption, _models(context), "margins", data)


def _models(context: Context) -> str:
    """Those that judged the shaft line: a criterion may ask for its own."""
    if context.study.shaft is None:
        return ""
    used = {check.model for check in context.solution.verdict.checks if check.model}
    higher = sorted(used - {"linear", context.model})
    return context.model + f", or {' or '.join(higher)} for a criterion that needs it" * bool(
        higher
    )


def _worst_conditions(rows: list[Check]) -> list[Check]:
    """Of one criterion: a row for each subject and side, which says how many others fail."""
    alike: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for row in rows:
        alike[row.subject, row.bound].append(row)
    found: list[Check] = []
    for own in alike.values():
        worst = min(own, key=BY_MARGIN)
        others = sum(not row.met for row in own if row is not worst)
        more = f"{worst.condition} (and {others} more)"
        found.append(replace(worst, condition=more) if others else worst)
    return found


def _explained(criterion: Criterion, rows: list[Check]) -> str:
    """The first paragraph of the criterion's own description, and the model that judged it."""
    summary = (inspect.getdoc(criterion) or "").split("\n\n")[0].replace("`", "")
    return f"{summary} Model: {rows[0].model}." if isinstance(criterion, LineCriterion) else summary
