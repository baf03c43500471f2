"""A whirling analysis in tables and sentences."""

from collections.abc import Sequence

from shaftline.core.whirling.analysis import CriticalSpeed, WhirlingAnalysis
from shaftline.core.whirling.modes import DIRECTIONS
from shaftline.workflow.presentation.formatting import number
from shaftline.workflow.presentation.table import Cell, Mark, Table

UNDAMPED = (
    "The calculation is undamped: it places resonances and gives no amplitudes. Support stiffness "
    "and entrained water are rarely known well, so take a separation as advice. Torsional and "
    "axial vibration are not calculated."
)
_FACTORS = {0.5: "half as stiff", 1.0: "as given", 2.0: "twice as stiff"}


def frequencies(result: WhirlingAnalysis) -> str:
    listed = ", ".join(number(frequency) for frequency in result.frequencies_Hz)
    return f"Natural frequencies at rest, in Hz: {listed}."


def unloaded(result: WhirlingAnalysis) -> str:
    names = ", ".join(result.unloaded)
    return f"Unloaded, and so left out as supports: {names}." if names else "All bearings carry."


def critical_speeds(result: WhirlingAnalysis, modes: int | None = None) -> Table:
    """A row for each order and mode. Beyond `modes`, only those within the running range."""
    top = max(result.running_rpm, default=0)
    rows: dict[tuple[int, int], dict[str, CriticalSpeed]] = {}
    for each in sorted(result.critical_speeds, key=lambda each: (each.order, each.mode)):
        rows.setdefault((each.order, each.mode), {})[each.direction] = each
    body = [
        [*key, *(_speed(own.get(d), top) for d in DIRECTIONS), _place(list(own.values()), top)]
        for key, own in rows.items()
        if modes is None or key[1] <= modes or any(e.speed_rpm <= top for e in own.values())
    ]
    headers = ["Order", "Mode", "Forward\nrpm", "Backward\nrpm", "Against the top speed"]
    return Table(
        f"Critical speeds, {result.condition}",
        headers,
        body,
        model=result.model,
        decimals={"Forward\nrpm": 1, "Backward\nrpm": 1},
        name="Critical speeds",
    ).without_empty_columns()


def support_stiffness(result: WhirlingAnalysis) -> Table:
    cases = result.support_stiffness
    return Table(
        f"First critical speed of order {cases[0].order} with other supports",
        ["Seatings and hull", "Forward\nrpm", "Backward\nrpm"],
        [[_FACTORS[c.stiffness_factor], c.forward_rpm, c.backward_rpm] for c in cases],
        model=result.model,
        decimals={"Forward\nrpm": 1, "Backward\nrpm": 1},
    )


def supports(result: WhirlingAnalysis) -> Table:
    rows = [
        [name, each.x_mm, _stiffness(each.stiffness_kN_mm), _stiffness(each.side_stiffness_kN_mm)]
        for name, each in result.supports.items()
    ]
    return Table(
        f"Supports of the vibrating shaft, {result.condition}",
        ["Bearing", "Acts at\nmm", "Stiffness\nkN/mm", "Side stiffness\nkN/mm"],
        rows,
        note=f"Seating, liner and film in series, without the hull. {unloaded(result)}",
        model=result.model,
        decimals={"Acts at\nmm": 0, "Stiffness\nkN/mm": 1, "Side stiffness\nkN/mm": 1},
        name="Whirling supports",
    )


def _stiffness(kN_mm: float | None) -> Cell:
    return "rigid" if kN_mm is None else kN_mm


def _speed(critical: CriticalSpeed | None, top: float) -> Cell:
    if critical is None:
        return None
    return Mark(critical.speed_rpm, "caution") if critical.speed_rpm <= top else critical.speed_rpm


def _place(both: Sequence[CriticalSpeed], top: float) -> Cell:
    """Of the lower of the two."""
    lowest = min(each.speed_rpm for each in both)
    if not top:
        return None
    if lowest <= top:
        return Mark("in the running range", "caution")
    return f"{100 * (lowest / top - 1):.0f} % above"
