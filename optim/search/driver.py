"""The one process that owns a search: it proposes trials, hands them out and stores them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import optuna

from shaftline.core.sections.search import Search
from shaftline.core.study import Study
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.search.offset_objectives import offset_objectives
from shaftline.optim.search.proposals import Proposer, round_at
from shaftline.optim.search.records import Record, from_optuna, to_optuna
from shaftline.optim.search.storage import open_storage, search_name
from shaftline.optim.search.trial import Proposal, Row, make_trial, trial_kinds
from shaftline.optim.space import Table, table_of


def search(
    study: Study,
    storage: Path | None = None,
    *,
    sweep: Table | None = None,
    mapper: Mapper = in_turn,
    progress: Callable[[int, int], None] = lambda done, total: None,
    code: str = "",
) -> Table:
    """The table of trials, going on from those that `storage` holds of this same search.

    `sweep` is the sweep's shortlist, and `code` anything that changes when the solver does. There
    are fewer trials than asked for when the space has no more designs.
    """
    settings, kinds = study.search or Search(), trial_kinds(study)
    with _quiet_optuna():
        sought = offset_objectives(study)
        proposer = Proposer(study, sought, sweep, settings.seed)
        name = search_name(study, [values for values, _ in proposer.starts], code)
        stored_search = open_storage(storage, study, name)
        stored = (
            from_optuna(trial, list(kinds)) for trial in stored_search.get_trials(deepcopy=False)
        )
        records = [record for record in stored if record is not None][: settings.trials]
        while len(records) < settings.trials:
            progress(len(records), settings.trials)
            # A round that was cut short is proposed again from what was known when it began.
            begun = round_at(study, len(records)).start
            for record in records[len(proposer.records) : begun]:
                proposer.learn(record)
            proposals = proposer.next_round()[len(records) - begun : settings.trials - begun]
            if not proposals:
                break
            rows = _made(partial(make_trial, study, sought), proposals, mapper)
            for proposal, row in zip(proposals, rows, strict=True):
                record = Record(proposal, {"design": len(records), **row})
                stored_search.add_trial(to_optuna(study, proposer.space, record))
                records.append(record)
    progress(len(records), len(records))
    return table_of([record.row for record in records], kinds)


def _made(make: Callable[[Proposal], Row], proposals: list[Proposal], mapper: Mapper) -> list[Row]:
    """Polished trials take longest, so they are handed out first and no worker waits for one."""
    order = sorted(range(len(proposals)), key=lambda index: proposals[index].polish is None)
    rows = dict(zip(order, mapper(make, [proposals[index] for index in order]), strict=True))
    return [rows[index] for index in range(len(proposals))]


@contextmanager
def _quiet_optuna() -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(level)
