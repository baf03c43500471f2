"""What every section of a study is made of."""

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from shaftline.core.arrays import Real
from shaftline.core.errors import Keys, Problem
from shaftline.core.spelling import nearest

Model: TypeAlias = Literal["linear", "contact", "film"]

# A file gives one number for a field; in a batch the field may hold one a design.
if TYPE_CHECKING:
    Number: TypeAlias = Real
    Positive: TypeAlias = Real
    NonNegative: TypeAlias = Real
    Fraction: TypeAlias = Real
    PositiveFraction: TypeAlias = Real
    ProperFraction: TypeAlias = Real
    Inclination: TypeAlias = Real
else:
    Number = float
    Positive = Annotated[float, Field(gt=0)]
    NonNegative = Annotated[float, Field(ge=0)]
    Fraction = Annotated[float, Field(ge=0, le=1)]
    PositiveFraction = Annotated[float, Field(gt=0, le=1)]
    ProperFraction = Annotated[float, Field(ge=0, lt=1)]
    Inclination = Annotated[float, Field(ge=-45, le=45)]


class Section(BaseModel):
    """Validation here is of single fields. What relates fields is a `Problem` (see
    `consistency`), so that it is also checked for each design of a batch."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    open_mappings: ClassVar[frozenset[str]] = frozenset()
    """Mappings in which a path may name an entry that the file leaves out."""
    symmetric: ClassVar[frozenset[str]] = frozenset()
    """Matrices in which a path sets an entry and its mirror image."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the nearest that is."""
    names = list(known)
    if meant := nearest(name, names, cutoff=0.6):
        return f"there is no {kind} '{name}'; did you mean '{meant}'?"
    if not names:
        return f"there is no {kind} '{name}'; define it first"
    return f"there is no {kind} '{name}'; choose from {', '.join(names)}"


def unknown_names(
    keys: Keys, kind: str, names: str | Collection[str] | None, known: Collection[str]
) -> Iterator[Problem]:
    """Of the name, the list of names or the mapping by name that stands at `keys`."""
    for index, name in enumerate([names] if isinstance(names, str) else names or ()):
        if name not in known:
            at = () if isinstance(names, str) else (name if isinstance(names, dict) else index,)
            yield Problem((*keys, *at), unknown(kind, name, known))
