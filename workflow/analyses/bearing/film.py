"""`shaftline film`: the film of one bearing, and its Stribeck curve."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from shaftline.core.bearing.single import SingleBearing, lift_off_rpm, solve_bearing
from shaftline.core.bearing.stribeck import MeasuredTorque, stribeck_curve
from shaftline.core.records import FORMAT, to_json
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import AsJson, checked
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.reading.tables import read_table

_OWN = "The liner's own if omitted."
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


def _number(flag: str, words: str) -> Any:
    """Named outright, since Typer would put a flag's unit in lower case."""
    return Option(flag, help=words)


def command(
    diameter_mm: Annotated[float, Option(help="Of the journal.")],
    length_mm: Annotated[float, Option(help="Of the bearing.")],
    speed_rpm: Annotated[float, Option(help="Positive clockwise seen from astern; 0 at rest.")],
    load_kN: Annotated[float, _number("--load-kN", "Pressing down.")],
    clearance_mm: Annotated[float | None, Option(help=f"Diametral. {_OWN}")] = None,
    viscosity_Pa_s: Annotated[
        float | None, _number("--viscosity-Pa-s", "From a heat balance if omitted.")
    ] = None,
    tilt_mrad: Annotated[float, Option(help="Of the journal in the bore, rising forward.")] = 0,
    side_tilt_mrad: Annotated[float, Option(help="The same, to starboard going forward.")] = 0,
    liner: Annotated[str, Option(help="rigid, white_metal, compac, sxl or xl.")] = "rigid",
    grooves: Annotated[str | None, Option(help=f"sides, top, none, even or upper. {_OWN}")] = None,
    groove_count: Annotated[int | None, Option(help="Of even grooves; 10 if omitted.")] = None,
    groove_width_mm: Annotated[float | None, Option(help="Of even and upper grooves.")] = None,
    lubricant: Annotated[
        str | None, Option(help=f"iso_vg_100, iso_vg_150, seawater or fresh_water. {_OWN}")
    ] = None,
    temperature_C: Annotated[
        float | None, _number("--temperature-C", "Of the film, in place of the heat balance.")
    ] = None,
    supply_temperature_C: Annotated[
        float | None, _number("--supply-temperature-C", "The lubricant's own if omitted.")
    ] = None,
    cooling_flow_l_min: Annotated[float | None, Option(help="Pumped through it.")] = None,
    wall_mm: Annotated[float | None, Option(help=_OWN)] = None,
    youngs_modulus_MPa: Annotated[float | None, _number("--youngs-modulus-MPa", _OWN)] = None,
    poisson_ratio: Annotated[float | None, Option(help=_OWN)] = None,
    roughness_um: Annotated[float | None, Option(help=f"Of both surfaces, RMS. {_OWN}")] = None,
    friction_coefficient: Annotated[float | None, Option(help=f"Without a film. {_OWN}")] = None,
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
    """Solve the film of one bearing under a given load and tilt."""
    options = {key: value for key, value in locals().items() if key in SingleBearing.model_fields}
    bearing = checked(SingleBearing, **options)
    test = [] if readings is None else [row.value for row in read_table(readings, MeasuredTorque)]
    spare_inputs([plot], readings=readings)
    solved = solve_bearing(bearing)
    lift_off, warnings = lift_off_rpm(bearing)
    own = {key: value for key, value in vars(solved).items() if isinstance(value, float)}
    result = {"format": FORMAT, **to_json(vars(solved.film) | own), "lift_off_rpm": lift_off}
    warnings = [*solved.warnings, *warnings]
    if stribeck or readings or plot:
        curve = stribeck_curve(bearing, lift_off, test)
        result["stribeck"] = list(map(vars, curve.points))
        warnings += [f"on the Stribeck curve, {w}" for w in curve.warnings if w not in warnings]
    if test:
        result["measured"] = list(map(vars, curve.measured))
    result |= {"inputs": bearing.model_dump(exclude_none=True), "warnings": warnings}
    if plot is not None:
        from shaftline.workflow.analyses.bearing.stribeck import single_bearing
        from shaftline.workflow.presentation import style

        style.save(single_bearing(result, solved.map), plot)
    if as_json:
        terminal.print_json(result)
    else:
        _print(result)


def _print(result: dict[str, Any]) -> None:
    terminal.show(
        Table(
            f"Liner {result['inputs']['liner']}, "
            f"diametral clearance {result['clearance_mm']:.3f} mm",
            ("quantity", "value", "unit"),
            [
                (w, result[key], unit)
                for key, (w, unit) in _LINES.items()
                if result[key] is not None
            ],
        )
    )
    if "stribeck" in result:
        rows = [[row[key] for key in _CURVE] for row in result["stribeck"]]
        terminal.show(Table("Stribeck curve", list(_CURVE.values()), rows))
    if "measured" in result:
        headers = ("speed\nrpm", "measured\nNm", "model\nNm")
        terminal.show(Table("Torque", headers, [list(row.values()) for row in result["measured"]]))
    terminal.warn(*result["warnings"])
