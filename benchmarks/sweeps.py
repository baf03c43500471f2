"""Designs scored and written to Parquet, beside a finite element package that solves them."""

import cProfile
import pstats
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import shaftline
from benchmarks.beam_peers import Frame, frame_of, opensees_reactions, pycba_reactions
from benchmarks.timing import STUDIES, Race, require, seconds
from shaftline.core.study.study import Study
from shaftline.optim.cluster.pool import open_pool
from shaftline.workflow.cli.output import print_table
from shaftline.workflow.pipeline.dataset import write_sweep

_AGREEMENT_N = 100
_STAGES = {
    "sampling": "sweep_designs",
    "checking the designs": "_valid",
    "reactions": "solve_linear",
    "bending stress": "greatest_resultant",
    "all scoring, with the three above": "score",
    "ranking": "shortlist",
    "encoding Parquet": "encoded",
}


def solin(designs: int, *, geometry: bool) -> Study:
    """With only offsets and the bore's slope varying, or with L/D, liner and position too."""
    study = shaftline.load_study(STUDIES / "solin" / "study.yaml")
    variables = study.model_dump(exclude_unset=True)["variables"]
    if geometry:
        variables["bearings.intermediate.x_mm"] = {"min": 7000, "max": 9000}
    else:
        del variables["bearings.stern.length_ratio"], variables["bearings.stern.liner"]
    changes = {"variables": variables, "sweep.designs": designs, "yard": None}
    return shaftline.change(study, changes)


def races() -> list[Race]:
    offsets, geometry = solin(2**20, geometry=False), solin(2**18, geometry=True)
    ours = _seconds_a_design(offsets)
    return [
        _race("a design, offsets varying", offsets, ours, "OpenSeesPy", opensees_reactions, 1000),
        _race("a design, offsets varying", offsets, ours, "PyCBA", pycba_reactions, None),
        _race(
            "a design, geometry varying",
            geometry,
            _seconds_a_design(geometry),
            "OpenSeesPy",
            opensees_reactions,
            100,
        ),
    ]


def print_profile() -> None:
    shares = []
    _write(solin(16, geometry=False))  # so that imports are not counted
    for study in (solin(2**20, geometry=False), solin(2**18, geometry=True)):
        with cProfile.Profile() as profile:
            _write(study)
        stats = pstats.Stats(profile).get_stats_profile()
        spent = (stats.func_profiles[function].cumtime for function in _STAGES.values())
        shares.append([f"{part / stats.total_tt:.0%}" for part in spent])
    headers = ("stage", "offsets varying", "geometry varying")
    print_table("Where a sweep's time goes", headers, zip(_STAGES, *shares, strict=True))


def _write(study: Study) -> None:
    with tempfile.TemporaryDirectory() as folder, open_pool(workers=1) as pool:
        write_sweep(study, Path(folder), pool)


def _seconds_a_design(study: Study) -> float:
    assert study.sweep is not None
    return seconds(partial(_write, study), runs=3) / study.sweep.designs


def _race(
    work: str,
    study: Study,
    ours: float,
    name: str,
    peer: Callable[[Frame], list[float]],
    goal: float | None,
) -> Race:
    """The peer solves the first designs of the same sweep, and must find the same reactions."""
    pairs = [(c, b) for c in study.conditions for b in study.bearings]
    responses = [f"conditions.{c}.bearings.{b}.reaction_kN" for c, b in pairs]
    table = shaftline.sweep(
        shaftline.change(study, {"sweep": {"designs": 16, "responses": responses}})
    )
    designs = [
        shaftline.change(study, row) for row in table[list(study.variables)].to_dict("records")
    ]
    frames = [frame_of(design, condition) for design in designs for condition in study.conditions]
    theirs = np.reshape([peer(frame) for frame in frames], (len(designs), -1))
    gap = np.abs(theirs - table[responses].to_numpy() * 1000).max()
    require(gap < _AGREEMENT_N, f"reactions differ from {name}'s by {gap:.0f} N")
    a_design = seconds(lambda: [peer(frame) for frame in frames]) / len(designs)
    return Race(work, ours, name, a_design, goal, f"reactions within {gap:.0f} N")
