"""The sections of a study that describe the ship."""

from typing import ClassVar, Literal

from pydantic import Field

from shaftline.core.sections.bearings import MAX_BEARINGS, Bearing, Group
from shaftline.core.sections.conditions import MAX_CONDITIONS, Condition, Operation, operation
from shaftline.core.sections.fields import Model, Positive, Section
from shaftline.core.sections.foundation import Foundation, Resin
from shaftline.core.sections.hull import HullFlexibility
from shaftline.core.sections.liners import Liner, Lubricant
from shaftline.core.sections.shaft import Drive, Gear, Load, Propeller, Shaft
from shaftline.core.sections.yard import Flange, Yard


class BaseStudy(Section):
    """All that the mechanics need. `Study` adds the criteria and what is to be searched."""

    open_mappings: ClassVar[frozenset[str]] = frozenset(
        {"groups", "liners", "lubricants", "resins"}
    )

    format: Literal[1]
    name: str = "Unnamed study"
    model: Model | None = None
    """The model that judges the study wherever no other is asked for; a criterion's own `model`
    still wins. If omitted, `shaftline run` takes `film`, and everything else `linear`."""
    gravity_m_s2: Positive = 9.80665

    shaft: Shaft | None = None
    drive: Drive | None = None
    propeller: Propeller | None = None
    loads: dict[str, Load] = {}
    gears: dict[str, Gear] = {}
    bearings: dict[str, Bearing] = Field(default={}, max_length=MAX_BEARINGS)
    groups: dict[str, Group] = {}
    hull_flexibility: HullFlexibility | None = None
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

    def deciding_model(self, asked: Model | None = None) -> Model:
        """The model that was asked for, or else the study's own, or else the linear one."""
        return asked or self.model or "linear"

    def operation(self, condition: str) -> Operation:
        return operation(self.conditions, condition)

    def conditions_when(self, *, running: bool) -> list[str]:
        """Those in which the shaft turns, or those in which it stands."""
        return [name for name in self.conditions if self.operation(name).running == running]

    def yard_condition(self) -> str:
        """In which the line is installed: the yard's own, or else the first at rest."""
        named = self.yard and self.yard.condition
        return named or (self.conditions_when(running=False) or list(self.conditions))[0]

    def members(self, *names: str) -> list[str]:
        """The bearings of these names, and those in the groups of these names."""
        found = (key for n in names for key, b in self.bearings.items() if n in (key, b.group))
        return list(dict.fromkeys(found))

    def bearings_and_groups(self) -> list[str]:
        """The names of all bearings and groups."""
        groups = (bearing.group for bearing in self.bearings.values() if bearing.group is not None)
        return list(dict.fromkeys([*self.bearings, *groups]))
