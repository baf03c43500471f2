"""How `shaftline run` ended: with its results, part of the way, or as a dry run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from shaftline.core.records import FORMAT
from shaftline.workflow.pipeline.plan import Plan
from shaftline.workflow.pipeline.progress import Event
from shaftline.workflow.pipeline.summary import RunSummary, files_line, print_summary
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.formatting import counted
from shaftline.workflow.presentation.table import Table

_PURPOSES = {
    "validate": "checks the study, and removes results that no longer hold",
    "baseline": "solves the design as given",
    "sweep": "scores designs across the variables' ranges",
    "search": "searches for the best design",
    "verify": "chooses the winner, and solves the finalists in every model",
    "sensitivity": "varies one design, for curves, maps and indices",
    "report": "writes the report",
    "compare": "sets the winners side by side",
}


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    ran: list[Event]
    due: list[Event] | None
    """The stages that would run, if this was a dry run."""
    until: Sequence[str]
    summary: RunSummary | None
    """Once every study has its winner."""
    finished: bool

    @classmethod
    def of(
        cls, plan: Plan, events: Sequence[Event], *, until: Sequence[str], dry_run: bool
    ) -> "Outcome":
        ran, due = ([each for each in events if each.kind == kind] for kind in ("done", "due"))
        summary = RunSummary.of(plan) if plan.has_winners() else None
        return cls(plan, ran, due if dry_run else None, until, summary, plan.is_finished())

    def to_json(self) -> dict[str, Any]:
        status = {"format": FORMAT, "finished": self.finished, "jobs": len(self.ran)}
        due = {} if self.due is None else {"due": [event.title for event in self.due]}
        return status | due | ({} if self.summary is None else self.summary.to_json())


def print_outcome(outcome: Outcome) -> None:
    if outcome.due:
        rows = [(event.title, _PURPOSES[event.stage]) for event in outcome.due]
        terminal.show(
            Table(f"{counted(len(rows), 'stage')} to run", ("stage", "what it does"), rows)
        )
        terminal.say(f"\nNone was run. The results would go to {outcome.plan.root}.")
        return
    if not outcome.ran:
        terminal.say("Nothing to do: the results are up to date.")
    if outcome.due is not None:
        return
    if outcome.summary is not None:
        print_summary(outcome.summary)
    elif outcome.ran:
        for name in outcome.plan.sources:
            terminal.say(files_line(outcome.plan, name))
    if outcome.until and not outcome.finished:
        stages = " and ".join(outcome.until)
        terminal.say(f"Stopped after {stages}. The same command without --until goes on from here.")
