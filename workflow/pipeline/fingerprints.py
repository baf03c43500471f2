"""What each stage depends on. A stage is run again when its fingerprint changes, and only then."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from typing import Any

from shaftline.core.study import Study
from shaftline.optim.cluster.identity import source_hash
from shaftline.optim.sampling import sweep_size

_WHAT_IS_ASKED = ("variables", "objectives", "sweep", "search", "sensitivity")
_TOLERANCES = ("tolerances", "robustness")
_SECTIONS_IGNORED = {
    "baseline": ("document", "yard", *_WHAT_IS_ASKED, *_TOLERANCES),
    "sweep": ("name", "document", "yard", "search", "sensitivity", *_TOLERANCES),
    "search": ("name", "document", "yard", "sensitivity"),
    "verify": ("sensitivity",),
    "sensitivity": ("document", "yard"),
}
_STAGE = "workflow/pipeline/stages.py"
_TABLES = ("workflow/pipeline/dataset.py", "workflow/writing/parquet.py")
_WRITERS = (
    *(
        "workflow/pipeline/",
        "workflow/writing/",
        "workflow/run_results.py",
        "workflow/run_records.py",
    ),
    *("workflow/analyses/yard/", "workflow/presentation/spreadsheets.py"),
)
_FOR_PEOPLE = (
    "workflow/analyses/sensitivity/",
    "workflow/presentation/",
    "workflow/reading/quantities.py",
)
_SOURCES = {
    "baseline": ("core/", _STAGE),
    "sweep": ("core/", "optim/", _STAGE, *_TABLES),
    "search": ("core/", "optim/", _STAGE, *_TABLES),
    "verify": ("core/", "optim/", *_WRITERS),
    "sensitivity": ("core/", "optim/", *_WRITERS, *_FOR_PEOPLE),
    "report": ("core/", "optim/", "workflow/"),
}
# Named by what to leave out, so that a new module counts until someone has thought about it.
_UNUSED = ("optim/cluster/", "optim/correction.py")
_AFTER_SEARCH = (
    "optim/sensitivity/",
    "optim/winner.py",
    "optim/verification.py",
    "optim/explanation/",
)
_SOURCES_IGNORED = {
    "sweep": (
        *_UNUSED,
        *_AFTER_SEARCH,
        "optim/search/",
        "optim/offsets/",
        "optim/local/",
        "optim/robustness/",
    ),
    "search": (*_UNUSED, *_AFTER_SEARCH),
    "verify": (*_UNUSED, "optim/sensitivity/"),
}


def fingerprints(study: Study) -> dict[str, str]:
    """Of the stages that this study asks for, in their order."""
    asked = {
        "baseline": True,
        "sweep": sweep_size(study) > 0,
        "search": study.search is not None and bool(study.variables),
        "verify": True,
        "sensitivity": study.sensitivity is not None,
        "report": True,
    }
    stages = {stage: fingerprint(study, stage) for stage, wanted in asked.items() if wanted}
    return {"validate": digest(stages), **stages}


def fingerprint(study: Study, stage: str) -> str:
    return digest([study_hash(study, stage), code_hash(stage)])


def study_hash(study: Study, stage: str) -> str:
    """Of the validated study, so that comments, layout and the form of its tables do not count."""
    ignored = set(_SECTIONS_IGNORED.get(stage, ()))
    if any(path.startswith("yard.") for path in _paths(study)):
        ignored.discard("yard")
    if stage == "sensitivity" and study.sensitivity and study.sensitivity.about == "given":
        ignored |= {"sweep", "search"}
    content = study.model_dump(mode="json", exclude_unset=True, exclude=ignored)
    if stage == "search":
        (content.get("search") or {}).pop("finalists", None)
    # A choice of 2.0 is saved as 2, and the jobs' copy of the study must have the same hash.
    return digest(json.loads(json.dumps(content), parse_float=_whole_or_real))


@cache
def code_hash(stage: str) -> str:
    """Of the code that the stage runs, and of the libraries that decide its numbers."""
    libraries = ["shaftline", "numpy", "scipy"]
    libraries += [] if stage in ("baseline", "sweep") else ["optuna", "highspy"]
    source = source_hash(*_SOURCES[stage], without=_SOURCES_IGNORED.get(stage, _UNUSED))
    return digest([source, *map(version, libraries)])


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _whole_or_real(text: str) -> int | float:
    number = float(text)
    return int(number) if number.is_integer() else number


def _paths(study: Study) -> list[str]:
    """Every path into the study that is varied or recorded."""
    paths = [*study.variables, *study.tolerances, *(each.response for each in study.objectives)]
    if study.sweep is not None:
        paths += study.sweep.responses
    if study.sensitivity is not None:
        paths += [*study.sensitivity.variables, *study.sensitivity.responses]
    return paths
