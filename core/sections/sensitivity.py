"""How margins and responses depend on the fields of a study."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.fields import Model, Section
from shaftline.core.sections.search import Range


class Factor(Range):
    """`min` and `max`, or `choices`, or `plus_minus`."""

    plus_minus: float | None = Field(default=None, gt=0)
    """This far either side of the field's value in the design that is studied."""


class Sensitivity(Section):
    """One-at-a-time curves, two-variable maps and Sobol indices."""

    about: Literal["winner", "given"] = "winner"
    """The design that holds whatever is not being varied."""
    variables: dict[str, Factor] = {}
    """By dotted path; the study's own `variables` if omitted."""
    responses: list[str] = Field(default=["margin"], min_length=1)
    """Named as objectives are. Margins here are of the design as drawn, without tolerances."""
    model: Model = "linear"
    """The model that solves the variations, whichever judges the study. The contact and film
    models take at most 100,000 designs in all."""
    points: int = Field(default=41, ge=2, le=1001)
    """Along each curve, and along each side of a map."""
    maps: list[tuple[str, str]] | None = None
    """Pairs of these variables; if omitted, the two that move the first response most. An empty
    list leaves the maps out."""
    samples: int = Field(default=1024, ge=0, le=2**18)
    """Base samples for Sobol indices, a power of two; 0 leaves the indices out. Each takes two
    designs more than there are variables."""
    confidence: float = Field(default=0.95, gt=0, lt=1)
    """Of the intervals on the indices."""
    seed: int = Field(default=0, ge=0)
    """Of the Sobol sequence and of the bootstrap."""
