"""The contents of winner.json."""

from dataclasses import asdict
from typing import Any

from shaftline.core.study import Study
from shaftline.optim.explanation.explain import explain
from shaftline.optim.mapping import Mapper
from shaftline.optim.verification import verify
from shaftline.optim.winner import Candidate, Outcome
from shaftline.workflow.files import FORMAT


def winner_record(study: Study, outcome: Outcome, mapper: Mapper) -> dict[str, Any]:
    winner = outcome.winner
    verified = verify([finalist.study for finalist in outcome.finalists], mapper)
    verdicts, disagreements = asdict(verified).values()
    linear = {key: value for key, value in verdicts[0]["linear"].items() if key != "error"}
    finalists = [
        {"rank": rank, **_described(finalist), "models": models}
        for rank, (finalist, models) in enumerate(zip(outcome.finalists, verdicts, strict=True), 1)
    ]
    return {
        "format": FORMAT,
        "name": study.name,
        **linear,
        "note": outcome.note,
        **_described(winner),
        "objectives": [o.response for o in study.objectives if o.response in winner.scores],
        "offsets": asdict(explain(study, winner.values, mapper)),
        "finalists": finalists,
        "disagreements": disagreements,
    }


def _described(candidate: Candidate) -> dict[str, Any]:
    return {key: getattr(candidate, key) for key in ("source", "design", "values", "scores")}
