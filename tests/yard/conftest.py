import numpy as np
import pytest

from support import shipped


@pytest.fixture(scope="session")
def aligned():
    return shipped("solin/aligned.yaml")


@pytest.fixture(scope="session")
def made_loop():
    """Rows of (lift mm, force kN) as a person would take them along a curve of corners: friction
    that reverses at the top, noise on both instruments, and a dial that reads to 0.001 mm."""

    def make(corners, top_mm, rng, *, steps=12, friction=0.06, noise_kN=0.15, noise_mm=0.002):
        lifts, loads = np.array(corners).T
        seated = np.interp(np.linspace(0, 0.8, 5) * loads[1], loads, lifts)
        lift = np.concatenate([seated, np.linspace(lifts[1], top_mm, steps + 1)[1:]])
        load = np.interp(lift, lifts, loads)
        turning = [(top_mm, load[-1] * (1 + share * friction)) for share in (0.3, -0.4)]
        up = np.column_stack([lift, load * (1 + friction)])
        down = np.column_stack([lift, load * (1 - friction)])[::-1]
        rows = np.vstack([up, turning, down])
        rows[1:] += rng.normal(size=(len(rows) - 1, 2)) * (noise_mm, noise_kN)
        return rows.round(3)

    return make
