"""Placeholder."""

from shaftline.core.criteria.criterion import Criterion

KINDS: tuple[type[Criterion], ...] = ()


def defaults(study: object) -> list[Criterion]:
    return []
