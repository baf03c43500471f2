"""Gap and sag, jack loads and gauge strains."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from shaftline.core.yard.jacking import WORDS
from shaftline.workflow.presentation.table import Table

Entries: TypeAlias = Mapping[str, Mapping[str, Any]]

SIGNS = (
    "Gap is positive open at the bottom (side gap: to port), and sag with the forward flange "
    "higher (side sag: to starboard). Load ± is the most that the tolerances can change the load "
    "of a bearing, once coupled."
)


def openings(name: str, stage: Mapping[str, Any]) -> Table:
    columns = {
        "x_mm": "x\nmm",
        "diameter_mm": "Diameter\nmm",
        "gap_mm": "Gap\nmm",
        "sag_mm": "Sag\nmm",
        "side_gap_mm": "Side gap\nmm",
        "side_sag_mm": "Side sag\nmm",
        "gap_tolerance_mm": "Gap ±\nmm",
        "sag_tolerance_mm": "Sag ±\nmm",
        "change": "Load ±\nkN",
        "bearing": "On",
    }

    def with_worst_load(flange: Mapping[str, Any]) -> dict[str, Any]:
        bearing, change = max(flange["load_change_kN"].items(), key=lambda item: item[1])
        return {**flange, "bearing": bearing, "change": change}

    entries = ((key, with_worst_load(flange)) for key, flange in stage["flanges"].items())
    return Table.by_name(
        f"Stage {name} ({stage['condition']}): open flanges", "Flange", columns, entries
    )


def supports(name: str, stage: Mapping[str, Any]) -> Table:
    columns = {
        "kind": "Kind",
        "x_mm": "x\nmm",
        "offset_mm": "Offset\nmm",
        "load_kN": "Load\nkN",
        "side_load_kN": "Side load\nkN",
    }
    entries = [
        (key, {**entry, "kind": "temporary" if entry["temporary"] else "bearing"})
        for key, entry in stage["supports"].items()
    ] + [
        (key, {**entry, "kind": "hold-down", "load_kN": entry["force_kN"]})
        for key, entry in stage["hold_downs"].items()
    ]
    if not any(round(entry.get("side_load_kN", 0), 3) for _, entry in entries):
        del columns["side_load_kN"]
    entries.sort(key=lambda item: item[1]["x_mm"])
    return Table.by_name(f"Stage {name}: supports and hold-downs", "Name", columns, entries)


def jacks(tests: Entries) -> Table:
    columns = {
        "condition": "Condition",
        "x_mm": "Jack at\nmm",
        "reaction_kN": "Reaction\nkN",
        "correction_factor": "Factor",
        "jack_load_kN": "Jack load\nkN",
        "min_jack_load_kN": "Least\nkN",
        "max_jack_load_kN": "Most\nkN",
        "pressure_bar": "Pressure\nbar",
    }
    return Table.by_name("Jack loads at zero lift", "Bearing", columns, tests.items())


def straight_parts(tests: Entries) -> Table:
    columns = {
        "straight_from_mm": "From lift\nmm",
        "straight_to_mm": "To lift\nmm",
        "stiffness_kN_mm": "Slope\nkN/mm",
        "top_shell_lift_mm": "Top shell at\nmm",
    }
    return Table.by_name("Predicted straight parts", "Bearing", columns, tests.items())


def lift_curve(test: Mapping[str, Any]) -> Table:
    rows = [
        [c["lift_mm"], c["load_kN"], f"{c['bearing']} {WORDS[c['change']]}" if c["change"] else ""]
        for c in test["curve"]
    ]
    headers = ["Lift\nmm", "Jack load\nkN", "What happens"]
    return Table(f"Predicted lift curve for {test['bearing']}", headers, rows)


def gauges(title: str, stations: Entries) -> Table:
    columns = {
        "x_mm": "x\nmm",
        "moment_kNm": "Moment\nkNm",
        "side_moment_kNm": "Side moment\nkNm",
        "strain_microstrain": "Strain\nµm/m",
        "side_strain_microstrain": "Side strain\nµm/m",
        "stress_MPa": "Stress\nMPa",
        "output_mV_V": "Output\nmV/V",
        "difference_kNm": "Over design\nkNm",
        "misfit_microstrain": "Misfit\nµm/m",
    }
    return Table.by_name(title, "Gauge", columns, stations.items())
