"""The finalists solved again with the higher models, and where those overturn the linear one."""

from collections.abc import Iterator, Sequence
from operator import attrgetter

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.errors import ShaftlineError
from shaftline.core.results.verdict import judge
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.records import CheckMargin, Disagreement, ModelVerdict, Verification


def verify(finalists: Sequence[Study], mapper: Mapper = in_turn) -> Verification:
    models: tuple[Model, ...] = ("linear", "contact", "film") if finalists[0].shaft else ("linear",)
    # The slowest first, so that no worker is left with one of them at the end.
    cases = [(index, model) for model in reversed(models) for index in range(len(finalists))]
    judged = dict(zip(cases, mapper(_judged, [(finalists[i], m) for i, m in cases]), strict=True))

    def disagreements(index: int, model: Model) -> Iterator[Disagreement]:
        linear = {title: check.margin for title, check in judged[index, "linear"][1].items()}
        for title, check in judged[index, model][1].items():
            if (check.margin < 0) != (linear.get(title, 0.0) < 0):
                yield Disagreement(
                    title, check.margin, check.required, index + 1, model, linear.get(title)
                )

    ranks = range(len(finalists))
    return Verification(
        [{model: judged[index, model][0] for model in models} for index in ranks],
        [each for index in ranks for model in models for each in disagreements(index, model)],
    )


def _judged(case: tuple[Study, Model]) -> tuple[ModelVerdict, dict[str, CheckMargin]]:
    """The verdict, and each check by its title."""
    batch = Batch(case[0])
    try:
        found = [CheckMargin(c.title, c.margin, c.required) for c in judge(batch, case[1]).checks]
    except (ShaftlineError, ArithmeticError, np.linalg.LinAlgError) as error:
        return ModelVerdict(error=str(error)), {}
    checks: dict[str, CheckMargin] = {}
    for check in sorted(found, key=attrgetter("margin")):
        checks.setdefault(check.title, check)
    failing = [check for check in checks.values() if check.margin < 0]
    margin, title = next(((c.margin, c.title) for c in checks.values() if c.required), (None, None))
    return ModelVerdict((margin or 0) >= 0, margin, title, failing, list(batch.flags)), checks
