"""Placeholder."""

from collections.abc import Iterator

from shaftline.core.errors import Problem
from shaftline.core.study.study import Study


def problems(study: Study) -> Iterator[Problem]:
    yield from ()
