"""The predicted jack test, and the reaction from measured loops."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from yard_lines import at_rest

from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.line import line_of
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import to_json
from shaftline.core.sections.yard import Jack
from shaftline.core.yard.jack_loop import JackReading, measured_jack_up
from shaftline.core.yard.jack_up import jack_up, planned_jack_up
from support import random_line, reactions, shipped, solved, study_of

EXACT = {"load_uncertainty_pct": 0, "lift_uncertainty_mm": 0}


@pytest.fixture(scope="module")
def solin():
    return Batch(shipped("solin/published.yaml"))


@pytest.fixture(scope="module")
def predicted(solin):
    return jack_up(solin, "intermediate", Jack(x_mm=7884, **EXACT))


def corners(test):
    return [(corner.lift_mm, corner.load_kN) for corner in test.curve]


def measured(test, rows, **keys):
    return measured_jack_up(
        test,
        Jack(x_mm=test.x_mm, **EXACT),
        [JackReading(lift_mm=u, force_kN=f) for u, f in rows],
        **keys,
    )


def test_the_solin_jack(predicted):
    """Recomputed by an independent solver: 47.43 kN and 0.9947."""
    assert predicted.jack_load_kN == approx(47.43, rel=2e-3)
    assert predicted.correction_factor == approx(0.9947, abs=1e-4)
    assert predicted.apparent_load_kN == approx(predicted.jack_load_kN)


def test_a_jack_at_the_centre_has_the_bearings_own_load_and_stiffness(solin):
    """Recomputed by an independent solver: 24.525 kN/mm."""
    test = jack_up(solin, "intermediate", Jack(x_mm=7284))
    assert test.correction_factor == approx(1)
    assert test.stiffness_kN_mm == approx(24.525, rel=2e-3)


def test_on_two_bearings_the_factor_is_the_lever_rule_and_the_top_shell_ends_the_lift():
    study = study_of(
        shaft={"segments": [{"length_mm": 4000, "aft_diameter_mm": 300}]},
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 4000, "clearance_mm": 0.4}},
    )
    test = jack_up(Batch(study), "b", Jack(x_mm=3600))
    assert test.correction_factor == approx(0.9)
    _, free, top, end = test.curve
    assert (free.change, top.change) == ("unloads", "touches_top")
    assert top.lift_mm - free.lift_mm == approx(0.9 * 0.4)
    assert top.load_kN == approx(free.load_kN) == approx(test.jack_load_kN)
    assert end.load_kN > top.load_kN


def by_trial(sections, x_mm, force_kN):
    """Reactions, and the height at x, found by trying every set of bearings in the linear model."""
    bearings = sections["bearings"]
    loads = sections["loads"] | {"jack": {"x_mm": x_mm, "weight_kN": -force_kN}}
    x = [bearing["x_mm"] / 1e3 for bearing in bearings.values()]
    offsets = np.array([bearing["offset_mm"] for bearing in bearings.values()])
    for count in range(len(bearings), 1, -1):
        for names in combinations(bearings, count):
            study = study_of(
                **sections | {"loads": loads, "bearings": {n: bearings[n] for n in names}}
            )
            found = dict(zip(names, reactions(solved(study), "rest"), strict=True))
            *heights, at_jack = curves(Batch(study), "linear", "rest", [*x, x_mm / 1e3])[
                "deflection_mm"
            ][0]
            if min(found.values()) > -1e-6 and (heights - offsets).min() > -1e-7:
                return [found.get(name, 0.0) for name in bearings], at_jack
    raise AssertionError("the shaft does not rest")


@pytest.mark.parametrize("seed", range(6))
def test_the_curve_is_that_found_by_trying_every_set_of_bearings(seed):
    sections = random_line(seed, bearings=5)
    for bearing in sections["bearings"].values():
        bearing["offset_mm"] *= 4
    batch, x_mm = Batch(study_of(**sections)), sections["bearings"]["b2"]["x_mm"] + 400
    unjacked, zero = by_trial(sections, x_mm, 0)
    assert at_rest(batch, "rest").reactions / 1e3 == approx(unjacked, abs=1e-5)
    lifts, loads = np.array(corners(jack_up(batch, "b2", Jack(x_mm=x_mm)))).T
    for load in (loads[1:] + loads[:-1]) / 2:
        assert by_trial(sections, x_mm, load)[1] - zero == approx(
            np.interp(load, loads, lifts), abs=1e-6
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_shaft_between_shells_meets_the_conditions_of_contact(seed):
    """They have one solution, since they are those of the least of a convex energy."""
    sections = random_line(seed, bearings=7)
    for bearing in sections["bearings"].values():
        bearing |= {"offset_mm": bearing["offset_mm"] * 8, "clearance_mm": 0.6}
    batch = Batch(study_of(**sections))
    rest = at_rest(batch, "rest")
    heights = np.array([bearing["offset_mm"] / 1e3 for bearing in sections["bearings"].values()])
    lift = (rest.up.deflection(line_of(batch).centres)[0] - heights) * 1e3
    load = rest.up.loads[-1].values[0] / 1e3
    assert load == approx(rest.reactions / 1e3, abs=1e-5)
    assert (abs(lift - 0.3) < 0.3 + 1e-7).all()
    assert lift[load > 1e-5] == approx(0, abs=1e-7)
    assert lift[load < -1e-5] == approx(0.6, abs=1e-7)


def test_a_jack_in_the_wrong_place(solin):
    with pytest.raises(InputError, match="'main_1' stands between"):
        jack_up(solin, "intermediate", Jack(x_mm=14000))
    far = jack_up(solin, "stern", Jack(x_mm=5300))
    assert far.straight_from_mm is None
    assert "'intermediate' unloads before 'stern'" in far.warnings[0]
    assert far.apparent_load_kN != approx(far.jack_load_kN, rel=0.01)


def test_a_reaction_that_the_contact_model_disputes_is_warned_of(aligned):
    bedded_kN = reactions(solved(aligned, "contact"), "cold")[1]
    (warning,) = planned_jack_up(Batch(aligned), "intermediate", Jack(x_mm=7650)).warnings
    assert f"but {bedded_kN:.1f} kN" in warning
    far_from_it = planned_jack_up(Batch(aligned), "main_5", Jack(x_mm=17223))
    assert not any("contact model" in warning for warning in far_from_it.warnings)


def test_a_clean_loop_gives_its_jack_load_and_hysteresis(predicted, made_loop):
    rows = made_loop(corners(predicted), 0.5, np.random.default_rng(0), noise_kN=0, noise_mm=0)
    loop = measured(predicted, rows)
    found = to_json(loop)
    assert found["reaction_kN"] == approx(predicted.reaction_kN, rel=1e-3)
    assert found["hysteresis_kN"] == approx(0.12 * predicted.jack_load_kN, rel=1e-2)
    assert found["within_tolerance"]
    assert loop.warnings == []


SHAPES = {
    "one corner": ([(0, 0), (0.04, 51), (1, 75)], 0.4),
    "soft seating": ([(0, 0), (0.15, 53.75), (1, 75)], 0.5),
    "a neighbour unloads": ([(0, 0), (0.04, 51), (0.2, 55), (1, 62)], 0.6),
    "top shell": ([(0, 0), (0.04, 51), (0.3, 57.5), (0.35, 100)], 0.33),
    "softer than drawn": ([(0, 0), (0.05, 50.9), (1, 68)], 0.4),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_noisy_loops_are_read_within_their_uncertainty(solin, made_loop, shape):
    """Each curve's straight part meets zero lift at 50 kN."""
    test = jack_up(solin, "intermediate", Jack(x_mm=7884, **EXACT))
    rng, (curve, top_mm) = np.random.default_rng(1), SHAPES[shape]
    loops = [measured(test, made_loop(curve, top_mm, rng, steps=20)) for _ in range(60)]
    errors = np.array([abs(loop.jack_load_kN - 50) for loop in loops])
    assert errors.max() < 1
    assert np.mean(errors <= [loop.jack_load_uncertainty_kN for loop in loops]) >= 0.9
    flat = [any("goes flat" in warning for warning in loop.warnings) for loop in loops]
    assert flat == [shape == "top shell"] * len(loops)


def test_a_gentle_corner_widens_the_uncertainty(predicted, made_loop):
    """On the Solin main_1 unloads at 0.2 mm, which noise hides and which biases the lines."""
    rng = np.random.default_rng(2)
    loops = [measured(predicted, made_loop(corners(predicted), 0.9, rng)) for _ in range(60)]
    covered = [
        abs(loop.jack_load_kN - predicted.jack_load_kN) <= loop.jack_load_uncertainty_kN
        for loop in loops
    ]
    assert np.mean(covered) >= 0.9
    assert any("past a corner" in warning for warning in loops[0].warnings)


def test_an_engine_bearing_is_read_before_its_neighbour_unloads(solin, made_loop):
    test = jack_up(solin, "main_1", Jack(x_mm=13589))
    rows = made_loop(corners(test), 0.25, np.random.default_rng(3), steps=25, noise_mm=0.0005)
    assert measured(test, rows).jack_load_kN == approx(test.jack_load_kN, rel=0.03)


@pytest.mark.parametrize(("step_mm", "caught"), [(0.02, True), (0.05, False)])
def test_coarse_steps_beside_an_engine_bearing(solin, step_mm, caught):
    """The straight part ends at 0.06 mm. With one reading on it, the uncertainty says so."""
    test, lifts = jack_up(solin, "main_1", Jack(x_mm=13589)), np.arange(0, 0.31, step_mm)
    up = np.column_stack([lifts, np.interp(lifts, *np.array(corners(test)).T)])
    loop = measured(test, np.vstack([up * (1, 1.05), up[::-1] * (1, 0.95)]))
    assert (loop.jack_load_kN == approx(test.jack_load_kN)) == caught
    assert abs(loop.jack_load_kN - test.jack_load_kN) < loop.jack_load_uncertainty_kN
    assert any(("too few" if caught else "past a corner") in text for text in loop.warnings)


def test_an_unloaded_bearing_reads_zero(predicted):
    up = np.linspace(0, 0.2, 6)[:, None] * (1, 25)
    loop = measured(predicted, np.vstack([up * (1, 1.05), up[::-1] * (1, 0.95)]))
    assert (loop.jack_load_kN, loop.warnings) == (approx(0, abs=1e-3), [])


def test_a_rounded_knee_and_a_slip_of_the_pen(predicted):
    load = np.concatenate([np.linspace(0, 48, 7), np.linspace(49, 60, 18)])
    lift = load / 1500 + np.logaddexp(0, (load - 50.85) / 0.4) * 0.4 * (1 / 25 - 1 / 1500)
    rows = np.vstack(
        [np.column_stack([lift, load * 1.05]), np.column_stack([lift, load * 0.95])[::-1]]
    )
    rows[17, 1] += 4
    assert measured(predicted, rows).jack_load_kN == approx(50, rel=5e-3)


def test_the_comparison_with_the_design(predicted):
    def summary(load_kN):
        rows = [
            (u, load_kN + 25 * u + side)
            for side in (2, -2)
            for u in np.linspace(0.05, 0.2, 5)[:: side // 2]
        ]
        return to_json(measured(predicted, rows))

    assert summary(56)["within_tolerance"]
    assert not summary(58)["within_tolerance"]
    assert summary(36)["deviation_pct"] == approx((36 / 47.43 - 1) * 100, abs=0.02)


def test_poor_readings_are_warned_of(predicted):
    up = [(0, 0), (0.02, 25), (0.1, 54.5), (0.15, 55.75), (0.2, 57)]
    one_way = measured(predicted, up)
    assert one_way.jack_load_kN == approx(52)
    assert to_json(one_way)["hysteresis_kN"] is None
    assert "too few points" in one_way.warnings[0]
    assert "only the lifting branch" in one_way.warnings[1]
    off_zero = measured(predicted, [(u + 3, f) for u, f in up])
    assert off_zero.jack_load_kN == approx(52)
    assert "the dial read 3 mm" in off_zero.warnings[0]


def test_branches_and_the_straight_part_may_be_named(predicted):
    readings = [
        JackReading(lift_mm=u, force_kN=50 + side + 25 * u + 30 * max(u - 0.2, 0), branch=branch)
        for u in np.linspace(0.05, 0.5, 10)
        for branch, side in (("up", 3), ("down", -3))
    ]
    assert measured_jack_up(predicted, Jack(x_mm=7884), readings, (0, 0.2)).jack_load_kN == approx(
        50
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(0, 0), (0.008, 10), (0.016, 20), (0.024, 30), (0.015, 18), (0, 0)], "no straight part"),
        ([(0, 0), (0.01, 25), (0.02, 42), (0.04, 51)], "no straight part"),
        ([(0, 0), (0.1, 54e3), (0.15, 55e3), (0.2, 56e3), (0.2, 52e3), (0.1, 50e3)], "the units"),
        ([(0, 0), (10, 54), (15, 55), (20, 56), (20, 52), (15, 51), (10, 50)], "the units"),
        ([(0, 0), (0.1, -50), (0.2, -52)], "loads are negative"),
        ([(0.1, 50)], "never changes"),
        ([(0, 0), (-0.1, 50), (-0.2, 52)], "negative"),
        ([(0, 0), (0.3, 58), (0, 0), (0.4, 60), (0, 0)], "not one loop"),
    ],
)
def test_readings_that_show_no_reaction_are_refused(predicted, rows, words):
    with pytest.raises(InputError, match=words):
        measured(predicted, rows)
