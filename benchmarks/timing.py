"""Clocks, and the rows that the benchmarks print."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

STUDIES = Path(__file__).parents[1] / "studies"


@dataclass(frozen=True)
class Race:
    """The seconds that each side takes for one unit of work."""

    work: str
    ours: float
    peer: str
    theirs: float
    goal: float | None
    agreement: str

    def row(self) -> list[str]:
        ratio = self.theirs / self.ours
        goal = (
            ""
            if self.goal is None
            else f"{self.goal:,g}: {'met' if ratio >= self.goal else 'MISSED'}"
        )
        times = duration(self.ours), self.peer, duration(self.theirs)
        return [self.work, *times, f"{ratio:,.0f}", goal, self.agreement]


def seconds(work: Callable[[], object], runs: int = 5, calls: int = 1) -> float:
    """Wall time of one call: the median of some runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        for _ in range(calls):
            work()
        times.append((time.perf_counter() - start) / calls)
    return median(times)


def in_turns(
    ours: Callable[[], object], theirs: Callable[[], object], runs: int = 5
) -> tuple[float, float]:
    """The same for two sides that take turns, so that both feel a machine whose speed drifts."""
    rounds = [(seconds(ours, runs=1), seconds(theirs, runs=1)) for _ in range(runs)]
    return median(pair[0] for pair in rounds), median(pair[1] for pair in rounds)


def duration(time_s: float) -> str:
    unit, name = (1, "s") if time_s >= 1 else (1e-3, "ms") if time_s >= 1e-3 else (1e-6, "us")
    return f"{time_s / unit:.3g} {name}"


def require(holds: bool, what: str) -> None:
    if not holds:
        raise SystemExit(f"The two sides disagree, so their times mean nothing: {what}")
