"""The winners of several studies, side by side."""

from pathlib import Path
from typing import Any

from shaftline.optim.space import Kind, table_of
from shaftline.workflow.pipeline.plan import COMPARE, Plan
from shaftline.workflow.presentation.spreadsheets import write_csv
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.run_records import Winner
from shaftline.workflow.run_results import Results
from shaftline.workflow.writing.parquet import Provenance, write_parquet

_HIGHER = ("contact", "film")
_FIRST: dict[str, Kind] = {
    "study": "string",
    "name": "string",
    "file": "string",
    "feasible": "bool",
    "margin": "float",
    "governing": "string",
    "optional_failing": "int",
    **{f"{model}_feasible": "bool" for model in _HIGHER},
    **{f"{model}_margin": "float" for model in _HIGHER},
}


def write_comparison(plan: Plan, out: Path) -> None:
    """A row a study. A variable or a score that a study lacks is left empty."""
    winners = {name: Results(plan.root / name).winner for name in plan.sources}
    rows = [_row(name, plan.sources[name], winner) for name, winner in winners.items()]
    others = [key for w in winners.values() for key in w.values]
    others += [key for w in winners.values() for key in w.scores]
    kinds = _FIRST | {
        key: _kind(cells)
        for key in others
        if key not in _FIRST and (cells := [r[key] for r in rows if r.get(key) is not None])
    }
    provenance = Provenance(plan.fingerprints[""][COMPARE], seed=0)
    write_parquet(out / "comparison.parquet", table_of(rows, kinds), kinds, provenance)
    write_csv(out / "comparison.csv", Table.of("comparison", {key: key for key in kinds}, rows))


def _row(name: str, source: str, winner: Winner) -> dict[str, Any]:
    row = {**winner.values, **winner.scores, "study": name, "name": winner.name, "file": source}
    row |= {"feasible": winner.feasible, "margin": winner.margin, "governing": winner.governing}
    row["optional_failing"] = sum(not check.required for check in winner.failing)
    for model, verdict in winner.models.items():
        row |= {f"{model}_feasible": verdict.feasible, f"{model}_margin": verdict.margin}
    return row


def _kind(cells: list[Any]) -> Kind:
    types = {type(cell) for cell in cells}
    if types <= {int, float}:
        return "int" if types == {int} else "float"
    return "bool" if types == {bool} else "string"
