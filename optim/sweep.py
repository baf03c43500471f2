"""A sweep in chunks, and the little that need be kept of each once it is stored."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shaftline.core.errors import InputError
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.study import Study, screens, sweep_model
from shaftline.optim.batches import MOST_COUPLED
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.objectives import column_kinds, responses_of, shortlist
from shaftline.optim.records import Counts
from shaftline.optim.sampling import sweep_designs, sweep_size
from shaftline.optim.scoring import score
from shaftline.optim.space import Table, space_of, table_of

MOST_DESIGNS = 100_000_000
MOST_COUPLED_DESIGNS = 100_000
"""In the contact and film models, where a design takes thousands of times as long."""

_FEWEST_CHUNKS = 16
_SMALLEST_CHUNK, _LARGEST_CHUNK = 1024, 65_536
_SMALLEST_COUPLED_CHUNK = 16
_WORK_IN_A_CHUNK = 2**26
_DESIGNS_A_BATCH, _MOST_BATCHES = 64, 4096
_MOST_REASONS = 20
_LARGE_BLOCK = 32_000_000


def is_coupled(study: Study) -> bool:
    """Whether its sweep solves the contact or the film model."""
    model = sweep_model(study)
    return model != "linear" or needs_higher_model(study, model, screening=screens(study))


def chunks_of(study: Study) -> list[range]:
    """The design numbers of each chunk. They depend on the study alone, never on the workers."""
    size = sweep_size(study)
    step = _chunk_size(study, size)
    return [range(start, min(start + step, size)) for start in range(0, size, step)]


def score_chunk(study: Study, chunk: range) -> Table:
    # Once it has freed a block this large, glibc keeps the batches' memory between them. Taking
    # it from the system afresh each time would cost a fifth of the sweep.
    np.empty(_LARGE_BLOCK, dtype=np.uint8)
    designs = sweep_designs(study, chunk.start, chunk.stop)
    scores = score(
        study,
        designs,
        model=sweep_model(study),
        responses=responses_of(study),
        screening=screens(study),
    )
    return {"design": np.arange(chunk.start, chunk.stop), **designs, **scores}


def sweep_table(study: Study, mapper: Mapper = in_turn) -> Table:
    """The whole sweep in memory."""
    check_size(study)
    parts = mapper(partial(score_chunk, study), chunks_of(study))
    return joined(parts) if parts else table_of([], column_kinds(study))


def sweep_shortlist(study: Study, mapper: Mapper = in_turn) -> Table | None:
    """The sweep's best designs, with none of the rest kept; None if the study has no sweep."""
    check_size(study)
    summaries = mapper(partial(_summary_of, study), chunks_of(study))
    return reduce(lambda a, b: a.merged(study, b), summaries).shortlist if summaries else None


def table_bytes(study: Study) -> int:
    """About the most that the sweep takes on disk, where texts repeat and cost little."""
    kinds = column_kinds(study).values()
    return sweep_size(study) * sum(8 if kind in ("float", "int") else 1 for kind in kinds)


def check_size(study: Study) -> None:
    size, coupled = sweep_size(study), is_coupled(study)
    if size > (most := MOST_COUPLED_DESIGNS if coupled else MOST_DESIGNS):
        where = " where it or a criterion needs a higher model" if coupled else ""
        raise InputError(
            f"sweep: {size:,} designs would take about {amount(table_bytes(study))} of disk, and "
            f"the greatest sweep has {most:,}{where}; lower `sweep.designs`, or give a grid fewer "
            "points"
        )


def amount(size: int) -> str:
    """Bytes as people count them."""
    unit, name = (10**9, "GB") if size >= 10**9 else (10**6, "MB")
    tenths = (10 * size + unit // 2) // unit  # a grid's size may be beyond any float
    return f"{tenths // 10:,}.{tenths % 10} {name}"


def joined(tables: Sequence[Table]) -> Table:
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def taken(table: Table, rows: NDArray[Any]) -> Table:
    return {name: column[rows] for name, column in table.items()}


@dataclass(frozen=True)
class Tally:
    """`Counts` that can be added up, since they keep every reason."""

    designs: int
    feasible: int
    errors: Counter[str]
    warnings: Counter[str]

    @classmethod
    def of(cls, table: Table) -> "Tally":
        feasible = table["feasible"]
        errors, warnings = (_counted(table[name]) for name in ("error", "warning"))
        return cls(len(feasible), int(feasible.sum()), errors, warnings)

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.designs + other.designs,
            self.feasible + other.feasible,
            self.errors + other.errors,
            self.warnings + other.warnings,
        )

    def counts(self) -> Counts:
        errors, warnings = (
            (each.total(), _commonest(each)) for each in (self.errors, self.warnings)
        )
        return Counts(self.designs, self.feasible, *errors, *warnings)


@dataclass(frozen=True)
class Summary:
    """All that later stages need of some chunks."""

    tally: Tally
    shortlist: Table

    @classmethod
    def of(cls, study: Study, table: Table) -> "Summary":
        return cls(Tally.of(table), taken(table, shortlist(study, table)))

    def merged(self, study: Study, later: "Summary") -> "Summary":
        both = joined([self.shortlist, later.shortlist])
        return Summary(self.tally + later.tally, taken(both, shortlist(study, both)))


class Merger:
    """Merges summaries in the order of their chunks, in whatever order the workers finish them."""

    def __init__(self, study: Study) -> None:
        self.whole: Summary | None = None
        self.designs = 0
        self._study, self._next = study, 0
        self._early: dict[int, Summary] = {}

    def add(self, number: int, summary: Summary) -> None:
        self.designs += summary.tally.designs
        self._early[number] = summary
        while (due := self._early.pop(self._next, None)) is not None:
            self.whole = due if self.whole is None else self.whole.merged(self._study, due)
            self._next += 1


def _summary_of(study: Study, chunk: range) -> Summary:
    return Summary.of(study, score_chunk(study, chunk))


def _chunk_size(study: Study, size: int) -> int:
    """A second or so of work: little is lost to a kill, and little goes on handing it out."""
    if is_coupled(study):
        # Each design starts from the nearest before it in its chunk, so only the first is cold.
        return min(max(size // _FEWEST_CHUNKS, _SMALLEST_COUPLED_CHUNK), MOST_COUPLED)
    segments = 0 if study.shaft is None else len(study.shaft.segments)
    work = (segments + len(study.bearings) ** 2 + 1) * len(study.conditions)
    wanted = min(-(-size // _FEWEST_CHUNKS), _WORK_IN_A_CHUNK // work, _LARGEST_CHUNK)
    # Each combination of choices is a batch of its own in every chunk, and must fill it.
    axes = space_of(study).axes.values()
    combinations = math.prod(axis.levels or 1 for axis in axes if axis.kind != "float")
    filled = _DESIGNS_A_BATCH * combinations if combinations <= _MOST_BATCHES else 0
    largest = max(wanted, min(filled, _LARGEST_CHUNK), _SMALLEST_CHUNK)
    return math.ceil(size / math.ceil(size / largest)) if size else largest


def _counted(texts: NDArray[Any]) -> Counter[str]:
    return Counter(filter(None, texts.tolist()))


def _commonest(counts: Counter[str]) -> dict[str, int]:
    return dict(sorted(counts.items(), key=lambda each: (-each[1], each[0]))[:_MOST_REASONS])
