"""`shaftline size`: first sizes from power and speed."""

from enum import StrEnum
from typing import Annotated

from typer import Option

from shaftline.core.records import FORMAT, to_json
from shaftline.core.shaft import sizing
from shaftline.workflow.arguments.options import AsJson, checked
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table


class Steel(StrEnum):
    carbon = "carbon"
    alloy = "alloy"


def command(
    power_kW: Annotated[float, Option("--power-kW", help="The rated power.")],
    speed_rpm: Annotated[float, Option(help="The shaft's speed at that power.")],
    tensile_strength_MPa: Annotated[
        float, Option("--tensile-strength-MPa", help="The tensile strength of the steel.")
    ],
    bore_ratio: Annotated[float, Option(help="The bore over the outside diameter.")] = 0,
    diameter_mm: Annotated[
        float | None, Option(help="The intermediate shaft as chosen, for the spans.")
    ] = None,
    drive_factor: Annotated[
        float, Option(help="The rule's factor F for the kind of drive.")
    ] = sizing.DRIVE_FACTOR,
    ship_speed_kn: Annotated[
        float | None, Option(help="The ship's speed, to estimate thrust.")
    ] = None,
    wake_fraction: Annotated[
        float | None, Option(help="With both efficiencies, it gives a closer estimate of thrust.")
    ] = None,
    open_water_efficiency: Annotated[
        float | None, Option(help="The propeller's, in open water.")
    ] = None,
    shaft_efficiency: Annotated[
        float | None, Option(help="The share of the power that reaches the propeller.")
    ] = None,
    steel: Annotated[
        Steel, Option(help="No strength above 760 MPa counts for carbon, or 800 for alloy.")
    ] = Steel.carbon,
    max_tensile_strength_MPa: Annotated[
        float | None, Option("--max-tensile-strength-MPa", help="A cap in place of the steel's.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find least shaft diameters, the range of spans, and thrust."""
    options = {key: value for key, value in locals().items() if key in sizing.Duty.model_fields}
    sizes = sizing.first_sizes(checked(sizing.Duty, **options | {"steel": steel.value}))
    if as_json:
        terminal.print_json({"format": FORMAT}, sizes)
        return
    to_json(sizes)  # refuses what is not finite
    span = f"span of a {sizes.span_diameter_mm:.1f} mm shaft"
    rows = [
        ("torque", sizes.torque_kNm, "kNm", ""),
        ("least propeller shaft", sizes.propeller_shaft_mm, "mm", sizing.DIAMETER_SOURCE),
        ("least intermediate shaft", sizes.intermediate_shaft_mm, "mm", sizing.DIAMETER_SOURCE),
        (f"least {span}", sizes.min_span_mm, "mm", sizing.SPAN_SOURCE),
        (f"greatest {span}", sizes.max_span_mm, "mm", sizing.SPAN_SOURCE),
        ("thrust by rule of thumb", sizes.thrust_by_rule_kN, "kN", "Buotic (2024)"),
    ]
    if wake_fraction is not None:
        rows.append(("thrust from efficiency", sizes.thrust_kN, "kN", "Sitic (2024)"))
    headers = ("quantity", "value", "unit", "source")
    terminal.show(Table("First sizes", headers, [row for row in rows if row[1] is not None]))
    terminal.warn(*sizes.warnings)
