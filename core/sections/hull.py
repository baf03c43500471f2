"""The hull under the bearings: how it bends, and how it yields to their reactions."""

from typing import ClassVar

from pydantic import Field

from shaftline.core.sections.bearings import MAX_BEARINGS
from shaftline.core.sections.fields import NonNegative, Number, Section

MAX_HULL_POINTS = 5000


class HullPoint(Section):
    """A point of the hull's deflection curve, along the shaft's axis."""

    x_mm: Number
    """Its position along the shaft, or along the ship if the condition has a `hull_origin_mm`."""
    rise_mm: Number
    """How far the hull has risen there, from its shape when the offsets were set."""
    side_shift_mm: Number = 0
    """How far it has moved to starboard."""


class HullFlexibility(Section):
    """How the structure under the bearings yields. It adds to their own springs."""

    symmetric: ClassVar[frozenset[str]] = frozenset({"mm_per_kN"})

    bearings: list[str] = Field(min_length=1, max_length=MAX_BEARINGS)
    """The bearings of the matrix's rows and columns, in their order."""
    mm_per_kN: list[list[Number]] = Field(min_length=1, max_length=MAX_BEARINGS)
    """How far each bearing (row) sinks under each one's vertical reaction (column). It must be
    symmetric and positive semi-definite. A path to one entry sets its mirror image too."""
    factor: NonNegative = 1
    """Scales the whole matrix, for a variable or a tolerance."""
