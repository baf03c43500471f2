"""The checks: each criterion where it is worst, and then every row."""

import inspect
from collections import defaultdict
from dataclasses import replace

from shaftline.core.criteria.criterion import Criterion, LineCriterion
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.verdict import BY_MARGIN, Check
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Paragraph, Section
from shaftline.workflow.presentation.table import Band, Cell, Table
from shaftline.workflow.presentation.verdict import HEADERS, cells_of

_MOST_LISTED = 400  # about eight pages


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
        body.append(Band(label, f"{_explained(criteria[label], own)} Limit: {source}."))
        body += map(cells_of, _worst_conditions(own) if abridged else own)
    text = (
        f"{len(rows):,} checks were made. A margin is the distance from the value to its limit "
        "over the size of the limit, and is negative where the check fails; to a limit of zero it "
        "is counted in the check's own unit. An optional check does not decide the verdict."
    )
    if context.study.criteria is None:
        text += " The study names no criteria, so these are Shaftline's default set."
    caption = "Every check, under the source of its limit."
    if abridged:
        caption = "Every check in its worst condition; “shaftline export” lists all conditions."
    return [Section("Criteria", [Paragraph(text), Table(caption, HEADERS, body)])]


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
