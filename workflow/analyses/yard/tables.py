"""Gap and sag, jack loads and gauge strains, as the terminal and the report show them."""

from collections.abc import Iterator, Mapping, Sequence

from shaftline.core.yard.gap_sag import DialCheck, StageSetting
from shaftline.core.yard.gauges import ExpectedStrain, MeasuredStrain
from shaftline.core.yard.jack_loop import MeasuredJackUp
from shaftline.core.yard.jack_up import JackUpTest
from shaftline.core.yard.pivoting import WORDS
from shaftline.workflow.presentation.table import Columns, Mark, Table

SIGNS = (
    "Gap is positive open at the bottom (side gap: to port), and sag with the forward flange "
    "higher (side sag: to starboard). Load ± is the most that the tolerances can change the load "
    "of a bearing, once coupled."
)

_FLANGES: Columns = {
    "x_mm": ("x\nmm", 0),
    "diameter_mm": ("Diameter\nmm", 0),
    "gap_mm": ("Gap\nmm", 3),
    "sag_mm": ("Sag\nmm", 3),
    "side_gap_mm": ("Side gap\nmm", 3),
    "side_sag_mm": ("Side sag\nmm", 3),
    "gap_tolerance_mm": ("Gap ±\nmm", 3),
    "sag_tolerance_mm": ("Sag ±\nmm", 3),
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


def stages(settings: Mapping[str, StageSetting]) -> Iterator[Table]:
    for name, stage in settings.items():
        flanges = []
        for key, flange in stage.flanges.items():
            bearing, change = max(flange.load_change_kN.items(), key=lambda item: item[1])
            flanges.append((key, vars(flange) | {"bearing": bearing, "change": change}))
        if flanges:
            title = f"Stage {name} ({stage.condition}): open flanges"
            yield Table.by_name(title, "Flange", _FLANGES, flanges)
        rows = [
            (k, vars(s) | {"kind": "temporary" if s.temporary else "bearing"})
            for k, s in stage.supports.items()
        ]
        rows += [
            (k, {"kind": "hold-down", "x_mm": h.x_mm, "load_kN": h.force_kN})
            for k, h in stage.hold_downs.items()
        ]
        sideways = any(round(support.side_load_kN, 3) for support in stage.supports.values())
        columns = {key: _SUPPORTS[key] for key in _SUPPORTS if sideways or key != "side_load_kN"}
        rows.sort(key=lambda row: row[1]["x_mm"])
        yield Table.by_name(f"Stage {name}: supports and hold-downs", "Name", columns, rows)


def dials(checks: Sequence[DialCheck]) -> list[Table]:
    def outcome(dial: DialCheck) -> Mark:
        if not dial.consistent:
            return Mark("READ AGAIN", "bad")
        return Mark("within", "good") if dial.within_tolerance else Mark("OFF", "bad")

    rows = [(dial.flange, vars(dial) | {"result": outcome(dial)}) for dial in checks]
    return [Table.by_name("Dial readings", "Flange", _DIALS, rows)] if rows else []


def jacks(tests: Mapping[str, JackUpTest]) -> Iterator[Table]:
    yield Table.by_name("Jack loads at zero lift", "Bearing", _JACK_LOADS, tests.items())
    yield Table.by_name("Predicted straight parts", "Bearing", _STRAIGHT_PARTS, tests.items())


def lift_curve(test: JackUpTest) -> Table:
    rows = [
        (p.lift_mm, p.load_kN, p.change and f"{p.bearing} {WORDS[p.change]}") for p in test.curve
    ]
    headers = ["Lift\nmm", "Jack load\nkN", "What happens"]
    return Table(f"Predicted lift curve for {test.bearing}", headers, rows)


def branches(measured: MeasuredJackUp) -> Table:
    return Table.by_name("Measured straight parts", "Branch", _BRANCHES, measured.branches.items())


def gauges(
    condition: str, expected: Mapping[str, ExpectedStrain], measured: Mapping[str, MeasuredStrain]
) -> Iterator[Table]:
    note = "Sagging is positive. Strain is that at the bottom (side strain: to port)."
    for title, found in ((f"Expected in {condition}", expected), ("Measured", measured)):
        if rows := [(name, vars(strain)) for name, strain in found.items()]:
            yield Table.by_name(title, "Gauge", _GAUGES, rows, note=note * (found is expected))
