"""Studies and commands that many tests start from."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import to_json
from shaftline.core.results.solution import solution
from shaftline.core.sections.paths import locate, replaced
from shaftline.core.study import Study
from shaftline.core.validation.consistency import problems
from shaftline.core.validation.design_problems import design_problems
from shaftline.optim.batches import batches
from shaftline.workflow.reading.study_file import load_study

ROOT = Path(__file__).parents[1]
STUDIES = ROOT / "studies"
SHAFTLINE = [sys.executable, "-P", "-m", "shaftline"]


def shipped(name):
    """A shipped study by its path under studies/, such as "solin/study.yaml"."""
    return load_study(STUDIES / name)


def study_of(**sections):
    """A checked study from its sections as plain data."""
    study = Study.model_validate({"format": 1, **sections})
    if found := problems(study):
        raise InputError("\n".join(map(str, found)))
    return study


def changed(study, **sections):
    """The study with whole sections replaced."""
    return study_of(**{**study.model_dump(exclude_unset=True, exclude={"format"}), **sections})


def solved(study, model="linear"):
    return to_json(solution(Batch(study), model))


def reactions(result, condition, key="reaction_kN"):
    return np.array([b[key] for b in result["conditions"][condition]["bearings"].values()])


def random_line(seed, bearings=None):
    """The sections of a seeded line of cones and tubes on bearings b0, b1, ..., aft to fore."""
    rng = np.random.default_rng(seed)
    count = bearings or int(rng.integers(2, 8))
    lengths = rng.uniform(800, 3000, 2 * count + 1).round()
    segments = [
        {
            "length_mm": length,
            "aft_diameter_mm": rng.uniform(300, 500),
            "fore_diameter_mm": rng.uniform(300, 500),
            "bore_mm": rng.choice([0.0, 120.0]),
            "medium": str(rng.choice(["air", "seawater", "oil"])),
        }
        for length in lengths
    ]
    total = lengths.sum()
    places = (np.arange(count) + rng.uniform(0.3, 0.7, count)) / count * total
    return {
        "shaft": {"segments": segments},
        "loads": {
            "propeller": {"x_mm": 0.1 / count * total, "weight_kN": rng.uniform(20, 120)},
            "wheel": {"x_mm": rng.uniform(0.5, 1) * total, "weight_kN": rng.uniform(5, 50)},
        },
        "bearings": {
            f"b{index}": {"x_mm": x, "offset_mm": rng.uniform(-0.5, 0.5)}
            for index, x in enumerate(places)
        },
    }


def shared_table(name):
    """A published table kept outside the project; the test skips without it."""
    path = ROOT.parent / "shared" / "tables" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside the checkout")
    return path


def run(*arguments, cwd=None):
    """The command in a process of its own, as a user runs it."""
    command = [*SHAFTLINE, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)


def json_of(finished):
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


def with_values(study, values):
    """A checked copy of the study with one value at each dotted path."""
    changed = replaced(study, {path: locate(study, path).parse(v) for path, v in values.items()})
    if found := design_problems(changed):
        raise InputError("\n".join(map(str, found)))
    return changed


def tangent(study, path, value, evaluate):
    """What `evaluate` gives for a batch, and its derivative from the converged Jacobian."""
    base, nudge = Batch(with_values(study, {path: value})), 1e-6 * max(abs(value), 1)
    here, nudged = evaluate(base), {path: np.array([value + nudge])}
    ((_, moved),) = batches(base.study, nudged, coupled=True, near=base, linearised=True)
    return here, (evaluate(moved) - here) / nudge
