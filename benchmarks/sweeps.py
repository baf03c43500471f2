"""Designs scored and written to Parquet, beside a finite element package that solves them."""

import cProfile
import math
import pstats
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import shaftline
from benchmarks.beam_peers import Frame, frame_of, opensees_reactions, pycba_reactions
from benchmarks.timing import STUDIES, Race, in_turns, require, seconds
from shaftline.core.arrays import Array
from shaftline.core.study import Study
from shaftline.optim.cluster.pool import open_pool
from shaftline.optim.mapping import Pool
from shaftline.workflow.pipeline.dataset import write_sweep
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.presentation.terminal import show

Peer = Callable[[Frame], list[float]]

_AGREEMENT_N = 0.01
_PEER_S = 2
_ONE_CORE = Pool()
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
    return [
        _race("a design, offsets varying", offsets, "OpenSeesPy", opensees_reactions, 1000),
        _race("a design, offsets varying", offsets, "PyCBA", pycba_reactions, None),
        _race("a design, geometry varying", geometry, "OpenSeesPy", opensees_reactions, 100),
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
    show(Table("Where a sweep's time goes", headers, list(zip(_STAGES, *shares, strict=True))))


def gain_of_two_workers() -> float:
    study = solin(2**21, geometry=False)
    with open_pool(workers=2) as pool:
        _write(study, pool)  # so that starting the workers is not counted
        one, two = in_turns(partial(_write, study), partial(_write, study, pool), runs=7)
    return one / two


def _write(study: Study, pool: Pool = _ONE_CORE) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_sweep(study, Path(folder), pool)


def _race(work: str, study: Study, name: str, peer: Peer, goal: float | None) -> Race:
    """The peer solves the first designs of the same sweep, and must find the same reactions."""
    frames, reactions = _first_designs(_without_cones(study))
    gap = np.abs(np.ravel([peer(frame) for frame in frames]) - reactions.ravel()).max()
    require(gap < _AGREEMENT_N, f"reactions differ from {name}'s by {gap:.1g} N")
    repeats = math.ceil(_PEER_S / seconds(lambda: [peer(frame) for frame in frames], runs=1))
    ours, theirs = in_turns(partial(_write, study), lambda: [peer(f) for f in frames * repeats])
    assert study.sweep is not None
    ours, theirs = ours / study.sweep.designs, theirs / (repeats * len(reactions))
    return Race(work, ours, name, theirs, goal, f"reactions within {gap:.1g} N")


def _first_designs(study: Study) -> tuple[list[Frame], Array]:
    """Each in every condition, and our reactions in N with a row a design."""
    pairs = [(c, b) for c in study.conditions for b in study.bearings]
    responses = [f"conditions.{c}.bearings.{b}.reaction_kN" for c, b in pairs]
    table = shaftline.sweep(
        shaftline.change(study, {"sweep": {"designs": 16, "responses": responses}})
    )
    designs = [
        shaftline.change(study, row) for row in table[list(study.variables)].to_dict("records")
    ]
    frames = [frame_of(design, condition) for design in designs for condition in study.conditions]
    return frames, table[responses].to_numpy() * 1000


def _without_cones(study: Study) -> Study:
    """The peers have no tapered element, so both sides solve cylinders of the mean diameter."""
    assert study.shaft is not None
    means = {
        f"shaft.segments.{index}.{end}_diameter_mm": (cone.aft_diameter_mm + fore) / 2
        for index, cone in enumerate(study.shaft.segments)
        if (fore := cone.fore_diameter_mm) is not None
        for end in ("aft", "fore")
    }
    return shaftline.change(study, means)
