"""A stored study with the ship's keys means what it meant."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from frame_model import Frame
from scipy.linalg import block_diag
from ship_lines import both_planes

from shaftline.workflow.reading.study_file import load_study
from support import solved

STUDY = Path(__file__).with_name("format_1") / "study.yaml"


def test_the_ships_keys_in_format_1_against_finite_elements():
    sections, places = yaml.safe_load(STUDY.read_text("utf-8")), np.array([800, 5500, 10000, 11500])
    # The curve is 0.01 x^2, and the stern bearing's point lies 0.2 m aft on its tangent at 1 m.
    rise = np.append(0.01 - 0.2 * 0.02, 0.01 * (places[1:] / 1000) ** 2)
    hull = block_diag(0, 0, [[0.004, 0.002], [0.002, 0.006]])
    expected = [
        Frame(sections, False, places).solve(places, rise - [0.3, 0, 0, 0], hull),
        Frame(sections, True, places).solve(places, -rise / 2, np.diag([0.01, 0, 0, 0])),
    ]
    assert both_planes(solved(load_study(STUDY)), "worn") == pytest.approx(np.array(expected))
