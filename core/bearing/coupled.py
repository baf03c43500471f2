"""Placeholder."""

from shaftline.core.batch import Batch
from shaftline.core.shaft.state import ShaftState


def solve_contact(batch: Batch, condition: str) -> ShaftState:
    raise NotImplementedError


def solve_film(batch: Batch, condition: str) -> ShaftState:
    raise NotImplementedError
