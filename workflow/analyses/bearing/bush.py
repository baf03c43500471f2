"""`shaftline bush`: the machining sizes of a polymer bush."""

from typing import Annotated, Any

from typer import Option

from shaftline.core.bearing.bush import Bush, chart_values, size_bush
from shaftline.core.criteria.bush import bush_findings
from shaftline.core.records import FORMAT
from shaftline.core.results import verdict as verdicts
from shaftline.workflow.arguments.options import AsJson, Check, checked, exit_if_failed
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.verdict import print_verdict

_CHART = "From the maker's chart; estimated if omitted."


def _option(flag: str, words: str) -> Any:
    default = Bush.model_fields[flag.removeprefix("--").replace("-", "_")].default
    return Option(
        flag, help=words, show_default=f"{default:g}" if type(default) in (int, float) else False
    )


def command(
    shaft_mm: Annotated[float, Option(help="The journal's greatest diameter.")],
    housing_mm: Annotated[float, Option(help="The housing's least diameter.")],
    length_mm: Annotated[float, Option(help="The housing's length.")],
    material: Annotated[str, Option(help="sxl, compac or xl.")] = "sxl",
    shaft_tolerance_mm: Annotated[
        float | None, _option("--shaft-tolerance-mm", "How much thinner the journal may be.")
    ] = None,
    housing_tolerance_mm: Annotated[
        float | None, _option("--housing-tolerance-mm", "How much wider the housing may be.")
    ] = None,
    min_temperature_C: Annotated[
        float | None, _option("--min-temperature-C", "In service.")
    ] = None,
    max_temperature_C: Annotated[
        float | None, _option("--max-temperature-C", "In service.")
    ] = None,
    shop_temperature_C: Annotated[
        float | None, _option("--shop-temperature-C", "When the bush is machined.")
    ] = None,
    load_kN: Annotated[float | None, _option("--load-kN", "To check the pressure.")] = None,
    axial_swell_factor: Annotated[
        float | None, _option("--axial-swell-factor", "Growth in water over the length.")
    ] = None,
    interference_mm: Annotated[float | None, Option(help=_CHART)] = None,
    closure_factor: Annotated[float | None, Option(help=_CHART)] = None,
    running_clearance_mm: Annotated[float | None, Option(help=_CHART)] = None,
    swell_factor: Annotated[float | None, Option(help=_CHART)] = None,
    machining_tolerance_mm: Annotated[float | None, Option(help=_CHART)] = None,
    length_tolerance_mm: Annotated[float | None, Option(help=_CHART)] = None,
    groove_depth_mm: Annotated[float | None, Option(help=_CHART)] = None,
    as_json: AsJson = False,
    check: Check = False,
) -> None:
    """Size a water-lubricated polymer bush for an interference fit."""
    options = {key: value for key, value in locals().items() if key in Bush.model_fields}
    bush = checked(Bush, **options)
    charts, estimated = chart_values(bush)
    sizes = size_bush(bush, charts)
    verdict = verdicts.Verdict.of(verdicts.Check.of(*row) for row in bush_findings(bush, sizes))
    result = {
        "format": FORMAT,
        **vars(sizes),
        "inputs": bush.model_dump() | vars(charts),
        "estimated": estimated,
    }
    if as_json:
        terminal.print_json(result, verdict)
    else:
        _print(result, list(vars(charts)))
        print_verdict(verdict, every_row=True)
    exit_if_failed(verdict.feasible, check)


def _print(result: dict[str, Any], chart_keys: list[str]) -> None:
    oversize = f"+{result['diameter_tolerance_mm']:.2f} / -0"
    terminal.show(
        Table(
            f"Machine at {result['inputs']['shop_temperature_C']:g} C",
            ("size", "mm", "tolerance"),
            [
                ("outside diameter", f"{result['outside_diameter_mm']:.2f}", oversize),
                ("bore", f"{result['bore_mm']:.2f}", oversize),
                (
                    "length",
                    f"{result['length_mm']:.2f}",
                    f"+0 / -{result['length_tolerance_mm']:.2f}",
                ),
            ],
        )
    )
    terminal.show(
        Table(
            "Fitted",
            ("quantity", "value", "unit"),
            [
                ("clearance as fitted, before it swells", result["fitted_clearance_mm"], "mm"),
                ("  with all tolerances tight", result["tightest_clearance_mm"], "mm"),
                ("  with all tolerances loose", result["loosest_clearance_mm"], "mm"),
                ("wall", result["wall_mm"], "mm"),
                ("stiffness", result["stiffness_kN_mm"], "kN/mm"),
                ("shape factor", result["shape_factor"], ""),
                ("groove depth", result["groove_depth_mm"], "mm"),
                ("least cooling water", result["cooling_water_l_min"], "l/min"),
                ("freeze for fitting in", result["coolant"], ""),
            ],
        )
    )
    terminal.show(
        Table(
            "From the maker's charts",
            ("input", "value", ""),
            [
                (k, result["inputs"][k], "ESTIMATE" if k in result["estimated"] else "")
                for k in chart_keys
            ],
        )
    )
    if result["estimated"]:
        terminal.say("Replace each estimate with the maker's value before machining.", "yellow")
    if result["pressure_MPa"] is None:
        terminal.say("The pressure is not checked; give --load-kN.", "yellow")
