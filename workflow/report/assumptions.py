"""What the calculation took from elsewhere than the study, or worked out from it."""

from collections.abc import Iterator, Mapping
from typing import Any

from shaftline.core import propulsion
from shaftline.core.alignment.lining import lining_of
from shaftline.core.foundation.materials import resin_of
from shaftline.core.sections.catalogue import ASSUMED, Entry
from shaftline.core.shaft.gears import tooth_load
from shaftline.core.study import Study
from shaftline.core.units import DEG, KN, KNM, RPM
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Section
from shaftline.workflow.presentation.table import Band, Cell, Mark, Table
from shaftline.workflow.report.inputs import written


def sections(context: Context) -> list[Section]:
    study = context.study
    blocks = [*_conditions(study), *_tooth_loads(study), *_materials(study)]
    return [Section("Loads and materials applied", blocks)] if blocks else []


def _conditions(study: Study) -> Iterator[Block]:
    if study.shaft is None:
        return
    rows: list[list[Cell]] = []
    for name in study.conditions:
        operation = study.operation(name)
        weight = up = side = 0.0
        if study.propeller is not None:
            weight = float(propulsion.propeller_weight(study, operation))
            up, side = map(float, propulsion.propeller_moment(study, operation))
        values = (
            operation.speed / RPM,
            propulsion.thrust_in(study, operation) / KN,
            propulsion.torque_in(study, operation) / KNM,
            *(weight / KN, up / KNM, side / KNM, operation.heel / DEG, operation.trim / DEG),
        )
        rows.append(
            [name, *(float(v) or None for v in values), None if operation.afloat else "yes"]
        )
    headers = ["Condition", "Speed\nrpm", "Thrust\nkN", "Torque\nkNm", "Propeller weight\nkN"]
    headers += ["Moment, up\nkNm", "Moment, starboard\nkNm", "Heel\n°", "Trim\n°", "In dock"]
    caption = (
        "Each condition with all that it inherits; a blank is zero. A moment acts on the "
        "propeller, and turns it the way that its column says."
    )
    given = None if study.propeller is None else study.propeller.thrust_kN
    if given is None and propulsion.rated_thrust(study) is not None:
        caption += " The thrust is estimated from power and ship speed."
    table = Table(caption, headers, rows).without_empty_columns()
    if len(table.headers) > 1:
        yield table


def _tooth_loads(study: Study) -> Iterator[Block]:
    rows: list[list[Cell]] = []
    for name, gear in study.gears.items():
        for condition in study.conditions:
            if torque := propulsion.torque_in(study, study.operation(condition)):
                load = tooth_load(gear, torque * propulsion.hand(study), study.operation(condition))
                forces = (float(force / KN) for force in (load.up, load.side))
                couples = (
                    float(couple / KNM) or None for couple in (load.couple, load.side_couple)
                )
                rows.append([name, condition, *forces, *couples])
    if rows:
        headers = ["Gear", "Condition", "Up\nkN", "To starboard\nkN"]
        headers += ["Couple\nkNm", "Side couple\nkNm"]
        caption = "The teeth's load on each wheel, summed over its meshes."
        yield Table(caption, headers, rows).without_empty_columns()


def _materials(study: Study) -> Iterator[Block]:
    used: dict[str, Entry[Any]] = {}
    for name, bearing in study.bearings.items():
        liner = lining_of(study, name).liner
        if bearing.liner is not None:
            used[f"Liner {bearing.liner}"] = liner
        if (lubricant := bearing.lubricant or liner.values.lubricant) is not None:
            used[f"Lubricant {lubricant}"] = lining_of(study, name).lubricant
    if study.foundation is not None:
        used[f"Chocks of {study.foundation.chocks.resin}"] = resin_of(study)
    if used:
        caption = "Materials and their sources."
        caption += " A value given on a bearing itself comes first." if study.bearings else ""
        yield Table(caption, ["Key", "Value", "Source"], list(_material_rows(used)))


def _material_rows(used: Mapping[str, Entry[Any]]) -> Iterator[list[Cell] | Band]:
    for title, entry in used.items():
        yield Band(title)
        for key, value in entry.values:
            if key in entry.sources and key != "source":
                source = entry.sources[key]
                assumed = source.lower().startswith(ASSUMED)
                yield [key, written(value), Mark(source, "caution") if assumed else source]
