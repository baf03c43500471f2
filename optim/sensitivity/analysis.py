"""A sensitivity study as one long table: its centre, curves, maps and Sobol indices."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shaftline.core.sections.sensitivity import Sensitivity
from shaftline.core.study import Study
from shaftline.optim.mapping import Mapper, in_turn
from shaftline.optim.sensitivity.experiment import Experiment, experiment_of
from shaftline.optim.sensitivity.indices import MOST_LOST, saltelli_points, sobol_indices
from shaftline.optim.space import Axis, Design, Kind, Space, Table, column_of

INDEX_COLUMNS = tuple(
    f"{order}{end}" for order in ("first_order", "total") for end in ("", "_low", "_high")
)
KINDS: dict[str, Kind] = {
    "analysis": "string",
    "response": "string",
    "variable": "string",
    "setting": "float",
    "choice": "string",
    "second_variable": "string",
    "second_setting": "float",
    "second_choice": "string",
    "value": "float",
    "margin": "float",
    "feasible": "bool",
    **dict.fromkeys(INDEX_COLUMNS, "float"),
    "note": "string",
    "model": "string",
}
"""`analysis` is `centre`, `curve`, `map` or `indices`. A variable's value is under `setting` if it
is a number and under `choice` if not. `note` says why a figure is missing or is in doubt."""


@dataclass(frozen=True)
class SensitivityResult:
    study: Study
    settings: Sensitivity
    space: Space
    table: Table


def analyse(study: Study, winner: Design, *, mapper: Mapper = in_turn) -> SensitivityResult:
    """`study` is as given, and `winner` the values of its variables in the winning design."""
    experiment = experiment_of(study, winner, mapper)
    axes, points = experiment.space.axes, experiment.settings.points
    centre = experiment.space.table([experiment.centre])
    curves = {path: {path: _along(axis, points)} for path, axis in axes.items()}
    at_centre, *on_curves = experiment.scores([centre, *curves.values()])
    scores = dict(zip(axes, on_curves, strict=True))
    maps = [_mesh(axes[a], axes[b], points) for a, b in _pairs(experiment, scores)]
    blocks = [
        *(b for p in axes for b in _points(experiment, "centre", {p: centre[p]}, at_centre)),
        *(b for p in axes for b in _points(experiment, "curve", curves[p], scores[p])),
    ]
    for mesh, found in zip(maps, experiment.scores(maps), strict=True):
        blocks += _points(experiment, "map", mesh, found)
    if experiment.settings.samples:
        blocks += _indices(experiment)
    table = {name: np.concatenate([block[name] for block in blocks]) for name in KINDS}
    table["model"][:] = experiment.settings.model
    return SensitivityResult(study, experiment.settings, experiment.space, table)


def _along(axis: Axis, points: int) -> NDArray[Any]:
    values = axis.spread(len(axis.choices) or points)
    return np.sort(values) if axis.numeric else values


def _mesh(first: Axis, second: Axis, points: int) -> Table:
    across, up = _along(first, points), _along(second, points)
    return {first.path: np.tile(across, len(up)), second.path: np.repeat(up, len(across))}


def _pairs(experiment: Experiment, curves: dict[str, Table]) -> list[tuple[str, str]]:
    """Those asked for, or the two that move the first response most, ranges before choices."""
    if experiment.settings.maps is not None:
        return list(dict.fromkeys(experiment.settings.maps))

    def rank(path: str) -> tuple[bool, float]:
        values = curves[path][experiment.responses[0]]
        solved = values[~np.isnan(values)]
        return bool(experiment.space.axes[path].choices), -np.ptp(solved) if len(solved) else 0.0

    first, *others = sorted(curves, key=rank)
    return [(first, second) for second in others[:1]]


def _points(experiment: Experiment, analysis: str, varied: Table, found: Table) -> Iterator[Table]:
    cells: dict[str, Any] = {"analysis": analysis}
    for prefix, (path, values) in zip(("", "second_"), varied.items(), strict=False):
        numeric = experiment.space.axes[path].numeric
        cells |= {f"{prefix}variable": path, prefix + ("setting" if numeric else "choice"): values}
    cells |= {"margin": found["margin"], "feasible": found["feasible"]}
    cells["note"] = experiment.notes(varied, found)
    for response in experiment.responses:
        yield _block(len(found["margin"]), cells | {"response": response, "value": found[response]})


def _indices(experiment: Experiment) -> Iterator[Table]:
    settings, paths = experiment.settings, list(experiment.space.axes)
    points = saltelli_points(len(paths), settings.samples, settings.seed)
    (found,) = experiment.scores([experiment.space.at(points)])
    for response in experiment.responses:
        values = found[response].reshape(-1, settings.samples)
        usable, note = _fitness(values, found)
        cells = {"analysis": "indices", "response": response, "variable": paths, "note": note}
        if usable:
            indices = sobol_indices(values, settings.confidence, settings.seed)
            figures = np.stack([indices.estimate, indices.low, indices.high], axis=1)
            cells |= dict(zip(INDEX_COLUMNS, figures.reshape(6, -1), strict=True))
        yield _block(len(paths), cells)


def _fitness(values: NDArray[np.float64], found: Table) -> tuple[bool, str | None]:
    """Whether indices can be had from these values, and what their reader must know."""
    lost, samples = int(np.isnan(values).any(axis=0).sum()), values.shape[1]
    notes = []
    if errors := Counter(filter(None, found["error"])):
        reason = errors.most_common(1)[0][0]
        notes.append(f"{errors.total()} of {values.size} designs could not be solved ({reason}).")
    if lost > MOST_LOST * samples:
        mend = "narrow the ranges to where all can be" if errors else "it has no value"
        return False, " ".join([*notes, f"No indices are given: {mend}."])
    if np.nanmax(values) - np.nanmin(values) <= 1e-10 * np.nanmax(np.abs(values)):
        return False, " ".join([*notes, "No indices are given: the response does not vary."])
    if lost:
        notes.append(f"The indices leave out {lost} of {samples} base samples.")
    if warnings := Counter(filter(None, found["warning"])):
        reason = warnings.most_common(1)[0][0]
        notes.append(f"{warnings.total()} of {values.size} designs carry a warning ({reason}).")
    return True, " ".join(notes) or None


def _block(count: int, cells: dict[str, Any]) -> Table:
    """Rows from columns, and from single cells that all of them share."""
    given: dict[str, Any] = {name: cells.get(name) for name in KINDS}
    filled = {name: c if np.ndim(c) else [c] * count for name, c in given.items()}
    return {name: column_of(filled[name], kind) for name, kind in KINDS.items()}
