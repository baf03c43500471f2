"""One design's results as tables."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.results.solution import solution
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.writing.spreadsheets import Sheet
from shaftline.workflow.writing.yard_sheets import yard_tables

_SUMMARY = ("name", "model", "feasible", "margin", "governing", "warnings", "format")
_CRITERIA = "label check subject condition value bound limit unit margin met required model source"


def solution_tables(batch: Batch[Study], model: Model) -> list[Sheet]:
    result = solution(batch, model)
    sheets = [key_values("summary", {key: result[key] for key in _SUMMARY})]
    if batch.study.shaft is not None:
        sheets += [*_shaft_tables(batch, model, result), *yard_tables(batch)]
    if batch.study.foundation is not None:
        sheets += _foundation_tables(result["foundation"])
    keys = _CRITERIA.split()
    criteria = Sheet("criteria", keys, [[row[key] for key in keys] for row in result["criteria"]])
    return [sheets[0], criteria, *sheets[1:]]


def key_values(name: str, tree: Mapping[str, Any]) -> Sheet:
    return Sheet(name, ("key", "value"), list(_leaves(tree)))


def _shaft_tables(batch: Batch[Study], model: Model, result: Mapping[str, Any]) -> list[Sheet]:
    names, conditions = list(batch.study.bearings), result["conditions"]
    reactions = (
        {"condition": condition, "bearing": name, **_single(readings)}
        for condition, solved in conditions.items()
        for name, readings in solved["bearings"].items()
    )
    influence = [[name, *row] for name, row in zip(names, result["influence_kN_mm"], strict=True)]
    lines = {condition: curves(batch, model, condition) for condition in conditions}
    stations = (
        [condition, *row]
        for condition, line in lines.items()
        for row in zip(*(curve[0].tolist() for curve in line.values()), strict=True)
    )
    return [
        _records("reactions", reactions),
        _records("stresses", ({"condition": c, **_single(s)} for c, s in conditions.items())),
        Sheet("influence", ["reaction_kN_mm as each is raised", *names], influence),
        Sheet("elastic_line", ["condition", *next(iter(lines.values()))], stations),
    ]


def _foundation_tables(readings: Mapping[str, Any]) -> list[Sheet]:
    plan, conditions = readings["plan"], readings["conditions"]
    whole = {key: value for key, value in readings.items() if key not in ("plan", "conditions")}
    by_condition = ({"condition": name, **_single(each)} for name, each in conditions.items())
    on_bolts = ("bolt_loads_kN", "bolt_forces_kN")
    return [
        key_values("foundation", whole),
        _records("foundation_conditions", by_condition),
        _records("bolts", _parts(plan["bolts"], conditions, on_bolts)),
        _records("chocks", _parts(plan["chocks"], {}, ())),
    ]


def _parts(
    plan: Mapping[str, Any], conditions: Mapping[str, Any], keys: Iterable[str]
) -> Iterator[dict[str, Any]]:
    """A row for each bolt or chock, with a column for each of `keys` in each condition."""
    columns = dict(plan)
    for key in keys:
        columns |= {f"{name}.{key}": each[key] for name, each in conditions.items() if key in each}
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _records(name: str, records: Iterable[Mapping[str, Any]]) -> Sheet:
    rows = list(records)
    keys = list(dict.fromkeys(key for row in rows for key in row))
    return Sheet(name, keys, [[row.get(key) for key in keys] for row in rows])


def _single(readings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in readings.items() if not isinstance(value, dict | list)}


def _leaves(tree: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(tree, Mapping | list):
        yield path, tree
        return
    for key, branch in tree.items() if isinstance(tree, Mapping) else enumerate(tree):
        yield from _leaves(branch, f"{path}.{key}" if path else str(key))
