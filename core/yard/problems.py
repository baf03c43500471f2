"""What can be wrong with the flanges and the yard's plan, beyond single fields.

Whether a piece can stand or a jack can work depends on the design, so the calculations say that.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations

import numpy as np

from shaftline.core.errors import Keys, Problem
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import unknown
from shaftline.core.sections.yard import Yard
from shaftline.core.shaft.positions import off_shaft, shaft_length_mm
from shaftline.core.yard.plan import TURNING

_SAME_PLACE_MM = 1


def problems(study: BaseStudy) -> Iterator[Problem]:
    if study.shaft is None:
        for key in ("flanges", "yard"):
            if getattr(study, key):
                yield Problem((key,), "there is no shaft to install; add `shaft`")
        return
    length_mm = shaft_length_mm(study.shaft)
    for name, flange in study.flanges.items():
        yield Problem(
            ("flanges", name, "x_mm"),
            f"a flange joins two shafts; give a position between 0 and {length_mm:g} mm",
            (flange.x_mm < _SAME_PLACE_MM) | (flange.x_mm > length_mm - _SAME_PLACE_MM),
        )
    for (first, one), (second, other) in combinations(study.flanges.items(), 2):
        yield Problem(
            ("flanges", second, "x_mm"),
            f"it stands at the same place as '{first}'; one entry is both halves of a coupling",
            np.abs(one.x_mm - other.x_mm) < _SAME_PLACE_MM,
        )
    if study.yard is not None:
        found = (*_equipment(study, study.yard), *_stages(study, study.yard))
        yield from (problem.under("yard") for problem in found)


def _equipment(study: BaseStudy, yard: Yard) -> Iterator[Problem]:
    for section in ("temporary_supports", "hold_downs", "jacks", "gauges"):
        for name, part in getattr(yard, section).items():
            yield from off_shaft(study, (section, name, "x_mm"), part.x_mm)
    for name in yard.temporary_supports:
        if name in study.bearings_and_groups():
            message = "a bearing or group has this name; give the support another"
            yield Problem(("temporary_supports", name), message)
    for name in yard.jacks:
        if name not in study.bearings:
            yield Problem(("jacks", name), unknown("bearing", name, study.bearings))
    for name, gauge in yard.gauges.items():
        if (gauge.bridge is None) != (gauge.gauge_factor is None):
            yield Problem(("gauges", name), "give bridge and gauge_factor together")
    yield from _names(("movable",), "bearing or group", yard.movable, study.bearings_and_groups())


def _stages(study: BaseStudy, yard: Yard) -> Iterator[Problem]:
    yield from _at_rest(study, ("condition",), yard.condition)
    for name, stage in yard.stages.items():
        yield from _at_rest(study, ("stages", name, "condition"), stage.condition)
        yield from _names(("stages", name, "coupled"), "flange", stage.coupled, study.flanges)
    for key, kind in (("temporary_supports", "temporary support"), ("hold_downs", "hold-down")):
        used = {name: getattr(stage, key) for name, stage in yard.stages.items()}
        for name, names in used.items():
            yield from _names(("stages", name, key), kind, names, getattr(yard, key))
        for name in getattr(yard, key):
            if used and not any(name in names for names in used.values()):
                yield Problem((key, name), f"no stage uses it; name it in a stage's `{key}`")


def _names(
    keys: Keys, kind: str, names: Iterable[str], known: Collection[str]
) -> Iterator[Problem]:
    for index, name in enumerate(names):
        if name not in known:
            yield Problem((*keys, index), unknown(kind, name, known))


def _at_rest(study: BaseStudy, keys: Keys, condition: str | None) -> Iterator[Problem]:
    if condition is None:
        return
    if condition not in study.conditions:
        yield Problem(keys, unknown("condition", condition, study.conditions))
    elif study.operation(condition).running:
        yield Problem(keys, TURNING.format(condition))
