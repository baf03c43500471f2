"""The report's sections on lined bearings: the journal in its bore, its film and its pressure."""

from collections.abc import Iterator, Mapping
from typing import Any

from shaftline.core.alignment.lining import is_lined
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.workflow.analyses.bearing import figures
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Note, Plot, Section, warning_note
from shaftline.workflow.presentation.table import Cell, Mark, Table

_MOST_UNASKED = 60
"""Films that are solved for the report of a linear design."""
_MOST_DRAWN, _MOST_CURVES, _MOST_MAPS = 3, 7, 4
_COLUMNS = {
    "contact": "Bears on",
    "regime": "Regime",
    "min_film_um": "Least film\nµm",
    "contact_share": "Contact\nshare",
    "peak_pressure_MPa": "Peak\nMPa",
    "support_point_fraction": "Support at\nof length",
    "temperature_C": "Mean\n°C",
    "friction_power_kW": "Friction\nkW",
}
_DECIMALS = {"contact_share": 3, "support_point_fraction": 2, "temperature_C": 1}


def sections(context: Context) -> list[Section]:
    study = context.study
    lined = [name for name in study.bearings if is_lined(study, name)]
    if not lined:
        return []
    model: Model = "contact" if context.model == "contact" else "film"
    asked = model == context.model
    if not asked and len(lined) * len(study.conditions) > _MOST_UNASKED:
        text = "For the films of so many bearings and conditions, report with --model film."
        return [Section("Inside the bearings", [Note(text)])]
    batch = context.batch if asked else Batch(study)
    states = {condition: state_of(batch, model, condition) for condition in study.conditions}
    blocks: list[Block] = []
    if not asked:
        blocks.append(
            Note("This section is solved with the film model, whatever the verdict uses.")
        )
        blocks += map(warning_note, batch.flags)
    hardest = sorted(lined, key=lambda name: -_greatest(states, name, "peak_pressure_MPa")[1])
    for name in lined:
        blocks.append(_table(states, name, model))
        if name in hardest[:_MOST_DRAWN]:
            blocks += _plots(states, name, model)
    return [Section("Inside the bearings", blocks)]


def _regime(regime: str, running: bool) -> Mark:
    if not running:
        return Mark("at rest", "quiet")
    return Mark(regime, "good" if regime == "hydrodynamic" else "caution")


def _table(states: Mapping[str, ShaftState], name: str, model: Model) -> Table:
    readings = {
        condition: vars(state.films.get(name, state.contacts[name]))
        for condition, state in states.items()
    }
    keys = [key for key in _COLUMNS if key in next(iter(readings.values()))]
    rows = [[condition, *(_cell(own, key) for key in keys)] for condition, own in readings.items()]
    caption = (
        f"Bearing {name}. The support point is measured from the aft end, and lies outside the "
        "bearing when the journal bears on both shells."
    )
    decimals = {_COLUMNS[key]: count for key, count in _DECIMALS.items()}
    return Table(
        caption,
        ["Condition", *(_COLUMNS[key] for key in keys)],
        rows,
        model=model,
        decimals=decimals,
    )


def _cell(readings: Mapping[str, Any], key: str) -> Cell:
    running = readings.get("sommerfeld") is not None
    if key == "regime":
        return _regime(readings[key], running)
    return None if key in ("min_film_um", "friction_power_kW") and not running else readings[key]


def _plots(states: Mapping[str, ShaftState], name: str, model: Model) -> Iterator[Plot]:
    maps = {condition: state.maps[name] for condition, state in states.items()}
    conditions = list(maps)
    for start in range(0, min(len(conditions), 2 * _MOST_CURVES), _MOST_CURVES):
        drawn = {c: maps[c] for c in conditions[start : start + _MOST_CURVES]}
        caption = (
            f"The axis of the journal in {name}, from the bore's centre. The journal touches the "
            "liner where its axis reaches the edge of the grey clearance. From astern it is seen "
            "against the bore's axis, with a dot at its aft end."
        )
        yield Plot(figures.journals(drawn), caption, model)

    running = [
        c for c in conditions if model == "film" and states[c].films[name].sommerfeld is not None
    ]
    shown = _telling({c: states[c] for c in running or conditions}, name, bool(running))
    caption = (
        f"The bore of {name}, unrolled. Angles are from the bottom, positive to starboard; grooves "
        "are grey, and a ring marks the extreme."
    )
    if len(shown) < len(running or conditions):
        caption += " Shown are the first conditions, and those where the bearing fares worst."
    yield Plot(figures.fields({c: maps[c] for c in shown}, film=bool(running)), caption, model)


def _telling(states: Mapping[str, ShaftState], name: str, film: bool) -> list[str]:
    worst = [_greatest(states, name, "peak_pressure_MPa")[0]]
    if film:
        worst.append(min(states, key=lambda c: states[c].films[name].min_film_um))
    chosen = list(dict.fromkeys([*worst, *states]))[:_MOST_MAPS]
    return [condition for condition in states if condition in chosen]


def _greatest(states: Mapping[str, ShaftState], name: str, key: str) -> tuple[str, float]:
    """The condition, and the value."""
    return max(
        ((c, getattr(state.contacts[name], key)) for c, state in states.items()), key=lambda p: p[1]
    )
