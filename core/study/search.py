"""What may vary, and how the design space is explored."""

from typing import Literal

from pydantic import Field

from shaftline.core.study.fields import Section


class Variable(Section):
    min: float | None = None
    max: float | None = None
    step: float | None = Field(default=None, gt=0)
    choices: list[str | float] | None = Field(default=None, min_length=1)


class Objective(Section):
    pass


class Sweep(Section):
    method: Literal["sobol", "latin_hypercube", "grid"] = "sobol"
    designs: int = Field(default=4096, ge=1)
    seed: int = Field(default=0, ge=0)


class Search(Section):
    trials: int = Field(default=100, ge=1)
    seed: int = Field(default=0, ge=0)
