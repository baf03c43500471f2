"""Tables of the further hull deflection at which each bearing unloads."""

from collections.abc import Iterator

from shaftline.core.results.hull import ConditionMargins, HullMargins
from shaftline.workflow.presentation.table import Cell, Mark, Table

_HOGGING, _SAGGING = "Hogging\nmm", "Sagging\nmm"
_DECIMALS = {_HOGGING: 2, _SAGGING: 2}


def definition(result: HullMargins) -> str:
    return (
        f"Each deflection is a parabola through the bearings at {result.from_mm:.0f} and "
        f"{result.to_mm:.0f} mm, measured midway between them. Hogging lifts the middle."
    )


def by_condition(result: HullMargins) -> Iterator[Table]:
    headers = ["Bearing", "Reaction\nkN", _HOGGING, _SAGGING]
    for condition, own in result.conditions.items():
        rows: list[list[Cell]] = [
            [name, bearing.reaction_kN, *(_cell(*way) for way in _ways(own, name))]
            for name, bearing in own.bearings.items()
        ]
        title = f"Further deflection that unloads each bearing in {condition}"
        yield Table(title, headers, rows, decimals=_DECIMALS)


def least(result: HullMargins) -> Table:
    """For each bearing and each way, the condition that leaves it least."""
    rows = []
    for name in next(iter(result.conditions.values())).bearings:
        row: list[Cell] = [name]
        for way in zip(*(_ways(own, name) for own in result.conditions.values()), strict=True):
            (size, unloads), condition = min(zip(way, result.conditions, strict=True))
            row += [_cell(size, unloads), condition if unloads else None]
        rows.append(row)
    headers = ["Bearing", _HOGGING, "From", _SAGGING, "From"]
    note = f"It is the least over {', '.join(result.conditions)}. {definition(result)}"
    title = "The further hull deflection at which each bearing unloads"
    table = Table(title, headers, rows, note=note, model=result.model, decimals=_DECIMALS)
    return table.without_empty_columns()


def _ways(margins: ConditionMargins, bearing: str) -> list[tuple[float, bool]]:
    """Hogging and sagging: how far the bearing carries load, and whether it then unloads."""
    own = margins.bearings[bearing]
    ways = (
        (own.hogging_mm, margins.searched_hogging_mm),
        (own.sagging_mm, margins.searched_sagging_mm),
    )
    return [(searched, False) if size is None else (size, True) for size, searched in ways]


def _cell(size_mm: float, unloads: bool) -> Cell:
    if not unloads:
        return Mark(f"over {size_mm:.1f}", "quiet")
    return size_mm or Mark("unloaded", "bad")
