"""Why a path that leads to a field still cannot be a variable or have a tolerance."""

from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.foundation.materials import RESINS
from shaftline.core.sections.conditions import TwoPlanes, lineage
from shaftline.core.sections.fields import unknown
from shaftline.core.sections.paths import Slot
from shaftline.core.study import Study


def path_fault(study: Study, slot: Slot) -> str | None:
    return _unknown_entry(study, slot) or _inherited_pair(study, slot)


def _unknown_entry(study: Study, slot: Slot) -> str | None:
    """A path may name an entry that the file leaves out, so a misspelling would make a new one."""
    supports = study.bearings_and_groups()
    match slot.keys:
        case ("liners", name, *_):
            kind, known = "liner", LINERS.names(study.liners)
        case ("lubricants", name, *_):
            kind, known = "lubricant", LUBRICANTS.names(study.lubricants)
        case ("resins", name, *_):
            kind, known = "resin", RESINS.names(study.resins)
        case ("groups", name, *_):
            kind, known = "group", [n for n in supports if n not in study.bearings]
        case ("conditions", _, "rise_mm" | "side_shift_mm", name):
            kind, known = "bearing or group", supports
        case ("conditions", _, "wear_mm", name):
            kind, known = "bearing", list(study.bearings)
        case _:
            return None
    return None if name in known else unknown(kind, str(name), known)


def _inherited_pair(study: Study, slot: Slot) -> str | None:
    """Setting one of (up, starboard) would replace the whole pair that a condition inherits."""
    if slot.keys[0] != "conditions":
        return None
    name, key = map(str, slot.keys[1:3])
    chain = lineage(study.conditions, name)
    owners = (c for c in chain if isinstance(getattr(study.conditions[c], key), TwoPlanes))
    if (owner := next(owners, name)) == name:
        return None
    return f"'{name}' inherits {key} from '{owner}'; name it there, or write it out in '{name}'"
