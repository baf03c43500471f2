"""Every kind of criterion that a study may name, and those that apply if it names none."""

from collections.abc import Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, TypeAlias, Union

from pydantic import Field

from shaftline.core.criteria.criterion import Criterion
from shaftline.core.criteria.foundation.criterion import FoundationCriterion
from shaftline.core.sections.base import BaseStudy

_MODULES = (
    "bearings",
    "shaft",
    "drive",
    "couplings",
    "film",
    "whirling",
    "foundation.rules",
    "foundation.fit",
    "foundation.joint",
)
"""Each class in these that fixes `check` is a kind. Default criteria come in this order."""

KINDS: tuple[type[Criterion], ...] = tuple(
    kind
    for module in _MODULES
    for kind in vars(import_module(f"{__package__}.{module}")).values()
    if isinstance(kind, type) and issubclass(kind, Criterion) and kind.check_name()
    if kind.__module__.endswith(f".{module}")
)

if TYPE_CHECKING:
    AnyCriterion: TypeAlias = Criterion
else:
    AnyCriterion = Annotated[Union[KINDS], Field(discriminator="check")]  # noqa: UP007


def default_criteria(study: BaseStudy) -> list[Criterion]:
    return [criterion for kind in KINDS if (criterion := kind.default(study))]


def unchecked(study: BaseStudy, chosen: Iterable[Criterion]) -> dict[str, str]:
    """The usual checks on a foundation that are not applied, each with the reason."""
    made = {c.check for c in chosen if isinstance(c, FoundationCriterion) and not c.waived(study)}
    usual = (kind.usual() for kind in KINDS if issubclass(kind, FoundationCriterion))
    return {rule.check: rule.why_not(study) for rule in usual if rule and rule.check not in made}
