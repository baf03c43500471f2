"""The checks: each criterion where it is worst, and then every row."""

import inspect
from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter

from shaftline.core.criteria.criterion import Criterion, LineCriterion
from shaftline.core.results.assessment import criteria_of
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Paragraph, Section, margin_mark, outcome
from shaftline.workflow.presentation.formatting import number, printed_unit
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table
from shaftline.workflow.presentation.verdict import Row

_MOST_LISTED = 400  # about eight pages
_HEADERS = ("Criterion", "Subject", "Condition", "Value", "Limit", "Unit", "Margin", "Result")


def sections(context: Context) -> list[Section]:
    rows = context.solution["criteria"]
    if not rows:
        return []
    criteria = criteria_of(context.study)
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        groups[row["label"], row["source"]].append(row)
    body: list[list[Cell] | Band] = []
    abridged = len(rows) > _MOST_LISTED
    for (label, source), own in groups.items():
        body.append(Band(label, f"{_explained(criteria[label], own)} Limit: {source}."))
        body += map(_cells, _worst_conditions(own) if abridged else own)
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
    return [Section("Criteria", [Paragraph(text), Table(caption, _HEADERS, body)])]


def _worst_conditions(rows: list[Row]) -> list[Row]:
    """Of one criterion: a row for each subject and side, which says how many others fail."""
    alike: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        alike[row["subject"], row["bound"]].append(row)
    found: list[Row] = []
    for own in alike.values():
        worst = min(own, key=itemgetter("margin"))
        others = sum(not row["met"] for row in own if row is not worst)
        more = {"condition": f"{worst['condition']} (and {others} more)"} if others else {}
        found.append({**worst, **more})
    return found


def checks_table(rows: Iterable[Row], caption: str, model: str) -> Table:
    return Table(caption, _HEADERS, list(map(_cells, rows)), model=model)


def against_limit(row: Row) -> str:
    unit = f" {printed_unit(row['unit'])}".rstrip()
    bound = "at most" if row["bound"] == "max" else "at least"
    return f"{number(row['value'])}{unit} against {bound} {number(row['limit'])}{unit}"


def _cells(row: Row) -> list[Cell]:
    limit = f"{'≤' if row['bound'] == 'max' else '≥'} {number(row['limit'])}"
    return [
        row["label"],
        row["subject"],
        row["condition"],
        Mark(number(row["value"]), "plain"),
        Mark(limit, "plain"),
        printed_unit(row["unit"]),
        margin_mark(row["margin"]),
        outcome(row["met"], row["required"]),
    ]


def _explained(criterion: Criterion, rows: list[Row]) -> str:
    """The first paragraph of the criterion's own description, and the model that judged it."""
    summary = (inspect.getdoc(criterion) or "").split("\n\n")[0].replace("`", "")
    return (
        f"{summary} Model: {rows[0]['model']}." if isinstance(criterion, LineCriterion) else summary
    )
