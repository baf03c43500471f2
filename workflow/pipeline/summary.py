"""What a run found and wrote, and its closing summary."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from shaftline.core.records import FORMAT
from shaftline.core.sections.fields import Model
from shaftline.core.study import screens
from shaftline.optim.records import Counts, Disagreement
from shaftline.workflow.analyses.offsets.wording import summary_lines
from shaftline.workflow.pipeline.folder import OutputFolder
from shaftline.workflow.pipeline.plan import JOURNAL, STATE, Plan
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import counted, margin_text
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.presentation.verdict import verdict_line
from shaftline.workflow.run_records import Finalist, Winner
from shaftline.workflow.run_results import Results

_MOST_LISTED = 6
_MODELS: tuple[Model, ...] = ("linear", "contact", "film")
_CHECKPOINTS = {"sweep": ["sweep.parquet"], "search": [JOURNAL]}
_SOURCES = {
    "given": "the given design",
    "sweep": "sweep design {}",
    "trial": "trial {}",
    "restart": "a further start",
}


@dataclass(frozen=True)
class RunSummary:
    plan: Plan
    winners: dict[str, Winner]
    """By folder."""

    @classmethod
    def of(cls, plan: Plan) -> "RunSummary":
        return cls(plan, {name: Results(plan.root / name).winner for name in plan.sources})

    @property
    def feasible(self) -> bool:
        return all(winner.feasible for winner in self.winners.values())

    def to_json(self) -> dict[str, Any]:
        """A study's winner.json with where its results are; of several, a list under `studies`."""

        def where(name: str) -> dict[str, Any]:
            return {"out": str(self.plan.root / name), "files": _files(self.plan, name)}

        studies = [
            asdict(winner) | {"study": self.plan.sources[name]} | where(name)
            for name, winner in self.winners.items()
        ]
        several = {"format": FORMAT, "feasible": self.feasible, **where(""), "studies": studies}
        return several if len(studies) > 1 else studies[0]


def print_summary(summary: RunSummary) -> None:
    names = {name: Names(Results(summary.plan.root / name).given) for name in summary.winners}
    for name, winner in summary.winners.items():
        _print_study(winner, names[name])
        terminal.say(files_line(summary.plan, name))
        _print_verdict(winner, names[name])
    if len(summary.winners) > 1:
        rows = [
            [name, won.name, *_verdicts(won.finalists[0]), names[name].check(won.governing or "")]
            for name, won in summary.winners.items()
        ]
        terminal.show(Table("Winners", ("study", "name", *_MODELS, "governed by"), rows))
        terminal.say(files_line(summary.plan, ""))


def files_line(plan: Plan, name: str) -> str:
    return f"\nIn {plan.root / name}: {', '.join(_files(plan, name))}"


def _files(plan: Plan, name: str) -> list[str]:
    folder = OutputFolder(plan.root / name)
    done = [stage for stage in plan.fingerprints[name] if folder.written(stage)]
    files = (file for s in done for file in (*folder.written(s), *_CHECKPOINTS.get(s, ())))
    return [top for top in dict.fromkeys(f.partition("/")[0] for f in files) if top != STATE]


def _print_study(winner: Winner, names: Names) -> None:
    terminal.say(f"\n{winner.name}", "bold")
    screening = ", screening in the linear model" if screens(names.study) else ""
    _say_all(_counts(f"Sweep{screening}", "design", winner.sweep))
    _say_all(_counts("Search", "trial", winner.trials))
    if winner.pareto is not None:
        terminal.say(f"Pareto front: {counted(winner.pareto, 'design')}, in pareto.parquet.")
    terminal.say(winner.note)
    title = f"{'Winner' if winner.feasible else 'Nearest design'}: {_source(winner)}"
    if winner.values:
        objectives = {key: winner.scores[key] for key in winner.objectives}
        values = [(names.keyed(key), value) for key, value in (winner.values | objectives).items()]
        terminal.show(Table(title, ("", "value"), values))
    if lines := summary_lines(winner.offsets, names):
        _say_all(["", *lines])
    if len(winner.models) > 1:
        rows = [[f.rank, _source(f), *_verdicts(f)] for f in winner.finalists]
        terminal.show(Table("Finalists: the margin in each model", ("", "design", *_MODELS), rows))
        _say_all(_higher_models(winner, names) if winner.model == "linear" else ())
    for required, kind in ((True, "Required"), (False, "Optional")):
        if failing := [check for check in winner.failing if check.required == required]:
            terminal.say(f"\n{kind} checks that fail, in the {winner.model} model:")
            lines = [f"{names.check(c.title)}: margin {margin_text(c.margin)}" for c in failing]
            _say_all(_listed(lines))
    terminal.warn(*_warnings(winner))


def _warnings(winner: Winner) -> Iterator[str]:
    yield from winner.warnings
    for model, verdict in winner.from_deciding.items():
        own = (warning for warning in verdict.warnings if warning not in winner.warnings)
        yield from (f"in the {model} model, {warning}" for warning in own)
    yield from winner.yard


def _print_verdict(winner: Winner, names: Names) -> None:
    optional = sum(not check.required for check in winner.failing)
    line = verdict_line(winner.margin, names.check(winner.governing or ""), optional)
    if len(winner.models) > 1:
        terminal.say(f"Judged by the {winner.model} model.")
    terminal.say(line, "bold green" if winner.feasible else "bold red")
    models = winner.from_deciding
    for model, verdict in models.items():
        if verdict.error is not None:
            terminal.say(f"The {model} model could not solve it.", "bold yellow")
        elif verdict.feasible != winner.feasible:
            line = verdict_line(verdict.margin, names.check(verdict.governing or ""))
            terminal.say(f"The {model} model disagrees. {line}", "bold yellow")
    against = [model for model, verdict in models.items() if verdict.feasible is False]
    if winner.feasible and winner.values and against:
        terminal.say(f"For the search to heed this, give the study `model: {against[-1]}`.")


def _counts(stage: str, noun: str, counts: Counts | None) -> Iterator[str]:
    if counts is None:
        return
    line = f"{stage}: {counted(counts.designs, noun)}, {counts.feasible:,} feasible"
    yield line + (f", {counts.unsolved:,} could not be solved:" if counts.unsolved else ".")
    yield from _listed([f"{count:,}: {why}" for why, count in counts.unsolved_reasons.items()])
    if counts.flagged:
        yield f"Solved with a warning: {counts.flagged:,}."
        yield from _listed([f"{n:,}: {why}" for why, n in counts.flagged_reasons.items()])


def _higher_models(winner: Winner, names: Names) -> Iterator[str]:
    """The winner's disagreements one by one, and those of the other finalists in number."""
    solved = True
    for finalist in winner.finalists:
        who = "the winner" if finalist.rank == 1 else f"finalist {finalist.rank}"
        for model, verdict in finalist.models.items():
            case = (finalist.rank, model)
            rows = [r for r in winner.disagreements if (r.finalist, r.model) == case]
            if verdict.error is not None:
                solved = False
                yield f"The {model} model could not solve {who}: {verdict.error}"
            elif rows and finalist.rank == 1:
                yield f"The {model} model disagrees with the linear one on {who}:"
                yield from _listed([_disagreement(row, names) for row in rows])
            elif rows:
                yield f"Checks of {who} on which the {model} model disagrees: {len(rows)}."
    if solved and not winner.disagreements:
        yield "The contact and film models agree with the linear one on every check."


def _disagreement(row: Disagreement, names: Names) -> str:
    linear = "not checked" if row.linear_margin is None else margin_text(row.linear_margin)
    optional = "" if row.required else " (optional)"
    outcome = "fails" if row.margin < 0 else "is met"
    margin = margin_text(row.margin)
    return f"{names.check(row.title)}{optional} {outcome}: margin {margin}, linear {linear}"


def _verdicts(finalist: Finalist) -> Iterator[Cell]:
    for model in _MODELS:
        verdict = finalist.models.get(model)
        if verdict is None or verdict.margin is None:
            yield Mark("not solved", "caution") if verdict and verdict.error else None
        elif verdict.feasible:
            yield Mark(margin_text(verdict.margin), "good")
        else:
            yield Mark(f"FAILS {margin_text(verdict.margin)}", "bad")


def _source(candidate: Finalist | Winner) -> str:
    return _SOURCES[candidate.source].format(candidate.design)


def _listed(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LISTED
    shown = lines if more <= 1 else [*lines[:_MOST_LISTED], f"and {more} more, in winner.json"]
    return [f"  {line}" for line in shown]


def _say_all(lines: Iterable[str]) -> None:
    for line in lines:
        terminal.say(line)
