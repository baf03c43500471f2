"""What may vary, what is sought, and how the design space is explored."""

from typing import Any, Literal, TypeAlias

from pydantic import Field, GetJsonSchemaHandler, model_validator
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema

from shaftline.core.sections.fields import Section

Value: TypeAlias = bool | int | float | str


def is_margin(response: str) -> bool:
    return response.partition("_")[0] == "margin"


class Range(Section):
    """Either `min` and `max`, or `choices`."""

    min: float | None = None
    max: float | None = None
    step: float | None = Field(default=None, gt=0)
    """Only `min` plus whole steps. A field that holds a whole number steps by one if omitted."""
    choices: list[Value] | None = Field(default=None, min_length=1)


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
    designs: int = Field(default=4096, ge=1)
    """A grid takes every choice, step and given number of `points`, and shares what is left of
    this number among its other variables."""
    seed: int = Field(default=0, ge=0)
    responses: list[str] = []
    """More columns for the sweep's and the search's tables, named as objectives are."""


class Search(Section):
    """Optuna's trials, each with its offsets solved exactly."""

    trials: int = Field(default=100, ge=1, le=100_000)
    """Raise it and run again to go on from the trials already made."""
    seed: int = Field(default=0, ge=0)
    polish: bool | None = None
    """Whether trials move their real variables to a local optimum. If omitted they do, unless a
    criterion needs a higher model or the worst case over tolerances is sought."""
    finalists: int = Field(default=3, ge=1, le=100)
    """How many designs, the winner among them, are solved again with the higher models."""
