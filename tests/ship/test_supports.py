"""Hull flexibility, side stiffness, support points and flexible couplings.

Expected values come from statics or from the finite elements of frame_model.py.
"""

import numpy as np
import pytest
from frame_model import Frame
from plain_beam import LOAD_KN_M, beam
from ship_lines import LINED, MODELS, NAMES, PLACES, both_planes, line

from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from support import reactions, solved, study_of

RIGID = np.zeros((4, 4))
HULL = {
    "bearings": ["gear_fore", "stern", "gear_aft"],
    "mm_per_kN": [[0.003, 0.0005, 0.002], [0.0005, 0.004, 0.001], [0.002, 0.001, 0.0025]],
}
SINKING = np.zeros((4, 4))
SINKING[np.ix_([3, 0, 2], [3, 0, 2])] = HULL["mm_per_kN"]
SPRINGS = {"stiffness_kN_mm": 800, "side_stiffness_kN_mm": 150}
COUPLINGS = [
    {"angular_stiffness_kNm_mrad": 0},
    {"angular_stiffness_kNm_mrad": 8},
    {"radial_stiffness_kN_mm": 3},
    {"radial_stiffness_kN_mm": 0},
    {"angular_stiffness_kNm_mrad": 0.5, "radial_stiffness_kN_mm": 12},
    {"angular_stiffness_kNm_mrad": 0, "radial_stiffness_kN_mm": 0},
]


def frames(sections, places=PLACES):
    return Frame(sections, more=places), Frame(sections, side=True, more=places)


@pytest.mark.parametrize("model", MODELS)
def test_hull_flexibility_adds_to_the_springs_upwards_only(model):
    sections = line(each=SPRINGS, hull_flexibility=HULL)
    up, side = frames(sections)
    expected = [
        up.solve(PLACES, np.zeros(4), SINKING + np.eye(4) / 800),
        side.solve(PLACES, np.zeros(4), np.eye(4) / 150),
    ]
    assert both_planes(solved(study_of(**sections), model)) == pytest.approx(np.array(expected))


def test_a_bearing_that_lifts_off_still_sinks_with_its_neighbours():
    sections = line(gear_aft={"offset_mm": -1.5}, hull_flexibility=HULL)
    up, heights = frames(sections)[0], np.array([0, 0, -1.5, 0])
    expected = up.rest(PLACES, heights, SINKING)
    result = solved(study_of(**sections), "contact")
    assert expected[2] == 0
    assert reactions(result, "cold") == pytest.approx(expected, abs=1e-5)
    lift = up.at(10_000)[0] - (heights - SINKING @ expected)[2]
    assert result["conditions"]["cold"]["bearings"]["gear_aft"]["lift_mm"] == pytest.approx(lift)


@pytest.mark.parametrize("model", ["contact", "film"])
def test_a_lined_bearing_on_a_yielding_hull_lies_where_its_reactions_put_it(model):
    running = {"cold": {"speed_rpm": 150}}
    soft = line(stern=LINED, each=SPRINGS, hull_flexibility=HULL, conditions=running)
    found = both_planes(solved(study_of(**soft), model))
    sunk = zip(NAMES, -(SINKING + np.eye(4) / 800) @ found[0], -found[1] / 150, strict=True)
    moved = {name: {"offset_mm": up, "side_offset_mm": side} for name, up, side in sunk}
    rigid = line(**moved | {"stern": LINED | moved["stern"]}, conditions=running)
    assert both_planes(solved(study_of(**rigid), model)) == pytest.approx(found, abs=0.01)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bearings": ["stern", "midle", "gear_aft"]}, "middle"),
        ({"bearings": ["stern", "stern", "gear_aft"]}, "'stern' is listed twice"),
        ({"bearings": ["stern", "middle"]}, "2 rows of 2 numbers"),
        ({"bearings": NAMES[:2], "mm_per_kN": [[2, 1], [0.5, 2]]}, "symmetric.*'stern'.*'middle'"),
        ({"bearings": NAMES[:2], "mm_per_kN": [[1, 2], [2, 1]]}, "positive semi-definite"),
        ({"bearings": ["stern"], "mm_per_kN": [[-0.001]]}, "positive semi-definite"),
    ],
)
def test_a_matrix_that_no_hull_has_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        study_of(**line(hull_flexibility=HULL | changes))


def test_a_hull_that_sinks_as_a_whole_changes_no_load():
    whole = {"bearings": NAMES, "mm_per_kN": np.full((4, 4), 0.01).tolist()}
    found = both_planes(solved(study_of(**line(hull_flexibility=whole))))
    assert found == pytest.approx(both_planes(solved(study_of(**line()))))


@pytest.mark.parametrize("model", MODELS)
def test_a_support_point_lies_on_the_sloped_bore(model):
    stern = {"length_mm": 800, "support_point_fraction": 0.25}
    sections = line(stern=stern | {"slope_mrad": 0.5, "side_slope_mrad": -0.2})
    places = [800, *PLACES[1:]]
    up, side = frames(sections, places)
    expected = up.solve(places, [-0.1, 0, 0, 0], RIGID), side.solve(places, [0.04, 0, 0, 0], RIGID)
    assert both_planes(solved(study_of(**sections), model)) == pytest.approx(np.array(expected))


def test_the_contact_model_finds_a_lined_bearings_support_point_for_itself():
    free, placed = (
        both_planes(solved(study_of(**line(stern=LINED | more)), "contact"))
        for more in ({}, {"support_point_fraction": 0.2})
    )
    assert placed == pytest.approx(free, abs=0.01)


@pytest.mark.parametrize("model", ["linear", "contact"])
@pytest.mark.parametrize("flexible", COUPLINGS, ids=str)
def test_a_flexible_coupling_agrees_with_finite_elements(flexible, model):
    sections = line(flexible=flexible, each=SPRINGS, hull_flexibility=HULL)
    state = state_of(Batch(study_of(**sections)), model, "cold")
    up, side = frames(sections)
    solve_up = up.solve if model == "linear" else up.rest
    expected = solve_up(PLACES, np.zeros(4), SINKING + np.eye(4) / 800)
    assert state.reactions[0] / 1000 == pytest.approx(expected, abs=1e-5)
    expected = side.solve(PLACES, np.zeros(4), np.eye(4) / 150)
    assert state.side_reactions[0] / 1000 == pytest.approx(expected, abs=1e-5)
    for shaft, frame in ((state.up, up), (state.side, side)):
        kink, step = shaft.jumps("coupling")
        assert 1000 * np.append(step, kink) == pytest.approx(frame.jumps(8000), abs=1e-6)


@pytest.mark.parametrize("model", MODELS)
def test_a_hinge_makes_three_bearings_determinate(model):
    """Gerber's beam: the fore 4 m hang on the hinge, whatever the offsets are."""
    bearings = {
        "aft": {"x_mm": 0},
        "middle": {"x_mm": 5000, "offset_mm": 2, "side_offset_mm": 1},
        "fore": {"x_mm": 10_000},
    }
    flanges = {"joint": {"x_mm": 6000, "diameter_mm": 700, "flexible": COUPLINGS[0]}}
    study = beam(bearings, flanges=flanges, loads={"push": {"x_mm": 8000, "side_force_kN": 10}})
    found = both_planes(solved(study, model), next(iter(study.conditions)))
    assert found[0] == pytest.approx(LOAD_KN_M * np.array([2, 6, 2]))
    assert found[1] == pytest.approx([1, -6, -5])


@pytest.mark.parametrize("model", ["contact", "film"])
def test_a_coupling_beside_a_lined_bearing_gives_as_its_springs_say(model):
    sections = line(stern=LINED, flexible=COUPLINGS[4], conditions={"cold": {"speed_rpm": 150}})
    across = np.array([[8, np.nextafter(8, 9)]])
    found = curves(Batch(study_of(**sections)), model, "cold", across)
    for plane in ("", "side_"):
        kink, step = (np.diff(found[plane + k]).item() for k in ("slope_mrad", "deflection_mm"))
        assert found[f"{plane}moment_kNm"][0, 1] == pytest.approx(0.5 * kink, abs=1e-4)
        assert found[f"{plane}shear_kN"][0, 1] == pytest.approx(-12 * step, abs=1e-4)


def test_a_very_stiff_coupling_is_rigid():
    stiff = {"angular_stiffness_kNm_mrad": 1e12, "radial_stiffness_kN_mm": 1e12}
    for model in ("linear", "contact"):
        found, rigid = (solved(study_of(**line(flexible=f)), model) for f in (stiff, None))
        assert both_planes(found) == pytest.approx(both_planes(rigid))


def hinges(*places):
    return {f"at_{x}": {"x_mm": x, "diameter_mm": 500, "flexible": COUPLINGS[0]} for x in places}


@pytest.mark.parametrize(
    ("places", "loose"),
    [
        ((500,), [500]),
        ((11_800, 8000), [11_800]),
        ((2000, 3000), [2000, 3000]),
        ((6500, 7500, 8500), [6500, 7500, 8500]),
    ],
)
def test_a_mechanism_is_refused_by_its_couplings_names(places, loose):
    with pytest.raises(InputError, match="mechanism") as refusal:
        study_of(**line(flanges=hinges(*places)))
    assert [x for x in sorted(places) if f"'at_{x}'" in str(refusal.value)] == loose


def test_a_spacer_between_two_hinges_is_no_mechanism():
    sections = line(flanges=hinges(6500, 8500))
    expected = [frame.solve(PLACES, np.zeros(4), RIGID) for frame in frames(sections)]
    assert both_planes(solved(study_of(**sections))) == pytest.approx(np.array(expected))


@pytest.mark.parametrize("x_mm", [650, 1200])
def test_a_coupling_inside_a_bearing_or_at_its_end_is_refused(x_mm):
    with pytest.raises(InputError, match="inside the bearing 'stern'"):
        study_of(**line(stern=LINED, flanges=hinges(x_mm)))


@pytest.mark.parametrize(
    ("keys", "counted"),
    [({}, 760), ({"steel": "alloy"}, 800), ({"max_tensile_strength_MPa": 1000}, 950)],
)
def test_the_diameter_check_caps_the_strength_and_says_so(keys, counted):
    check = {"check": "shaft_diameter", "shaft": "intermediate", "tensile_strength_MPa": 950}
    drive = {"power_kW": 4550, "speed_rpm": 146}
    result = solved(study_of(**line(drive=drive, criteria=[check | keys])))
    least = 100 * (4550 / 146 * 560 / (counted + 160)) ** (1 / 3)
    assert result["criteria"][0]["limit"] == pytest.approx(least)
    assert any(f"{counted} MPa" in warning for warning in result["warnings"]) == (counted < 950)
