"""Tables of the support points, the wear, the hull's flexibility and the flexible couplings.
Each is left out of a study that has no such thing."""

from collections.abc import Iterator
from contextlib import suppress

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.lining import is_lined
from shaftline.core.alignment.models import state_of
from shaftline.core.arrays import scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.sections.base import BaseStudy
from shaftline.core.units import KN, MM, UM
from shaftline.workflow.analyses.alignment.tables import couplings
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.table import Cell, Mark, Table


def tables(context: Context) -> Iterator[Table]:
    found = (
        _support_points(context.batch),
        _wear(context.study),
        _flexibility(context.batch),
        _coupling_springs(context.study),
        couplings(context.line, context.model),
    )
    return (table for table in found if table.rows)


def _support_points(batch: Batch) -> Table:
    study = batch.study
    rows: list[list[Cell]] = []
    for name, bearing in study.bearings.items():
        if (given := bearing.support_point_fraction) is None or not is_lined(study, name):
            continue
        index = line_of(batch).seats[name].index
        for condition in study.conditions_when(running=False) or study.conditions:
            found: list[Cell] = [Mark("not solved", "caution"), None]
            with suppress(SolveError):
                state = state_of(batch, "contact", condition)
                own = state.contacts[name]
                place = Mark("lifted") if own.contact == "none" else own.support_point_fraction
                found = [place, state.reactions[0, index] / KN]
            linear = state_of(batch, "linear", condition).reactions[0, index] / KN
            rows.append([name, condition, scalar(given), found[0], linear, found[1]])
    places = ["Point, linear\nof length", "Point, contact\nof length"]
    headers = ["Bearing", "Condition", *places, "Reaction, linear\nkN", "Reaction, contact\nkN"]
    title = "The support point as given to the linear model, and as the contact model finds it"
    note = "Each is measured from the bearing's aft end."
    return Table(title, headers, rows, note=note, decimals=dict.fromkeys(places, 2))


def _wear(study: BaseStudy) -> Table:
    worn = {name: wear for name in study.conditions if (wear := study.operation(name).wear)}
    rows: list[list[Cell]] = [
        [name, *(scalar(wear.get(name, 0.0)) / MM for wear in worn.values())]
        for name in study.bearings
        if any(name in wear for wear in worn.values())
    ]
    title = "The wear-down in each condition, in mm, which widens the clearance as well"
    return Table(title, ["Bearing", *worn], rows, decimals=dict.fromkeys(worn, 2))


def _flexibility(batch: Batch) -> Table:
    hull = line_of(batch).hull
    names, matrix = ([], []) if hull is None else (hull.bearings, hull.matrix[0] * KN / UM)
    rows: list[list[Cell]] = [[name, *row] for name, row in zip(names, matrix, strict=True)]
    title = "How far the hull lets each bearing (row) sink, in µm, under 1 kN on one (column)"
    note = "It adds to the bearings' own springs."
    return Table(title, ["Bearing", *names], rows, note=note, decimals=dict.fromkeys(names, 3))


def _coupling_springs(study: BaseStudy) -> Table:
    rows: list[list[Cell]] = []
    for name, flange in study.flanges.items():
        if (own := flange.flexible) is not None:
            springs = own.angular_stiffness_kNm_mrad, own.radial_stiffness_kN_mm
            cells = (Mark("rigid") if k is None else scalar(k) or Mark("free") for k in springs)
            rows.append([name, scalar(flange.x_mm), *cells])
    headers = ["Coupling", "At\nmm", "Angular stiffness\nkNm/mrad", "Radial stiffness\nkN/mm"]
    return Table("The flexible couplings", headers, rows)
