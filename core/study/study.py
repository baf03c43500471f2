"""A whole study: a shaft line, a foundation, or both."""

from typing import ClassVar, Literal

from pydantic import Field

from shaftline.core.criteria.kinds import AnyCriterion
from shaftline.core.study.bearings import MAX_BEARINGS, Bearing, Group
from shaftline.core.study.conditions import MAX_CONDITIONS, Condition, Operation, operation
from shaftline.core.study.fields import Positive, Section
from shaftline.core.study.foundation import Foundation, Resin
from shaftline.core.study.liners import Liner, Lubricant
from shaftline.core.study.search import Objective, Search, Sweep, Variable
from shaftline.core.study.sensitivity import Sensitivity
from shaftline.core.study.shaft import Drive, Gear, Load, Propeller, Shaft
from shaftline.core.study.tolerances import Robustness, Tolerance
from shaftline.core.study.yard import Flange, Yard


class Study(Section):
    open_mappings: ClassVar[frozenset[str]] = frozenset(
        {"groups", "liners", "lubricants", "resins"}
    )

    format: Literal[1]
    name: str = "Unnamed study"
    gravity_m_s2: Positive = 9.80665

    shaft: Shaft | None = None
    drive: Drive | None = None
    propeller: Propeller | None = None
    loads: dict[str, Load] = {}
    gears: dict[str, Gear] = {}
    bearings: dict[str, Bearing] = Field(default={}, max_length=MAX_BEARINGS)
    groups: dict[str, Group] = {}
    flanges: dict[str, Flange] = {}
    yard: Yard | None = None
    foundation: Foundation | None = None

    liners: dict[str, Liner] = {}
    """The user's own, and changes to those of the catalogue."""
    lubricants: dict[str, Lubricant] = {}
    resins: dict[str, Resin] = {}

    conditions: dict[str, Condition] = Field(
        default={"rest": Condition()}, min_length=1, max_length=MAX_CONDITIONS
    )
    criteria: list[AnyCriterion] | None = None
    """Exactly the checks applied; a default set if omitted."""

    variables: dict[str, Variable] = {}
    """By dotted path into this study."""
    objectives: list[Objective] = []
    tolerances: dict[str, Tolerance] = {}
    """By dotted path into this study."""
    robustness: Robustness | None = None
    sweep: Sweep | None = None
    search: Search | None = None
    sensitivity: Sensitivity | None = None

    def operation(self, condition: str) -> Operation:
        return operation(self.conditions, condition)

    def members(self, name: str) -> list[str]:
        """The bearing of this name, or the bearings of the group of this name."""
        return [key for key, bearing in self.bearings.items() if name in (key, bearing.group)]

    def seats(self) -> list[str]:
        """The names of all bearings and groups."""
        groups = (bearing.group for bearing in self.bearings.values() if bearing.group is not None)
        return list(dict.fromkeys([*self.bearings, *groups]))
