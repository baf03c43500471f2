"""The report's sections on lined bearings: the journal in its bore, its film and its pressure."""

from collections.abc import Iterator, Mapping

from shaftline.core.alignment.lining import is_lined
from shaftline.core.alignment.models import state_of
from shaftline.core.alignment.state import ShaftState
from shaftline.core.batch import Batch
from shaftline.core.bearing.results import ContactResult, FilmResult
from shaftline.core.sections.fields import Model
from shaftline.workflow.analyses.bearing import figures
from shaftline.workflow.analyses.bearing.maps import fields
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Note, Plot, Section, warning_note
from shaftline.workflow.presentation.table import Cell, Columns, Mark, Table

_MOST_UNASKED = 60
"""Films that are solved for the report of a linear design."""
_MOST_DRAWN, _MOST_CURVES, _MOST_MAPS = 3, 7, 4
_NOTE = (
    "The support point is measured from the aft end, and lies outside the bearing when the "
    "journal bears on both shells."
)
_COLUMNS: Columns = {
    "contact": "Bears on",
    "regime": "Regime",
    "min_film_um": "Least film\nµm",
    "contact_share": ("Contact\nshare", 3),
    "peak_pressure_MPa": "Peak\nMPa",
    "support_point_fraction": ("Support at\nof length", 2),
    "temperature_C": ("Mean\n°C", 1),
    "friction_power_kW": "Friction\nkW",
}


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
    hardest = sorted(
        lined, key=lambda name: -max(s.contacts[name].peak_pressure_MPa for s in states.values())
    )
    maps: list[Block] = []
    for name in lined:
        rows = (
            (c, _row(state.films.get(name, state.contacts[name]))) for c, state in states.items()
        )
        title = f"Bearing {name}"
        blocks.append(Table.by_name(title, "Condition", _COLUMNS, rows, note=_NOTE, model=model))
        if name in hardest[:_MOST_DRAWN]:
            blocks += _journals(states, name, model)
            maps.append(_maps(states, name, model))
    return [Section("Inside the bearings", blocks), Section("Film and pressure", maps, True)]


def _row(result: ContactResult) -> dict[str, Cell]:
    row: dict[str, Cell] = {key: getattr(result, key, None) for key in _COLUMNS}
    if not isinstance(result, FilmResult):
        return row
    if result.sommerfeld is None:
        at_rest = Mark("at rest", "quiet")
        return row | {"regime": at_rest, "min_film_um": None, "friction_power_kW": None}
    return row | {
        "regime": Mark(result.regime, "good" if result.regime == "hydrodynamic" else "caution")
    }


def _journals(states: Mapping[str, ShaftState], name: str, model: Model) -> Iterator[Plot]:
    conditions = list(states)
    caption = (
        f"The axis of the journal in {name}, from the bore's centre. The journal touches the "
        "liner where its axis reaches the edge of the grey clearance. From astern it is seen "
        "against the bore's axis, with a dot at its aft end."
    )
    for start in range(0, min(len(conditions), 2 * _MOST_CURVES), _MOST_CURVES):
        drawn = {c: states[c].maps[name] for c in conditions[start : start + _MOST_CURVES]}
        yield Plot(figures.journals(drawn), caption, model, "journal")


def _maps(states: Mapping[str, ShaftState], name: str, model: Model) -> Plot:
    films = {c: state.films[name] for c, state in states.items() if model == "film"}
    running = [c for c, film in films.items() if film.sommerfeld is not None]
    conditions = running or list(states)
    worst = [max(conditions, key=lambda c: states[c].contacts[name].peak_pressure_MPa)]
    worst += sorted(running, key=lambda c: films[c].min_film_um)[:1]
    shown = list(dict.fromkeys([*worst, *conditions]))[:_MOST_MAPS]
    caption = (
        f"The bore of {name}, unrolled. Angles are from the bottom, positive to starboard; grooves "
        "are grey, and a ring marks the extreme."
    )
    if len(shown) < len(conditions):
        caption += " Shown are the first conditions, and those where the bearing fares worst."
    maps = {c: states[c].maps[name] for c in conditions if c in shown}
    return Plot(fields(maps, film=bool(running)), caption, model, "film-maps")
