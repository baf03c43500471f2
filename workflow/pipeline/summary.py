"""The closing summary of a run, for a person and for a program."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from shaftline.optim.offsets.wording import summary_lines
from shaftline.workflow.cli import output
from shaftline.workflow.files import FORMAT
from shaftline.workflow.pipeline.folder import OutputFolder
from shaftline.workflow.pipeline.plan import COMPARE, JOURNAL, STATE, Plan
from shaftline.workflow.pipeline.results import Results

Data: TypeAlias = Mapping[str, Any]

_MOST_LISTED = 6
_SOURCES = {"given": "the given design", "sweep": "sweep design {}", "trial": "trial {}"}


def summary(plan: Plan) -> dict[str, Any]:
    """A study's winner.json with where its results are; of several, a list under `studies`."""
    studies = [
        Results(plan.folder(name)).winner
        | {"study": entry.source, "out": str(plan.folder(name)), "files": _files(plan, name)}
        for name, entry in plan.entries.items()
    ]
    if plan.comparison is None:
        return studies[0]
    return {
        "format": FORMAT,
        "feasible": all(study["feasible"] for study in studies),
        "out": str(plan.root),
        "files": OutputFolder(plan.root).written(COMPARE),
        "studies": studies,
    }


def print_summary(result: Data) -> None:
    studies = result.get("studies", [result])
    for study in studies:
        _print_study(study)
    if "studies" in result:
        headers = ("study", "name", "linear", "contact", "film", "governed by")
        rows = (
            [Path(s["out"]).name, s["name"], *_verdicts(s["finalists"][0]), s["governing"]]
            for s in studies
        )
        output.print_table("Winners", headers, rows)
        _print_files(result)


def _files(plan: Plan, name: str) -> list[str]:
    folder, stages = OutputFolder(plan.folder(name)), plan.entries[name].fingerprints
    kept = {"sweep": ["sweep.parquet"], "search": [JOURNAL]}
    files = (file for stage in stages for file in (*folder.written(stage), *kept.get(stage, ())))
    return [top for top in dict.fromkeys(file.partition("/")[0] for file in files) if top != STATE]


def _print_study(winner: Data) -> None:
    output.say(f"\n{winner['name']}", "bold")
    _say_all(_counts("Sweep", "design", winner["sweep"]))
    _say_all(_counts("Search", "trial", winner["trials"]))
    if winner["pareto"] is not None:
        output.say(f"Pareto front: {_several(winner['pareto'], 'design')}, in pareto.parquet.")
    output.say(winner["note"])
    title = f"{'Winner' if winner['feasible'] else 'Nearest design'}: {_source(winner)}"
    if winner["values"]:
        objectives = {key: winner["scores"][key] for key in winner["objectives"]}
        output.print_table(title, ("", "value"), (winner["values"] | objectives).items())
    if lines := summary_lines(winner["offsets"]):
        _say_all(["", *lines])
    if len(winner["finalists"][0]["models"]) > 1:
        rows = ([f["rank"], _source(f), *_verdicts(f)] for f in winner["finalists"])
        headers = ("", "design", "linear", "contact", "film")
        output.print_table("Finalists: the margin in each model", headers, rows)
        _say_all(_higher_models(winner))
    for required, kind in ((True, "Required"), (False, "Optional")):
        if failing := [check for check in winner["failing"] if check["required"] == required]:
            output.say(f"\n{kind} checks that fail, in the linear model:")
            _say_all(_listed([f"{c['title']}: margin {c['margin']:.3f}" for c in failing]))
    for warning in _warnings(winner):
        output.warn(warning)
    _print_files(winner)
    _print_verdict(winner)


def _warnings(winner: Data) -> Iterator[str]:
    yield from winner["warnings"]
    for model, verdict in winner["finalists"][0]["models"].items():
        own = (warning for warning in verdict["warnings"] if warning not in winner["warnings"])
        yield from (f"in the {model} model, {warning}" for warning in own)
    yield from winner["yard"]


def _print_verdict(winner: Data) -> None:
    criteria = [{"met": False, **check} for check in winner["failing"]]
    line = output.verdict_line({**winner, "criteria": criteria})
    output.say(line, "bold green" if winner["feasible"] else "bold red")
    for model, verdict in winner["finalists"][0]["models"].items():
        if verdict["error"] is not None:
            output.say(f"The {model} model could not solve it.", "bold yellow")
        elif verdict["feasible"] != winner["feasible"]:
            line = output.verdict_line({**verdict, "criteria": []})
            output.say(f"The {model} model disagrees. {line}", "bold yellow")
    models = winner["finalists"][0]["models"]
    against = [model for model, verdict in models.items() if verdict["feasible"] is False]
    if winner["feasible"] and winner["values"] and against:
        output.say(f"For the search to heed this, give that criterion `model: {against[0]}`.")


def _print_files(result: Data) -> None:
    output.say(f"\nIn {result['out']}: {', '.join(result['files'])}")


def _counts(stage: str, noun: str, counts: Data | None) -> Iterator[str]:
    if counts is None:
        return
    line = f"{stage}: {_several(counts['designs'], noun)}, {counts['feasible']:,} feasible"
    yield line + (f", {counts['unsolved']:,} could not be solved:" if counts["unsolved"] else ".")
    yield from _listed([f"{count:,}: {why}" for why, count in counts["unsolved_reasons"].items()])
    if counts["flagged"]:
        yield f"Solved with a warning: {counts['flagged']:,}."
        yield from _listed([f"{n:,}: {why}" for why, n in counts["flagged_reasons"].items()])


def _several(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _higher_models(winner: Data) -> Iterator[str]:
    """The winner's disagreements one by one, and those of the other finalists in number."""
    solved = True
    for finalist in winner["finalists"]:
        who = "the winner" if finalist["rank"] == 1 else f"finalist {finalist['rank']}"
        for model, verdict in finalist["models"].items():
            case = (finalist["rank"], model)
            rows = [r for r in winner["disagreements"] if (r["finalist"], r["model"]) == case]
            if verdict["error"] is not None:
                solved = False
                yield f"The {model} model could not solve {who}: {verdict['error']}"
            elif rows and finalist["rank"] == 1:
                yield f"The {model} model disagrees with the linear one on {who}:"
                yield from _listed([_disagreement(row) for row in rows])
            elif rows:
                yield f"Checks of {who} on which the {model} model disagrees: {len(rows)}."
    if solved and not winner["disagreements"]:
        yield "The contact and film models agree with the linear one on every check."


def _disagreement(row: Data) -> str:
    linear = "not checked" if row["linear_margin"] is None else f"{row['linear_margin']:.3f}"
    optional = "" if row["required"] else " (optional)"
    outcome = "fails" if row["margin"] < 0 else "is met"
    return f"{row['title']}{optional} {outcome}: margin {row['margin']:.3f}, linear {linear}"


def _verdicts(finalist: Data) -> Iterator[object]:
    for model in ("linear", "contact", "film"):
        verdict = finalist["models"].get(model)
        if verdict is None or verdict["margin"] is None:
            yield verdict and verdict["error"] and output.text("not solved", "yellow")
        elif verdict["feasible"]:
            yield output.text(f"{verdict['margin']:.3f}", "green")
        else:
            yield output.text(f"{verdict['margin']:.3f} FAILS", "red")


def _source(candidate: Data) -> str:
    return _SOURCES[candidate["source"]].format(candidate["design"])


def _listed(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LISTED
    shown = lines if more <= 1 else [*lines[:_MOST_LISTED], f"and {more} more, in winner.json"]
    return [f"  {line}" for line in shown]


def _say_all(lines: Iterator[str] | list[str]) -> None:
    for line in lines:
        output.say(line)
