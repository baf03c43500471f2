"""What acts on the shaft, and the conditions of the ship."""

from collections.abc import Iterator

from shaftline.core import propulsion
from shaftline.core.shaft.gears import tooth_load
from shaftline.core.study import Study
from shaftline.core.units import DEG, KN, KNM, RPM
from shaftline.workflow.analyses.alignment.tables import by_bearing
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Section
from shaftline.workflow.presentation.table import Cell, Table


def section(context: Context) -> Section:
    study = context.study
    title = "The height of each bearing's centre in each condition, in mm"
    heights = by_bearing(context, "offset_mm", list(study.conditions), title, 3)
    tables = (_point_loads(study), _conditions(study), _tooth_loads(study))
    filled = (table.without_empty_columns() for table in tables if table.rows)
    return Section("Loads and conditions", [*(t for t in filled if len(t.headers) > 1), heights])


def _point_loads(study: Study) -> Table:
    rows: list[list[Cell]] = []
    if (propeller := study.propeller) is not None:
        weight = None if propeller.weight_kN is None else float(propeller.weight_kN)
        mass = None if propeller.mass_kg is None else float(propeller.mass_kg)
        rows.append(["propeller", float(propeller.x_mm), mass, weight, None, None, None, None])
    for name, load in study.loads.items():
        sizes = load.weight_kN, load.side_force_kN, load.moment_kNm, load.side_moment_kNm
        when = None if load.conditions is None else ", ".join(load.conditions)
        rows.append([name, float(load.x_mm), None, *(float(v) or None for v in sizes), when])
    headers = ["Load", "At\nmm", "Mass\nkg", "Weight\nkN", "To starboard\nkN", "Moment\nkNm"]
    headers += ["Side moment\nkNm", "Only in"]
    return Table("Point loads, besides the shaft's own weight", headers, rows)


def _conditions(study: Study) -> Table:
    rows: list[list[Cell]] = []
    for name, condition in study.conditions.items():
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
        docked = None if operation.afloat else "yes"
        rows.append([name, condition.based_on, *(float(v) or None for v in values), docked])
    headers = [
        "Condition",
        "Based on",
        "Speed\nrpm",
        "Thrust\nkN",
        "Torque\nkNm",
        "Propeller weight\nkN",
    ]
    headers += ["Moment, up\nkNm", "Moment, starboard\nkNm", "Heel\n°", "Trim\n°", "In dock"]
    note = "A blank is zero. A moment turns the propeller the way that its column says."
    given = None if study.propeller is None else study.propeller.thrust_kN
    if given is None and propulsion.rated_thrust(study) is not None:
        note += " The thrust is estimated from power and ship speed."
    return Table("Each condition with all that it inherits", headers, rows, note=note)


def _tooth_loads(study: Study) -> Table:
    def rows() -> Iterator[list[Cell]]:
        for name, gear in study.gears.items():
            for condition in study.conditions:
                operation = study.operation(condition)
                if torque := propulsion.torque_in(study, operation):
                    load = tooth_load(gear, torque * propulsion.hand(study), operation)
                    couples = (float(c / KNM) or None for c in (load.couple, load.side_couple))
                    yield [name, condition, float(load.up / KN), float(load.side / KN), *couples]

    headers = ["Gear", "Condition", "Up\nkN", "To starboard\nkN", "Couple\nkNm", "Side couple\nkNm"]
    return Table("The teeth's load on each wheel, summed over its meshes", headers, list(rows()))
