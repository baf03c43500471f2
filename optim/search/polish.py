"""From a design to the nearest constrained optimum in its real variables."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.sections.search import Objective, is_margin
from shaftline.core.study import Study
from shaftline.optim.objectives import MARGIN, SAFE_MARGIN, objectives_of
from shaftline.optim.sampling import sobol
from shaftline.optim.search.descent import Goal, Pieces, Tangent, descend, tangent
from shaftline.optim.search.pieces import loss_pieces
from shaftline.optim.space import Axis, Design

_GIVE = 1e-7
"""How much of its scale an objective may lose while another is improved."""
_MOST_ROUNDED_BOTH_WAYS = 8
_PROBES = 64


@dataclass(frozen=True)
class LocalSearch:
    """The objective `lead` is improved first, then each other at no cost to those before."""

    lead: int = 0
    anchored: bool = False
    """No objective may get worse, so the design moves to its own part of the Pareto front."""


def polished(
    study: Study, design: Design, axes: Sequence[Axis], plan: LocalSearch
) -> tuple[Design, float] | None:
    """The design with `axes` moved, and its margin; None if nothing near can be solved.

    Where it cannot be made feasible, it is the design with the best margin nearby.
    """
    objectives = objectives_of(study)
    objectives = [objectives[plan.lead], *objectives[: plan.lead], *objectives[plan.lead + 1 :]]
    objectives = [*objectives, MARGIN]
    low, high = np.array([(axis.low, axis.high) for axis in axes]).T

    def pieces(points: Array) -> list[Array]:
        held = {path: np.full(len(points), value) for path, value in design.items()}
        values = np.minimum(low + points * (high - low), high).T
        moved = {axis.path: column for axis, column in zip(axes, values, strict=True)}
        return loss_pieces(study, held | moved, objectives)

    start = tangent(pieces, (np.array([design[axis.path] for axis in axes]) - low) / (high - low))
    if not start.solved:
        start = tangent(pieces, _nearest_solvable(pieces, start.point))
    if not start.solved:
        return None
    stepped = np.array([axis.step is not None for axis in axes])
    best = _in_turn(pieces, start, objectives, plan, np.ones(len(axes)))
    if stepped.any():
        goal = _goal(0, np.full(len(objectives), np.inf), _scales(best, objectives))
        best = tangent(pieces, _on_steps(pieces, best.point, axes, goal))
        if not best.solved:
            return None
        best = _in_turn(pieces, best, objectives, plan, 1.0 - stepped)
    values = low + best.point * (high - low)
    moved = {axis.path: axis.nearest(value) for axis, value in zip(axes, values, strict=True)}
    return design | moved, -float(best.losses[-1])


def _nearest_solvable(pieces: Pieces, point: Array) -> Array:
    """Among some points spread over the ranges."""
    probes = sobol(len(point), 0, 0, _PROBES).T
    unsolved = np.isnan(pieces(probes)[0][:, 0])
    return np.asarray(probes[np.lexsort([np.linalg.norm(probes - point, axis=1), unsolved])[0]])


def _in_turn(
    pieces: Pieces, here: Tangent, objectives: list[Objective], plan: LocalSearch, free: Array
) -> Tangent:
    """The last objective is the margin, which also says whether a design is feasible."""
    scales = _scales(here, objectives)
    held = np.full(len(objectives), np.inf)
    if plan.anchored:
        if here.losses[-1] > 0:
            here = descend(pieces, here, _goal(len(held) - 1, held, scales), free)
        held = here.losses
        held[-1] = np.inf
    for index, objective in enumerate(objectives):
        if any(earlier.response == objective.response for earlier in objectives[:index]):
            continue
        here = descend(pieces, here, _goal(index, held, scales), free)
        if here.losses[-1] > 0:
            break
        held[index] = here.losses[index]
    return here


def _goal(lowered: int, held: Array, scales: Array) -> Goal:
    caps, targets = held + _GIVE * scales, held.copy()
    caps[-1], targets[-1] = -SAFE_MARGIN / 2, -SAFE_MARGIN
    return Goal(lowered, caps, targets, scales)


def _scales(here: Tangent, objectives: list[Objective]) -> Array:
    """A margin is a fraction already. Anything else is counted in its change over the ranges."""
    changes = [np.nansum(np.abs(gradients), axis=1).max() for gradients in here.gradients]
    scales = np.maximum(changes, 1e-3 * np.abs(here.losses))
    margins = [is_margin(objective.response) for objective in objectives]
    return np.where(margins | (scales == 0), 1.0, scales)


def _on_steps(pieces: Pieces, point: Array, axes: Sequence[Axis], goal: Goal) -> Array:
    """The best way to round each stepped variable up or down."""
    options, both_ways = [], 0
    for fraction, axis in zip(point, axes, strict=True):
        if axis.levels is None:
            options.append([fraction])
            continue
        steps = axis.levels - 1
        both_ways += 1
        ways = (np.floor, np.ceil) if both_ways <= _MOST_ROUNDED_BOTH_WAYS else (np.round,)
        options.append(sorted({way(fraction * steps) / steps for way in ways}))
    corners = np.array(list(product(*options)))
    losses = np.column_stack([table.max(axis=1) for table in pieces(corners)])
    return np.asarray(corners[min(range(len(corners)), key=lambda i: goal.standing(losses[i]))])
