"""`shaftline film`: the film of one bearing, and its Stribeck curve."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.bearing.single import SingleBearing
from shaftline.core.bearing.stribeck import BearingAnalysis, MeasuredTorque, analyse_bearing
from shaftline.core.records import FORMAT, entries
from shaftline.workflow.analyses.bearing.flags import with_flags_of
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import AsJson
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table

_LINES = {
    "regime": ("regime", ""),
    "min_film_um": ("least film", "um"),
    "min_film_angle_deg": ("  from the bottom, to starboard", "deg"),
    "min_film_fraction": ("  from the aft end", "of the length"),
    "contact_share": ("load on the asperities", "of the whole"),
    "sommerfeld": ("Sommerfeld number", ""),
    "eccentricity": ("eccentricity at mid-length", ""),
    "attitude_deg": ("attitude angle", "deg"),
    "pressure_MPa": ("mean pressure", "MPa"),
    "peak_pressure_MPa": ("peak pressure", "MPa"),
    "support_point_fraction": ("support point, from the aft end", "of the length"),
    "moment_kNm": ("moment about the centre", "kNm"),
    "friction_torque_Nm": ("friction torque", "Nm"),
    "friction_power_kW": ("friction loss", "kW"),
    "temperature_C": ("mean temperature", "C"),
    "peak_temperature_C": ("hottest spot, estimated", "C"),
    "viscosity_Pa_s": ("viscosity", "Pa s"),
    "side_flow_l_min": ("flow out of the ends", "l/min"),
    "lift_off_rpm": ("lift-off speed", "rpm"),
}
_CURVE = {
    "speed_rpm": "speed\nrpm",
    "friction_torque_Nm": "torque\nNm",
    "friction_coefficient": "friction\ncoefficient",
    "min_film_um": "film\num",
    "contact_share": "contact\nshare",
    "temperature_C": "temperature\nC",
    "regime": "regime",
}
_TEST = {"speed_rpm": "speed\nrpm", "torque_Nm": "measured\nNm", "model_torque_Nm": "model\nNm"}


@with_flags_of(SingleBearing)
def command(
    bearing: SingleBearing,
    study: Annotated[
        Path | None, Option(metavar="FILE", help="Take your own liners and lubricants from it.")
    ] = None,
    stribeck: Annotated[bool, Option("--stribeck", help="Add friction against speed.")] = False,
    readings: Annotated[
        Path | None,
        Option(metavar="FILE", help="Lay a test's speed_rpm and torque_Nm over that curve."),
    ] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the curve and the film (.png, .svg, .pdf).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Solve the film of one bearing under a given load and tilt.

    What is left out is the liner's or the lubricant's own.
    """
    test = [] if readings is None else [row.value for row in read_table(readings, MeasuredTorque)]
    spare_inputs([plot], study=study, readings=readings)
    if study is not None:
        own = load_study(study)
        bearing = bearing.model_copy(update={"liners": own.liners, "lubricants": own.lubricants})
    result = analyse_bearing(bearing, stribeck=bool(stribeck or readings or plot), measured=test)
    if plot is not None:
        from shaftline.workflow.analyses.bearing.stribeck import single_bearing
        from shaftline.workflow.presentation import style

        style.save(single_bearing(result, bearing.speed_rpm), plot)
    if as_json:
        inputs = {"inputs": bearing.model_dump(exclude_none=True)}
        terminal.print_json({"format": FORMAT}, result, inputs)
    else:
        _print(result, bearing.liner)


def _print(result: BearingAnalysis, liner: str) -> None:
    title = f"Liner {liner}, diametral clearance {result.solved.clearance_mm:.3f} mm"
    values = entries(result)
    rows = [(w, values[key], unit) for key, (w, unit) in _LINES.items() if values[key] is not None]
    terminal.show(Table(title, ("quantity", "value", "unit"), rows))
    if result.stribeck:
        terminal.show(Table.of("Stribeck curve", _CURVE, result.stribeck))
    if result.measured:
        terminal.show(Table.of("Torque", _TEST, result.measured))
    terminal.warn(*result.warnings)
