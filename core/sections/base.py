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
    """The version of the study file's format."""
    name: str = "Unnamed study"
    """The title of the study, in its results and its report."""
    model: Model | None = None
    """The model that judges the study wherever no other is asked for; a criterion's own `model`
    still wins. If omitted, `shaftline run` takes `film`, and everything else `linear`."""
    gravity_m_s2: Positive = 9.80665
    """The acceleration that turns masses into weights."""

    shaft: Shaft | None = None
    """The shaft's segments and material. A study needs a shaft, a foundation, or both."""
    drive: Drive | None = None
    """The rated power and speed."""
    propeller: Propeller | None = None
    """The propeller's weight, thrust and inertia."""
    loads: dict[str, Load] = {}
    """Forces and moments at points of the shaft, such as a flywheel's weight."""
    gears: dict[str, Gear] = {}
    """Gear wheels, whose tooth forces load the shaft."""
    bearings: dict[str, Bearing] = Field(default={}, max_length=MAX_BEARINGS)
    """A shaft needs at least two, anywhere along it and in any order."""
    groups: dict[str, Group] = {}
    """Rigid beds that several bearings share. Once a study has this key, it must list every group
    that a bearing names."""
    hull_flexibility: HullFlexibility | None = None
    """How the structure under the bearings yields to their reactions."""
    flanges: dict[str, Flange] = {}
    """The couplings, which the yard opens and which may be flexible."""
    yard: Yard | None = None
    """How the line is installed and measured."""
    foundation: Foundation | None = None
    """The machine's chocks and holding-down bolts."""

    liners: dict[str, Liner] = {}
    """Your own liners, and changes to those of the catalogue."""
    lubricants: dict[str, Lubricant] = {}
    """Your own lubricants, and changes to those of the catalogue."""
    resins: dict[str, Resin] = {}
    """Your own chocking resins, and changes to those of the catalogue."""

    conditions: dict[str, Condition] = Field(
        default={"rest": Condition()}, min_length=1, max_length=MAX_CONDITIONS
    )
    """The states of the ship in which the line is solved. If omitted there is one, called
    `rest`."""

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
