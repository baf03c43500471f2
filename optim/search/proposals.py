"""Which designs to try next. A round depends only on the seed and on the rounds before it."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, islice, product, zip_longest
from typing import TypeAlias

import numpy as np
import optuna
from optuna.trial import TrialState

from shaftline.core.sections.search import Search, Value
from shaftline.core.study import Study
from shaftline.optim.objectives import family_leaders, ranked, row_passes
from shaftline.optim.search.offset_objectives import SHARE, OffsetObjectives
from shaftline.optim.search.records import Record, directions, distributions, to_optuna
from shaftline.optim.search.restarts import STARTS, STARTS_WHILE_NONE_PASSES
from shaftline.optim.search.trial import (
    LocalSearch,
    Origin,
    Proposal,
    in_higher_model,
    polishing,
    trial_kinds,
)
from shaftline.optim.space import (
    Axis,
    Design,
    Space,
    Table,
    given_design,
    rows_of,
    space_of,
    table_of,
)

_LEAST_ROUND, _GREATEST_ROUND = 8, 64
_MOST_STARTS = 16
_LEADERS = 4
_STRIDES = (1, 2, 4, 6, 8, 16)
"""Steps from a whole number to its neighbours. The nearest may be unsolvable: bolts go in pairs."""
_REPEATS_A_ROUND = 8
_RANDOM_DRAWS = 64

_Idea: TypeAlias = tuple[Design, Origin]


def round_at(study: Study, trial: int) -> range:
    """The trials that are proposed together with this one. They never depend on the workers."""
    first, asked = 0, (study.search or Search()).batch_size
    while True:
        size = asked or min(max(first // 4, _LEAST_ROUND), _GREATEST_ROUND)
        if trial < first + size:
            return range(first, first + size)
        first += size


class Proposer:
    """First the starts; then neighbours of the best design, and what Optuna's TPE suggests."""

    def __init__(
        self, study: Study, sought: OffsetObjectives, sweep: Table | None, seed: int
    ) -> None:
        self.study, self.sought, self.seed = study, sought, seed
        chosen = [axis for axis in space_of(study).axes.values() if axis.path not in sought.offsets]
        self.space = Space({axis.path: axis for axis in (*chosen, *sought.settings)})
        self.records: list[Record] = []
        self._polishing = polishing(study, sought)
        self._tried: set[Hashable] = set()
        self._polished: set[Hashable] = set()
        self._history = optuna.create_study(directions=directions(study))
        self.starts = list(islice(_new(self._starts(sweep), set()), _MOST_STARTS))

    def learn(self, record: Record) -> None:
        self.records.append(record)
        self._history.add_trial(to_optuna(self.study, self.space, record))
        values, polish = record.proposal.values, record.proposal.polish
        self._tried |= {_key(values), _key(record.reached(self.space))}
        if polish is not None and not polish.anchored and record.row["error"] is None:
            self._polished.add((self._family(values), polish.lead))

    def next_round(self) -> list[Proposal]:
        """Fewer than a whole round only when every design has been tried."""
        numbers = round_at(self.study, len(self.records))
        rng, size = np.random.default_rng([self.seed, numbers.start]), len(numbers)
        tried, polished = set(self._tried), set(self._polished)
        ideas = chain(
            _new(self.starts, tried),
            islice(_new(self._neighbours(), tried), (size + 1) // 2),
            _new(self._suggestions(rng, size), tried),
            _new(self._any_design(rng), tried),
        )
        proposals = [
            Proposal(values, origin, self._polish(number, values, origin, polished))
            for number, (values, origin) in zip(numbers, ideas, strict=False)
        ]
        # Running, they kept this round's suggestions apart. Failed, the sampler ignores them.
        for asked in self._history.get_trials(deepcopy=False, states=[TrialState.RUNNING]):
            self._history.tell(asked.number, state=TrialState.FAIL)
        return proposals

    def _starts(self, sweep: Table | None) -> Iterator[_Idea]:
        found: list[tuple[Design, Origin]] = []
        if sweep is not None:
            rows, order = rows_of(sweep), ranked(self.study, sweep)
            picked = [rows[i] for i in (*family_leaders(self.study, sweep, order), *order)]
            found = [(self.space.design(row), "sweep") for row in picked if row["error"] is None]
        if (given := given_design(self.study)) is not None:
            found.insert(1, (self.space.design(given), "given"))
        for index, (values, origin) in enumerate(found):
            yield values | self.sought.leading, origin
            if index == 0 and self.sought.traded:
                yield (
                    values | self.sought.leading | {SHARE: float(not self.sought.margin_first)},
                    origin,
                )

    def _neighbours(self) -> Iterator[_Idea]:
        """The best design so far with one choice, or one whole number, changed; and in turn with
        those, the best of other choices with a whole number changed, since a thicker bolt only
        pays once there are fewer."""
        if not self.records:
            return
        table = table_of([record.row for record in self.records], trial_kinds(self.study))
        leaders = family_leaders(self.study, table, ranked(self.study, table))[:_LEADERS]
        walks = [self._around(self.records[row], row == leaders[0]) for row in leaders]
        for values in filter(None, chain.from_iterable(zip_longest(*walks))):
            yield values, "neighbour"

    def _around(self, record: Record, choices_too: bool) -> Iterator[Design]:
        here = record.reached(self.space) | self.sought.leading
        middle = rows_of({p: a.at(np.array([0.5])) for p, a in self.space.axes.items()})[0]
        axes = [self.space.axes[path] for path in here if path in self.study.variables]
        for stride, axis in product(_STRIDES, [a for a in axes if choices_too or not a.choices]):
            for other in _beside(axis, here[axis.path], stride):
                values = self.space.design(middle | here | {axis.path: other})
                if (self._family(values), 0) not in self._polished:
                    yield values

    def _suggestions(self, rng: np.random.Generator, count: int) -> Iterator[_Idea]:
        self._history.sampler = optuna.samplers.TPESampler(
            seed=int(rng.integers(2**32)),
            n_startup_trials=2 * _LEAST_ROUND,
            multivariate=len(self._history.directions) == 1,
            constant_liar=True,
        )
        for _ in range(count + _REPEATS_A_ROUND):
            asked = self._history.ask(distributions(self.space.axes)).params
            on_steps = {p: a.nearest(asked[p]) for p, a in self.space.axes.items() if a.real}
            yield self.space.design(asked | on_steps), "sampler"

    def _any_design(self, rng: np.random.Generator) -> Iterator[_Idea]:
        """For when the sampler repeats itself: random designs, and at last every one in turn."""
        axes = self.space.axes
        drawn = rows_of(self.space.at(rng.random((len(axes), _RANDOM_DRAWS))))
        yield from ((self.space.design(row), "sampler") for row in drawn)
        levels = [
            a.spread(a.levels) if a.levels else a.at(rng.random(_LEAST_ROUND))
            for a in axes.values()
        ]
        for values in product(*levels):
            yield self.space.design(dict(zip(axes, values, strict=True))), "sampler"

    def _polish(
        self, number: int, values: Design, origin: Origin, polished: set[Hashable]
    ) -> LocalSearch | None:
        """Each combination of choices and whole numbers is polished towards each objective once.

        Later trials of it are moved onto the Pareto front. With one objective they would mostly
        end where the first did, so only one a round looks for another optimum.
        """
        if not self._polishing:
            return None
        count = len(self._history.directions)
        if count == 1 or number % 2 == 0 or origin == "neighbour":
            for lead in range(count):
                if (end := (self._family(values), lead)) not in polished:
                    polished.add(end)
                    return LocalSearch(lead)
        if count > 1:
            return LocalSearch(number // 2 % count, anchored=True)
        if in_higher_model(self.study):
            failing = self.records and not any(row_passes(each.row) for each in self.records)
            if number < (STARTS_WHILE_NONE_PASSES if failing else STARTS):
                return LocalSearch()
        return LocalSearch() if number == round_at(self.study, number)[-1] else None

    def _family(self, values: Design) -> Hashable:
        """Its choices and whole numbers, which no polish changes."""
        fixed = [p for p in values if p in self.study.variables and not self.space.axes[p].real]
        return _key({path: values[path] for path in fixed})


def _new(ideas: Iterable[_Idea], tried: set[Hashable]) -> Iterator[_Idea]:
    for values, origin in ideas:
        if (key := _key(values)) not in tried:
            tried.add(key)
            yield values, origin


def _key(values: Design) -> Hashable:
    return frozenset(values.items())


def _beside(axis: Axis, value: Value, stride: int) -> list[Value]:
    if axis.kind == "int" and axis.step is not None:
        return [axis.nearest(float(value) + way * stride * axis.step) for way in (-1, 1)]
    return list(axis.choices)
