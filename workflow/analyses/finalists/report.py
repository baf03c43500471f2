"""A run's finalists in the three models, and where the models disagree."""

from collections import defaultdict
from collections.abc import Iterator

from shaftline.core.batch import Batch
from shaftline.optim.records import Disagreement, ModelVerdict
from shaftline.workflow.analyses.alignment.tables import by_bearing
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Note, Paragraph, Section, margin_mark
from shaftline.workflow.presentation.formatting import margin_text, setting, uncapitalised
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.run_records import Finalist


def sections(context: Context) -> list[Section]:
    if context.run is None:
        return []
    finalists = context.run.winner.finalists
    if len(finalists) == 1 and len(finalists[0].models) == 1:
        return []
    blocks: list[Block] = [_side_by_side(finalists, context.names)] if len(finalists) > 1 else []
    blocks += [_verdicts(finalists, context.names), *_notes(finalists)]
    if disagreements := context.run.winner.disagreements:
        blocks.append(_disagreements(disagreements, context.names))
    elif any(_higher(finalist) for finalist in finalists):
        text = "Where the higher models gave an answer, the same checks pass as in the linear one."
        blocks.append(Paragraph(text))
    blocks += _bedded_reactions(context, finalists[0])
    return [
        Section("Finalists" if len(finalists) > 1 else "In the three models", blocks, appendix=True)
    ]


def cautions(context: Context) -> list[str]:
    """Where a higher model does not bear out the verdict on the winner."""
    if context.run is None:
        return []
    found, failures = [], defaultdict(list)
    for model, verdict in context.run.winner.from_deciding.items():
        if verdict.error:
            found.append(f"The {model} model could not solve the winner: {verdict.error}")
        elif model != "linear" and context.solution.verdict.feasible and not verdict.feasible:
            margin = margin_text(verdict.margin or 0.0)
            governing = uncapitalised(context.names.check(verdict.governing or ""))
            failures[f"with margin {margin}, governed by {governing}"].append(model)
    for how, models in failures.items():
        found.append(f"The design fails in the {' and the '.join(models)} model, {how}.")
    return found


def _higher(finalist: Finalist) -> dict[str, ModelVerdict]:
    models = finalist.models
    return {name: own for name, own in models.items() if name != "linear" and not own.error}


def _name(rank: int) -> str:
    return "Winner" if rank == 1 else f"Finalist {rank}"


def _word(verdict: ModelVerdict) -> Mark:
    if verdict.error:
        return Mark("not solved", "caution")
    if verdict.margin is None:
        return Mark("not judged", "caution")
    return Mark("feasible", "good") if verdict.feasible else Mark("NOT FEASIBLE", "bad")


def _side_by_side(finalists: list[Finalist], names: Names) -> Table:
    rows: list[list[Cell]] = [
        [names.title(path), *(Mark(setting(f.values.get(path)), "plain") for f in finalists)]
        for path in dict.fromkeys(path for finalist in finalists for path in finalist.values)
    ]
    headers = ["Variable", *(_name(finalist.rank) for finalist in finalists)]
    return Table("The best designs that differ.", headers, rows)


def _verdicts(finalists: list[Finalist], names: Names) -> Table:
    rows: list[list[Cell]] = [
        [
            _name(finalist.rank),
            model,
            _word(verdict),
            margin_mark(verdict.margin),
            names.check(verdict.governing or ""),
            _failing(verdict),
        ]
        for finalist in finalists
        for model, verdict in finalist.models.items()
    ]
    headers = ["Design", "Model", "Verdict", "Margin", "Governed by", "Checks that fail"]
    return Table("Solved again in each model.", headers, rows)


def _bedded_reactions(context: Context, winner: Finalist) -> Iterator[Table]:
    """To lay beside the linear ones, which the rest of the report shows."""
    if "contact" in _higher(winner) and context.study.shaft is not None:
        bedded = Context(Batch(context.study), "contact")
        caption = "The winner's vertical reactions in kN, where the shaft may lift off and bed in."
        conditions = list(context.study.conditions)
        yield by_bearing(bedded, "reaction_kN", conditions, caption, decimals=2, model="contact")


def _failing(verdict: ModelVerdict) -> str | None:
    if verdict.error:
        return None
    required = sum(row.required for row in verdict.failing)
    return f"{required} required, {len(verdict.failing) - required} optional"


def _notes(finalists: list[Finalist]) -> Iterator[Note]:
    """Each once, with the designs and models that it is about."""
    about: dict[str, list[str]] = {}
    for finalist in finalists:
        for model, verdict in finalist.models.items():
            for text in filter(None, [verdict.error, *verdict.warnings]):
                about.setdefault(text, []).append(f"{_name(finalist.rank).lower()}, {model} model")
    for text, cases in about.items():
        yield Note(f"{'; '.join(cases).capitalize()}: {text.rstrip('.')}.", warning=True)


def _disagreements(disagreements: list[Disagreement], names: Names) -> Table:
    rows: list[list[Cell]] = [
        [
            _name(each.finalist),
            names.check(each.title),
            each.required,
            margin_mark(each.linear_margin),
            each.model,
            margin_mark(each.margin),
        ]
        for each in disagreements
    ]
    headers = ["Design", "Check", "Required", "Linear margin", "Higher model", "Its margin"]
    return Table("Checks that are met in one model and fail in another.", headers, rows)
