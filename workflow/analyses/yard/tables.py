"""The yard's sheets, as the terminal and the report show them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from shaftline.core.results.yard_tolerances import ToleranceCheck
from shaftline.core.yard.gap_sag import DialCheck, StageSetting
from shaftline.core.yard.jack_loop import MeasuredJackUp
from shaftline.core.yard.jack_up import JackUpTest
from shaftline.core.yard.pivoting import WORDS
from shaftline.workflow.analyses.yard.results import (
    BoringSheet,
    GapSagSheet,
    GaugeSheet,
    JackSheet,
    YardResult,
    safe_columns,
)
from shaftline.workflow.presentation.formatting import margin_text
from shaftline.workflow.presentation.table import Band, Columns, Mark, Table

SIGNS = (
    "Gap is positive open at the bottom (side gap: to port), and sag with the forward flange "
    "higher (side sag: to starboard). Load ± is the most that the tolerances can change the load "
    "of a bearing, once coupled."
)

_BORES: Columns = {
    "length_mm": ("Length\nmm", 0),
    "journal_diameter_mm": ("Journal\nmm", 2),
    "clearance_mm": ("Clearance\nmm", 2),
    "bore_diameter_mm": ("Bore\nmm", 2),
    "aft_slope_mrad": ("Aft slope\nmrad", 3),
    "slope_mrad": ("Slope\nmrad", 3),
    "side_slope_mrad": ("Side slope\nmrad", 3),
    "offset_of": "Offset is of the",
}
_BORE_POINTS: Columns = {
    "point": "At",
    "x_mm": ("x\nmm", 0),
    "from_aft_end_mm": ("From aft end\nmm", 0),
    "centre_mm": ("Centre\nmm", 3),
    "bottom_mm": ("Bottom\nmm", 3),
    "side_mm": ("To starboard\nmm", 3),
}
_FLANGES: Columns = {
    "x_mm": ("x\nmm", 0),
    "diameter_mm": ("Diameter\nmm", 0),
    "gap_mm": ("Gap\nmm", 3),
    "sag_mm": ("Sag\nmm", 3),
    "side_gap_mm": ("Side gap\nmm", 3),
    "side_sag_mm": ("Side sag\nmm", 3),
    "gap_tolerance_mm": ("Gap ±\nmm", 3),
    "sag_tolerance_mm": ("Sag ±\nmm", 3),
    "safe_gap_tolerance_mm": ("Safe gap ±\nmm", 3),
    "safe_sag_tolerance_mm": ("Safe sag ±\nmm", 3),
    "change": "Load ±\nkN",
    "bearing": "On",
}
_SUPPORTS: Columns = {
    "kind": "Kind",
    "x_mm": ("x\nmm", 0),
    "offset_mm": ("Offset\nmm", 3),
    "load_kN": ("Load\nkN", 1),
    "side_load_kN": ("Side load\nkN", 1),
}
_DIALS = {
    "stage": "Stage",
    "quantity": "Shows",
    "measured_mm": "Measured\nmm",
    "design_mm": "Design\nmm",
    "side_measured_mm": "Side\nmm",
    "side_design_mm": "Design\nmm",
    "tolerance_mm": "±\nmm",
    "closure_mm": "Closure\nmm",
    "result": "Result",
}
_JACK_LOADS: Columns = {
    "condition": "Condition",
    "x_mm": ("Jack at\nmm", 0),
    "reaction_kN": "Reaction\nkN",
    "correction_factor": ("Factor", 4),
    "jack_load_kN": "Jack load\nkN",
    "min_jack_load_kN": "Least\nkN",
    "max_jack_load_kN": "Most\nkN",
    "pressure_bar": "Pressure\nbar",
    "tolerance_pct": ("±\n%", 1),
    "safe_tolerance_pct": ("Safe ±\n%", 1),
}
_STRAIGHT_PARTS: Columns = {
    "straight_from_mm": ("From lift\nmm", 3),
    "straight_to_mm": ("To lift\nmm", 3),
    "stiffness_kN_mm": "Slope\nkN/mm",
    "top_shell_lift_mm": ("Top shell at\nmm", 3),
}
_BRANCHES = {
    "points": "Points",
    "from_mm": "From\nmm",
    "to_mm": "To\nmm",
    "stiffness_kN_mm": "Slope\nkN/mm",
    "zero_lift_load_kN": "At zero lift\nkN",
}
_GAUGES: Columns = {
    "x_mm": ("x\nmm", 0),
    "moment_kNm": "Moment\nkNm",
    "side_moment_kNm": "Side moment\nkNm",
    "strain_microstrain": "Strain\nµm/m",
    "side_strain_microstrain": "Side strain\nµm/m",
    "stress_MPa": "Stress\nMPa",
    "output_mV_V": "Output\nmV/V",
    "difference_kNm": "Over design\nkNm",
    "misfit_microstrain": "Misfit\nµm/m",
}


def heading(result: YardResult) -> str:
    return f"{result.name} ({result.model} model)"


def safe_words(check: ToleranceCheck[Any] | None) -> str:
    """A warning says the rest."""
    if check is None or check.can_fail or check.margin is None:
        return ""
    return f"A line within the tolerances passes: its least margin is {margin_text(check.margin)}."


def bores(sheet: BoringSheet) -> Table:
    return Table.by_name("Bores", "Bearing", _BORES, sheet.bearings.items())


def boring(sheet: BoringSheet) -> Table:
    rows = [
        (name, vars(point) | {"point": key.replace("_", " ")})
        for name, bore in sheet.bearings.items()
        for key, point in bore.points.items()
    ]
    note = (
        "As new. Where the offset is of the shaft, the centre lies half a clearance above it; "
        "where it is of the bore, the shaft lies that much below."
    )
    title = "Heights over the reference line"
    return Table.by_name(title, "Bearing", _BORE_POINTS, rows, note=note)


def flanges(sheet: GapSagSheet) -> Table:
    """Without the side figures if all are zero, and the safe tolerances if they are the given."""
    narrowed = sheet.tolerance_check and sheet.tolerance_check.can_fail
    rows = []
    for stage in sheet.stages.values():
        for name, flange in stage.flanges.items():
            bearing, change = max(flange.load_change_kN.items(), key=lambda item: item[1])
            safe = safe_columns(sheet, name) if narrowed else {}
            rows.append((name, vars(flange) | safe | {"bearing": bearing, "change": change}))
    columns = _without_zeros(_FLANGES, rows, "side_gap_mm", "side_sag_mm")
    table = Table.by_name("Open flanges", "Flange", columns, rows)
    body = iter(table.rows)
    banded = [
        row
        for name, stage in sheet.stages.items()
        if stage.flanges
        for row in (Band(f"Stage {name} ({stage.condition})"), *(next(body) for _ in stage.flanges))
    ]
    return replace(table, rows=banded)


def supports(sheet: GapSagSheet) -> Iterator[Table]:
    for name, stage in sheet.stages.items():
        rows = _supports(stage)
        columns = _without_zeros(_SUPPORTS, rows, "side_load_kN")
        yield Table.by_name(f"Stage {name}: supports and hold-downs", "Name", columns, rows)


def equipment(sheet: GapSagSheet) -> Iterator[Table]:
    """What the yard must put in place for the flanges' figures to hold."""
    rows = [
        (name, row | {"stage": key})
        for key, stage in sheet.stages.items()
        for name, row in _supports(stage)
        if row["kind"] != "bearing"
    ]
    if rows:
        columns = {"stage": "Stage", **_without_zeros(_SUPPORTS, rows, "side_load_kN")}
        note = "A hold-down's load is its whole force in that stage."
        yield Table.by_name("Temporary supports and hold-downs", "Name", columns, rows, note=note)


def _supports(stage: StageSetting) -> list[tuple[str, dict[str, Any]]]:
    rows = [
        (name, vars(own) | {"kind": "temporary" if own.temporary else "bearing"})
        for name, own in stage.supports.items()
    ]
    rows += [
        (name, {"kind": "hold-down", "x_mm": own.x_mm, "load_kN": own.force_kN})
        for name, own in stage.hold_downs.items()
    ]
    return sorted(rows, key=lambda row: row[1]["x_mm"])


def _without_zeros(
    columns: Columns, rows: Sequence[tuple[str, dict[str, Any]]], *keys: str
) -> Columns:
    if any(round(row.get(key, 0), 3) for _, row in rows for key in keys):
        return columns
    return {key: header for key, header in columns.items() if key not in keys}


def dials(checks: Sequence[DialCheck]) -> list[Table]:
    def outcome(dial: DialCheck) -> Mark:
        if not dial.consistent:
            return Mark("READ AGAIN", "bad")
        return Mark("within", "good") if dial.within_tolerance else Mark("OFF", "bad")

    rows = [(dial.flange, vars(dial) | {"result": outcome(dial)}) for dial in checks]
    return [Table.by_name("Dial readings", "Flange", _DIALS, rows)] if rows else []


def jack_loads(sheet: JackSheet) -> Table:
    rows = ((name, vars(test) | safe_columns(sheet, name)) for name, test in sheet.jacks.items())
    return Table.by_name("Jack loads at zero lift", "Bearing", _JACK_LOADS, rows)


def straight_parts(sheet: JackSheet) -> Table:
    return Table.by_name(
        "Predicted straight parts", "Bearing", _STRAIGHT_PARTS, sheet.jacks.items()
    )


def lift_curve(test: JackUpTest) -> Table:
    rows = [
        (p.lift_mm, p.load_kN, p.change and f"{p.bearing} {WORDS[p.change]}") for p in test.curve
    ]
    headers = ["Lift\nmm", "Jack load\nkN", "What happens"]
    return Table(f"Predicted lift curve for {test.bearing}", headers, rows)


def branches(measured: MeasuredJackUp) -> Table:
    return Table.by_name("Measured straight parts", "Branch", _BRANCHES, measured.branches.items())


def gauges(sheet: GaugeSheet) -> Iterator[Table]:
    expected = sheet.gauges
    note = "Sagging is positive. Strain is that at the bottom (side strain: to port)."
    for title, found in (
        (f"Expected in {sheet.condition}", expected),
        ("Measured", sheet.measured),
    ):
        if rows := [(name, vars(strain)) for name, strain in found.items()]:
            yield Table.by_name(title, "Gauge", _GAUGES, rows, note=note * (found is expected))
