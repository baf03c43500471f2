"""The solver on structures that statics can check."""

import math

import numpy as np
import pytest
from bearing_cases import RIG, bearing
from pytest import approx

from shaftline.core.bearing.equilibrium import equilibrium
from shaftline.core.bearing.structure import Structure


@pytest.mark.parametrize("hand", [1, -1])
def test_a_dry_journal_climbs_its_bore_by_the_angle_of_friction(hand):
    # Statics: the contact's force is vertical, so the contact lies atan(mu) from the bottom, and
    # the torque is W R sin of that. Turning clockwise from astern, a wheel rolls to starboard.
    dry = {"viscosity_Pa_s": 1e-6, "friction_coefficient": 0.3, "wall_mm": 1, "grooves": "top"}
    found = bearing(**RIG, **dry, liner="compac", speed_rpm=0.01 * hand)
    angle = math.atan(0.3)
    assert found["attitude_deg"] == approx(-math.degrees(angle), abs=0.05)
    assert found["min_film_angle_deg"] == approx(hand * math.degrees(angle), abs=0.5)
    assert found["friction_torque_Nm"] == approx(60e3 * 0.15 * math.sin(angle), rel=0.003)


def test_each_plane_has_its_own_flexibility():
    # Two springs share a load in proportion to their stiffnesses.
    flexibility = np.array([np.diag([1e-9, 3e-9]), np.diag([4e-9, 1e-9])])
    loads = np.array([[8e3], [5e3]])
    held = Structure(np.zeros((2, 2)), flexibility, np.ones((2, 2, 1)), loads, np.full(2, np.inf))
    state = equilibrium(held, [], 1, np.zeros((2, 2)))
    assert state.reactions == approx(np.array([[6e3, 2e3], [1e3, 4e3]]))


def test_a_hinge_is_a_third_rigid_mode():
    # A rigid beam on points at 0, 2 and 6 m, hinged at 3 m, with 12 kN at 1 m and 6 kN at 5 m. By
    # statics the fore piece puts 4 kN on its point and 2 kN on the hinge.
    def modes(x):
        return np.column_stack([np.ones_like(x), x, np.maximum(x - 3, 0)])

    rigid = np.array([modes(np.array([0.0, 2, 6]))] * 2)
    loads = np.array([[12e3, 6e3] @ modes(np.array([1.0, 5])), np.zeros(3)])
    held = Structure(np.zeros((2, 3)), np.zeros((2, 3, 3)), rigid, loads, np.full(3, np.inf))
    assert equilibrium(held, [], 1, np.ones((2, 3))).reactions[0] == approx([5e3, 9e3, 4e3])
