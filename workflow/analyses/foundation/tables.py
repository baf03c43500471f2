"""A foundation's chocks, bolts and joint."""

from shaftline.core.records import entries, to_json
from shaftline.core.results.foundation import FoundationResult
from shaftline.workflow.presentation.blocks import Block, Facts
from shaftline.workflow.presentation.names import kind_title
from shaftline.workflow.presentation.table import Table

_FIGURES = {
    "Chocks": {
        "layout": "Layout",
        "resin": "Material",
        "chock_count": "Number of chocks",
        "hole_area_mm2": "Area of holes (mm²)",
        "net_area_mm2": "Net area (mm²)",
        "weight_kN": "Machine's weight (kN)",
        "weight_pressure_MPa": "Pressure of the weight (MPa)",
        "total_pressure_MPa": "Pressure of weight and preload (MPa)",
        "compression_mm": "Compression (mm)",
        "settlement_mm": "Settlement (mm)",
        "resin_share": "Chocks' share of a change in load",
        "thermal_growth_mm": "Thermal growth along the bed (mm)",
        "resin_volume_l": "Resin to order (l)",
        "curing_time_h": "Curing time (h)",
        "cost": "Cost of chocks and bolts",
    },
    "Bolts": {
        "thread": "Thread",
        "bolt_count": "Number of bolts",
        "preload_kN": "Preload (kN)",
        "preload_ratio": "Total preload over weight",
        "smallest_diameter_mm": "Smallest section's diameter (mm)",
        "bolt_stress_MPa": "Stress there (MPa)",
        "bolt_safety": "Safety on yield",
        "bolt_stiffness_kN_mm": "Stiffness (kN/mm)",
        "bolt_stretch_mm": "Stretch (mm)",
        "preload_loss_kN": "Preload lost by settlement (kN)",
        "tensioner_pressure_bar": "Tensioner pressure (bar)",
        "tightening_torque_kNm": "Torque, if by wrench (kNm)",
        "wrench_stress_MPa": "Equivalent stress, if by wrench (MPa)",
    },
}
_JOINT = {
    "least_bolt_force_kN": "Least bolt\nkN",
    "greatest_bolt_force_kN": "Greatest bolt\nkN",
    "least_pressure_MPa": "Least pressure\nMPa",
    "greatest_pressure_MPa": "Greatest pressure\nMPa",
    "opening_margin_MPa": "To opening\nMPa",
}
_SLIDING = {
    "horizontal_force_kN": "Horizontal force\nkN",
    "grip_kN": "Friction can hold\nkN",
    "sliding_margin": "Margin",
    "sliding_margin_without_stoppers": "Without stoppers",
}
_POURING = {
    "pouring_offset_mm": ("Set before pouring\nmm", 3),
    "sinking_mm": ("Sinks by\nmm", 3),
    "seated_offset_mm": ("Lies at\nmm", 3),
}


def foundation_tables(result: FoundationResult) -> list[Block]:
    """Of one design. Those with nothing in them are left out."""
    given = entries(result)
    facts = (
        Facts([(name, given[key]) for key, name in names.items() if key in given], title)
        for title, names in _FIGURES.items()
    )
    conditions, bearings = result.conditions.items(), result.bearings.items()
    unchecked = [(kind_title(check), check, why) for check, why in result.unchecked.items()]
    found = [
        Table.by_name("The joint in each condition", "Condition", _JOINT, conditions),
        Table.by_name("Sliding, with no safety factor", "Condition", _SLIDING, conditions),
        _bolt_loads(result),
        Table.by_name("Offsets of the machine's bearings", "Bearing", _POURING, bearings),
        Table(
            "Assumed, as the study does not say", ["Key", "Taken as"], list(result.assumed.items())
        ),
        Table("Not checked", ["Check", "Key", "Why"], unchecked),
    ]
    return [*facts, *(table for table in found if table.rows and len(table.headers) > 1)]


def _bolt_loads(result: FoundationResult) -> Table:
    bolts = result.plan.bolts
    loads = [condition.load_per_bolt_kN for condition in result.conditions.values()]
    caption = "External load for each bolt, pressing down positive"
    if len(loads[0]) == len(bolts.x_mm):
        second, places = "y\nmm", to_json([bolts.x_mm, bolts.y_mm])
    else:
        caption += " (mean of the two sides)"
        second, places = "Bolts a side", to_json([bolts.x_mm[::2], bolts.count[::2]])
    headers = ["x\nmm", second, *(f"{name}\nkN" for name in result.conditions)]
    return Table(caption, headers, list(zip(*places, *to_json(loads), strict=True)))
