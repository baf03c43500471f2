"""What one run is to do, as the Snakefile and the stages are told it."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

STATE = ".shaftline"
"""In an output folder: all that is not a result. Snakemake works in the run's own."""
STAGES = ("validate", "baseline", "sweep", "search", "verify", "sensitivity", "report")
COMPARE = "compare"
JOURNAL = "search.journal"
STUDY = f"{STATE}/study.yaml"
"""The study as it was when the run began, whatever is edited meanwhile."""
SHORTLIST, SWEEP_COUNTS = f"{STATE}/shortlist.parquet", f"{STATE}/sweep.json"
OUTPUTS = {
    "validate": ["given.yaml"],
    "baseline": ["baseline.json"],
    "sweep": [SHORTLIST, SWEEP_COUNTS],
    "search": ["trials.parquet"],
    "verify": ["best.yaml", "winner.json"],
    "sensitivity": ["sensitivity.parquet"],
    "report": ["report.html"],
    COMPARE: ["comparison.csv", "comparison.parquet"],
}
"""What each stage writes for every study, and its rule declares."""
PLANNED_BY = "SHAFTLINE_PLANNED_BY"
"""In the environment: the process of `shaftline run`, which holds the lock and shows progress."""


@dataclass(frozen=True)
class Plan:
    """A folder is named from `root`. A study that runs alone has the root itself, named ""."""

    root: Path
    sources: dict[str, str]
    """By folder: the study's file, as the user named it."""
    fingerprints: dict[str, dict[str, str]]
    """By folder: those of the stages that are asked for there."""
    workers: int
    """For the local cluster; 1 where none is needed."""
    scheduler: str | None
    wait_s: float

    @property
    def jobs(self) -> list[tuple[str, str]]:
        """The folder and the stage of each, in an order in which they can run."""
        return [(name, stage) for name, asked in self.fingerprints.items() for stage in asked]

    @property
    def targets(self) -> list[str]:
        """The files that a finished run has, from `root`."""
        stages = [("", COMPARE), *((name, stage) for name in self.sources for stage in STAGES)]
        files = (file for job in self.jobs for file in self.outputs(*job))
        return [*(self.fingerprint_file(*each) for each in stages), *files]

    def is_finished(self) -> bool:
        """It need not be after a dry run, or when only some rules were asked for."""
        return all((self.root / file).exists() for file in self.targets)

    def has_winners(self) -> bool:
        """Whether every study has one that was found with today's fingerprint."""
        verified = ((name, "verify") for name in self.sources)
        files = (
            file for job in verified for file in (self.fingerprint_file(*job), *self.outputs(*job))
        )
        return all((self.root / file).exists() for file in files)

    def outputs(self, name: str, stage: str) -> list[str]:
        return [within(name, file) for file in OUTPUTS[stage] if stage in self.fingerprints[name]]

    def fingerprint_file(self, name: str, stage: str) -> str:
        """While it exists, whatever results the stage has there were made with this fingerprint."""
        fingerprint = self.fingerprints[name].get(stage, "none")[:16]
        return within(name, f"{STATE}/fingerprints/{stage}-{fingerprint}")

    def to_json(self) -> str:
        return json.dumps(asdict(self) | {"root": str(self.root)})

    @classmethod
    def from_json(cls, text: str) -> "Plan":
        content = json.loads(text)
        return cls(**content | {"root": Path(content["root"])})


def within(*parts: str) -> str:
    return "/".join(filter(None, parts))


def log(stage: str) -> str:
    return f"logs/{stage}.log"
