"""What one run is to do, as the Snakefile and the stages are told it."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from shaftline.workflow.files import update_text

STATE = ".shaftline"
"""In an output folder: all that is not a result. Snakemake works in the run's own."""
STAGES = ("validate", "baseline", "sweep", "search", "verify", "sensitivity", "report")
COMPARE = "compare"
JOURNAL = "search.journal"
STUDY = "study.yaml"
"""In `STATE`: the study as it was when the run began, whatever is edited meanwhile."""

# Environment variables, since Snakemake would parse any text given to it as configuration.
PLANNED_BY = "SHAFTLINE_PLANNED_BY"
"""The process of `shaftline run`, which holds the lock and shows the progress."""
SNAKEMAKE = "SHAFTLINE_SNAKEMAKE"
LOCAL_CLUSTER = "SHAFTLINE_LOCAL_CLUSTER"

_FILE = "plan.json"


@dataclass(frozen=True)
class Entry:
    """One study of a run."""

    source: str
    """Its file, as the user named it."""
    fingerprints: dict[str, str]
    """Of the stages that it asks for."""


@dataclass(frozen=True)
class Plan:
    root: Path
    entries: dict[str, Entry]
    """By the name of each one's folder under `root`. A study that runs alone has none."""
    comparison: str | None
    """The fingerprint of the table of winners, where there are several."""
    workers: int
    """For the local cluster; 1 where none is needed."""
    scheduler: str | None
    wait_s: float

    def folder(self, name: str) -> Path:
        return self.root / name

    def fingerprint(self, name: str, stage: str) -> str:
        if stage == COMPARE and self.comparison is not None:
            return self.comparison
        return self.entries[name].fingerprints[stage]

    def save(self) -> None:
        content = {key: value for key, value in asdict(self).items() if key != "root"}
        update_text(self.root / STATE / _FILE, json.dumps(content))

    @classmethod
    def load(cls, state: Path) -> "Plan":
        content = json.loads((state / _FILE).read_bytes())
        entries = {name: Entry(**entry) for name, entry in content.pop("entries").items()}
        return cls(state.parent, entries, **content)


def stamp(name: str, stage: str) -> str:
    """The file by which Snakemake knows that a stage is done, from the run's `STATE`."""
    return f"done/{stage}.{name}" if name else f"done/{stage}"


def log(name: str, stage: str) -> str:
    """From the run's root."""
    return "/".join(filter(None, (name, "logs", f"{stage}.log")))
