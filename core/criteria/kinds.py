"""Every kind of criterion that a study may name."""

from typing import TYPE_CHECKING, Annotated, TypeAlias, Union

from pydantic import Field

from shaftline.core.criteria import bearings, couplings, drive, film, foundation, shaft
from shaftline.core.criteria.criterion import Criterion

KINDS: tuple[type[Criterion], ...] = (
    *bearings.KINDS,
    *shaft.KINDS,
    *drive.KINDS,
    *couplings.KINDS,
    *film.KINDS,
    *foundation.KINDS,
)

if TYPE_CHECKING:
    AnyCriterion: TypeAlias = Criterion
else:
    AnyCriterion = Annotated[Union[KINDS], Field(discriminator="check")]  # noqa: UP007
