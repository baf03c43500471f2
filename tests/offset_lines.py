"""Lines with free offsets, and their margins worked out apart from the optimiser."""

import json
from dataclasses import asdict
from functools import cache

import numpy as np
from pydantic import TypeAdapter
from scipy.optimize import linprog

from support import changed, random_line, reactions, shipped, solved, study_of

LEAST_KN, MOST_KN = 10, 150


@cache
def solin():
    return shipped("solin/study.yaml")


def through_json(record):
    return TypeAdapter(type(record)).validate_json(json.dumps(asdict(record), allow_nan=False))


def solin_with(**sections):
    return changed(solin(), **sections)


def free_line(seed, free, *, stiff=False, side=False, step=None, given=None, **sections):
    """All bearings but the end ones are free. A stiff line has two of them 300 mm apart."""
    line = random_line(seed, free + 2)
    bearings, rng = line["bearings"], np.random.default_rng(seed)
    if stiff:
        bearings[f"b{free}"]["x_mm"] = bearings[f"b{free + 1}"]["x_mm"] - 300
    if side:
        line["loads"]["propeller"]["side_force_kN"] = 90
    for bearing in bearings.values() if given is not None else ():
        bearing["offset_mm"] = given
    paths = [f"bearings.b{index}.offset_mm" for index in range(1, free + 1)]
    rises = {name: rng.uniform(0, 0.05) for name in bearings}
    own = {
        "conditions": {"cold": {}, "hot": {"rise_mm": rises}},
        "criteria": [{"check": "bearing_load", "min_kN": LEAST_KN, "max_kN": MOST_KN}],
        "variables": {path: {"min": -3, "max": 3, "step": step} for path in paths},
    }
    return study_of(**line, **own | sections)


class Reactions:
    """The reactions of a `free_line` from its influence matrix, a row a bearing and condition."""

    def __init__(self, study):
        result = solved(study)
        self.given = np.array([bearing.offset_mm for bearing in study.bearings.values()][1:-1])
        self.bounds = [(each.min, each.max) for each in study.variables.values()]
        self.influence = np.tile(np.array(result["influence_kN_mm"])[:, 1:-1], (2, 1))
        self.cold, self.hot = (reactions(result, name) for name in study.conditions)
        self.at_zero = np.append(self.cold, self.hot) - self.influence @ self.given
        self.side = np.concatenate(
            [reactions(result, name, "side_reaction_kN") for name in study.conditions]
        )

    def margins(self, offsets):
        up = self.at_zero + self.influence @ offsets
        return np.append(up / LEAST_KN - 1, 1 - np.hypot(up, self.side) / MOST_KN)

    def rows(self, at_zero=None):
        """Margins as `levels + slopes @ offsets`, in one plane. A bearing that pulls has failed
        its least load by more than its greatest, so that side needs no row."""
        at_zero = self.at_zero if at_zero is None else at_zero
        slopes = np.vstack([self.influence / LEAST_KN, -self.influence / MOST_KN])
        return slopes, np.append(at_zero / LEAST_KN - 1, 1 - at_zero / MOST_KN)

    def best_margin(self, slopes=None, levels=None):
        if slopes is None:
            slopes, levels = self.rows()
        gain = np.append(np.zeros(len(self.given)), -1)
        matrix = np.column_stack([-slopes, np.ones(len(levels))])
        return -linprog(gain, matrix, levels, bounds=[*self.bounds, (None, None)]).fun
