"""Ranking and the Pareto front, against their definitions."""

import numpy as np
import pytest
from plain_beam import LINED, beam

from shaftline.optim.objectives import pareto_front, ranked, shortlist
from shaftline.optim.sweep import joined, taken

LINER = "bearings.aft.liner"
LINERS = ["white_metal", "compac", "sxl"]
OBJECTIVES = ["bearing_length_mm", "margin", "offset_size_mm"]


@pytest.fixture(scope="module")
def study():
    return beam(LINED, variables={LINER: {"choices": LINERS}}, objectives=OBJECTIVES)


def random_table(seed, count=300):
    """Coarse figures, so that many designs tie. Some fail, and some are unsolved."""
    rng = np.random.default_rng(seed)
    margin = np.where(rng.random(count) < 0.1, np.nan, rng.integers(-5, 10, count) / 10)
    return {
        "design": np.arange(count),
        LINER: rng.choice(np.array(LINERS, dtype=object), count),
        "feasible": margin >= 0,
        "margin": margin,
        "bearing_length_mm": (rng.integers(5, 12, count) + 10 * margin).round(),
        "offset_size_mm": rng.integers(0, 40, count) + 0 * margin,
    }


@pytest.mark.parametrize("seed", range(4))
def test_the_front_is_the_feasible_designs_that_none_beats(study, seed):
    table = random_table(seed)
    figures = list(
        zip(*(table[name] * (-1 if name == "margin" else 1) for name in OBJECTIVES), strict=True)
    )
    feasible = {each for each, passes in zip(figures, table["feasible"], strict=True) if passes}
    unbeaten = [
        a for a in feasible if not any(b != a and min(np.subtract(a, b)) >= 0 for b in feasible)
    ]
    assert [figures[row] for row in pareto_front(study, table)] == sorted(unbeaten)


def test_feasible_designs_come_first_then_the_nearest_and_last_the_unsolved(study):
    table = {
        "feasible": np.array([False, False, False, True, True, True]),
        "margin": np.array([np.nan, -0.5, -0.1, 0.9, 0.1, 0.2]),
        "bearing_length_mm": np.array([np.nan, 100, 200, 900, 800, 800.0001]),
        "offset_size_mm": np.zeros(6),
    }
    # The last two tie in length, so the margin decides between them.
    assert ranked(study, table).tolist() == [5, 4, 3, 2, 1, 0]


@pytest.mark.parametrize("seed", range(4))
def test_the_shortlist_does_not_depend_on_the_chunks(study, seed):
    table = random_table(seed)
    parts = [taken(table, rows) for rows in np.array_split(table["design"], 7)]
    both = joined([taken(part, shortlist(study, part)) for part in parts])
    assert both["design"][shortlist(study, both)].tolist() == shortlist(study, table).tolist()


@pytest.mark.parametrize("objectives", [2, 3])
def test_a_very_long_front_is_thinned_evenly_and_keeps_its_ends(objectives):
    """No point of a plane with a constant sum beats another; each has a copy that is worse."""
    on_plane = np.random.default_rng(0).dirichlet(np.ones(objectives), 5000)
    loss = np.vstack([on_plane + 1e-4, on_plane])
    table = {"feasible": np.ones(10_000, dtype=bool), "offset_size_mm": loss[:, -1]}
    table |= {"bearing_length_mm": loss[:, 0], "margin": 2 - loss[:, 1]}
    kept = shortlist(beam(objectives=OBJECTIVES[:objectives]), table)
    assert 100 < len(kept) <= 500 + objectives + 8
    assert set(loss.argmin(axis=0)) <= set(kept)
    assert np.sum(kept < 5000) < 8  # only among the best few overall
    gaps = np.abs(on_plane[:, None] - loss[kept]).max(axis=2).min(axis=1)
    assert gaps.max() < {2: 0.005, 3: 0.1}[objectives]
