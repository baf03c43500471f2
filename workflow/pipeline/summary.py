"""What a run found and wrote, as `shaftline run --json` prints it."""

from typing import Any

from shaftline.workflow.files import FORMAT
from shaftline.workflow.pipeline.folder import OutputFolder
from shaftline.workflow.pipeline.plan import COMPARE, JOURNAL, STATE, Plan
from shaftline.workflow.run_results import Results


def summary(plan: Plan) -> dict[str, Any]:
    """A study's winner.json with where its results are; of several, a list under `studies`."""
    studies = [
        Results(plan.root / name).winner
        | {"study": source, "out": str(plan.root / name), "files": _files(plan, name)}
        for name, source in plan.sources.items()
    ]
    if len(studies) == 1:
        return studies[0]
    return {
        "format": FORMAT,
        "feasible": all(study["feasible"] for study in studies),
        "out": str(plan.root),
        "files": OutputFolder(plan.root).written(COMPARE),
        "studies": studies,
    }


def _files(plan: Plan, name: str) -> list[str]:
    folder, stages = OutputFolder(plan.root / name), plan.fingerprints[name]
    kept = {"sweep": ["sweep.parquet"], "search": [JOURNAL]}
    files = (file for stage in stages for file in (*folder.written(stage), *kept.get(stage, ())))
    return [top for top in dict.fromkeys(file.partition("/")[0] for file in files) if top != STATE]
