"""What may vary, what is sought, and how the design space is explored."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from pydantic import Field, GetJsonSchemaHandler, model_validator
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from shaftline.core.sections.fields import Model, Section

Value: TypeAlias = bool | int | float | str


def is_margin(response: str) -> bool:
    return response.partition("_")[0] == "margin"


class Range(Section):
    """Either `min` and `max`, or `choices`."""

    min: float | None = None
    """The least value."""
    max: float | None = None
    """The greatest value."""
    step: float | None = Field(default=None, gt=0)
    """Only `min` plus whole steps. A field that holds a whole number steps by one if omitted."""
    choices: list[Value] | None = Field(default=None, min_length=1)
    """Names or numbers to choose from, in place of a range."""


class Variable(Range):
    """A field that the sweep and the search may change."""

    when: dict[str, Value | list[Value]] = {}
    """It varies only where each of these other variables takes this choice, or one of these
    choices. Elsewhere the field stays as the study gives it."""
    points: int | None = Field(default=None, ge=1)
    """How many values it takes in a grid sweep."""

    @property
    def applies_to(self) -> dict[str, list[Value]]:
        return {path: v if isinstance(v, list) else [v] for path, v in self.when.items()}


class Objective(Section):
    """What the search improves among feasible designs. A response's name alone will do."""

    response: str
    """`margin`, `margin_LABEL`, `value_LABEL`, a total such as `friction_loss_kW`, a path into
    the result of `solve`, or a field of the study."""
    goal: Literal["min", "max"] | None = None
    """If omitted, `max` for a margin and `min` for anything else."""

    @property
    def maximised(self) -> bool:
        return is_margin(self.response) if self.goal is None else self.goal == "max"

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return {"response": given} if isinstance(given, str) else given

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core_schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        schema = handler(core_schema)
        handler.resolve_ref_schema(schema)["type"] = ["string", "object"]
        return schema


class Sweep(Section):
    """Many designs spread over the variables' ranges, each scored as it stands."""

    method: Literal["sobol", "latin_hypercube", "grid"] = "sobol"
    """How the designs are spread. A power of two keeps a Sobol sample balanced."""
    designs: int = Field(default=4096, ge=1)
    """A grid takes every choice, step and given number of `points`, and shares what is left of
    this number among its other variables."""
    seed: int = Field(default=0, ge=0)
    """The seed of the sample. A grid has no use for it."""
    responses: list[str] = []
    """More columns for the sweep's and the search's tables, named as objectives are."""
    model: Model | None = None
    """The model that scores the sweep; `linear` if omitted. In a study that a higher model judges,
    a linear sweep only screens: it leaves out the checks that the linear model cannot make."""


class Search(Section):
    """Optuna's trials, each optimised locally, and how the winner is picked among the best."""

    trials: int = Field(default=100, ge=1, le=100_000)
    """Raise it and run again to go on from the trials already made. The search stops sooner when
    every design has been tried."""
    seed: int = Field(default=0, ge=0)
    """The seed of Optuna's sampler and of the further starts."""
    polish: bool | None = None
    """Whether trials move all their real variables to a local optimum, and not only the offsets.
    If omitted they do, except in a linear study that has a criterion in a higher model or seeks
    the worst case over tolerances."""
    finalists: int = Field(default=3, ge=1, le=100)
    """How many designs, the winner among them, are solved again with the higher models."""
    batch_size: int | None = Field(default=None, ge=1, le=1024)
    """How many trials are proposed together, and so how many workers can be busy. Results depend
    on it, and never on the workers. If omitted 8, rising with a quarter of the trials made
    to 64."""
    margin_tie: float | None = Field(default=None, ge=0, le=1)
    """Margins this close to the best count as equal, but a design that passes always beats one
    that fails. 0 asks for the exact optimum. If omitted, 0.01 in `shaftline run` and 0 in
    `shaftline.optimise`."""
    window_mm: float | None = Field(default=None, ge=0, le=100)
    """The play wanted on either side of each offset, with 1 mrad counted as 1 mm. If omitted, 0.1
    in `shaftline run`; none is sought in `shaftline.optimise`, or where `margin_tie` is 0."""


@dataclass(frozen=True)
class Buildability:
    """Of the designs within `margin_tie` of the best, the winner has `window_mm` of play, or as
    much as there is, and then the least move from the study's own values."""

    margin_tie: float = 0.0
    window_mm: float = 0.0

    @property
    def wanted(self) -> bool:
        return bool(self.margin_tie or self.window_mm)

    def overridden(self, search: Search | None) -> "Buildability":
        """With what the study gives in place of these defaults."""
        search = search or Search()
        tie = self.margin_tie if search.margin_tie is None else search.margin_tie
        window = self.window_mm if tie else 0.0
        return Buildability(tie, window if search.window_mm is None else search.window_mm)


EXACT = Buildability()
RUN = Buildability(margin_tie=0.01, window_mm=0.1)
"""The defaults of `shaftline run`. Both are assumed."""
