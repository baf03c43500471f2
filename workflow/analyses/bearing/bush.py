"""`shaftline bush`: the machining sizes of a polymer bush."""

from shaftline.core.bearing.bush import Bush, BushSizes, chart_values, size_bush
from shaftline.core.criteria.bush import bush_findings
from shaftline.core.records import FORMAT
from shaftline.core.results import verdict as verdicts
from shaftline.workflow.analyses.bearing.flags import with_flags_of
from shaftline.workflow.arguments.options import AsJson, Check, exit_if_failed
from shaftline.workflow.presentation import terminal
from shaftline.workflow.presentation.table import Cell, Table
from shaftline.workflow.presentation.verdict import print_verdict


@with_flags_of(Bush)
def command(bush: Bush, as_json: AsJson = False, check: Check = False) -> None:
    """Size a water-lubricated polymer bush for an interference fit."""
    charts, estimated = chart_values(bush)
    sizes = size_bush(bush, charts)
    verdict = verdicts.Verdict.of(verdicts.Check.of(*row) for row in bush_findings(bush, sizes))
    if as_json:
        given = {"inputs": bush.model_dump() | vars(charts), "estimated": estimated}
        terminal.print_json({"format": FORMAT}, sizes, given, verdict)
    else:
        rows = [(k, value, "ESTIMATE" * (k in estimated)) for k, value in vars(charts).items()]
        read_off = Table("From the maker's charts", ("input", "value", ""), rows)
        terminal.show(_machining(bush, sizes), _fitted(sizes), read_off)
        if estimated:
            terminal.say("Replace each estimate with the maker's value before machining.", "yellow")
        if sizes.pressure_MPa is None:
            terminal.say("The pressure is not checked; give --load-kN.", "yellow")
        print_verdict(verdict, every_row=True)
    exit_if_failed(verdict.feasible, check)


def _machining(bush: Bush, sizes: BushSizes) -> Table:
    oversize = f"+{sizes.diameter_tolerance_mm:.2f} / -0"
    rows = [
        ("outside diameter", sizes.outside_diameter_mm, oversize),
        ("bore", sizes.bore_mm, oversize),
        ("length", sizes.length_mm, f"+0 / -{sizes.length_tolerance_mm:.2f}"),
    ]
    title = f"Machine at {bush.shop_temperature_C:g} C"
    return Table(title, ("size", "mm", "tolerance"), rows, decimals={"mm": 2})


def _fitted(sizes: BushSizes) -> Table:
    rows: list[tuple[Cell, ...]] = [
        ("clearance as fitted, before it swells", sizes.fitted_clearance_mm, "mm"),
        ("  with all tolerances tight", sizes.tightest_clearance_mm, "mm"),
        ("  with all tolerances loose", sizes.loosest_clearance_mm, "mm"),
        ("wall", sizes.wall_mm, "mm"),
        ("stiffness", sizes.stiffness_kN_mm, "kN/mm"),
        ("shape factor", sizes.shape_factor, ""),
        ("groove depth", sizes.groove_depth_mm, "mm"),
        ("least cooling water", sizes.cooling_water_l_min, "l/min"),
        ("freeze for fitting in", sizes.coolant, ""),
    ]
    return Table("Fitted", ("quantity", "value", "unit"), rows)
