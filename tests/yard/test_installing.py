"""Gap and sag, against closed forms and against the coupled line."""

import numpy as np
import pytest
from pytest import approx
from yard_lines import at_rest, gap_and_sag

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import to_json
from shaftline.core.yard.gap_sag import DialReading, check_dial
from support import changed, random_line, reactions, shipped, solved, study_of, with_values

D, E, G = 0.3, 206.01e9, 206.01e9 / 2.6
EI, AREA = E * np.pi * D**4 / 64, np.pi * D**2 / 4
Q = 7850 * 9.80665 * AREA


def two_shafts(bearings, *, medium="air", shear="none", **sections):
    """Two shafts of 6 m, with a flange of 600 mm between them."""
    segment = {"length_mm": 12000, "aft_diameter_mm": 300, "medium": medium}
    return study_of(
        shaft={"segments": [segment], "shear_coefficient": shear},
        bearings={
            f"b{i}": b if isinstance(b, dict) else {"x_mm": b} for i, b in enumerate(bearings)
        },
        flanges={"f": {"x_mm": 6000, "diameter_mm": 600}},
        **sections,
    )


def opened(study):
    return gap_and_sag(Batch(study))["open"]


def test_shafts_overhung_under_their_own_weight():
    """The tip of an overhang a beyond a span l, from the tables of beam formulas."""

    def tip(span, a):
        drop = Q * a * (3 * a**3 + 4 * a**2 * span - span**3) / (24 * EI)
        return drop, Q * (4 * a**3 + 4 * a**2 * span - span**3) / (24 * EI)

    (aft_drop, aft_turn), (fore_drop, fore_turn) = tip(4, 2), tip(5, 1)
    stage = opened(two_shafts([0, 4000, 7000, 12000]))
    assert stage["flanges"]["f"]["sag_mm"] == approx((aft_drop - fore_drop) * 1e3, rel=1e-9)
    assert stage["flanges"]["f"]["gap_mm"] == approx((aft_turn + fore_turn) * 600, rel=1e-9)
    assert stage["supports"]["b1"]["load_kN"] == approx(Q * 6 * 3 / 4 / 1e3)


def test_a_force_on_an_overhang_with_shear_and_springs_in_both_planes():
    """P a^2 (l + a) / 3EI, plus shear and the springs; the face turns P a (2l + 3a) / 6EI."""
    force, span, a, k = 10e3, 4, 2, 500e6
    springs = [{"x_mm": x, "stiffness_kN_mm": 500} for x in (0, 4000)]
    study = two_shafts(
        [*springs, 7000, 12000],
        medium="weightless",
        shear=0.9,
        loads={
            "tip": {"x_mm": 6000, "weight_kN": 10, "side_force_kN": -5},
            "ballast": {"x_mm": 0, "weight_kN": 20},
            "fore": {"x_mm": 7000, "weight_kN": 1},
            "fore_end": {"x_mm": 12000, "weight_kN": 1},
        },
    )

    def tip(ballast):
        near, far = force * (span + a) / span / k, (ballast - force * a / span) / k
        rock = (near - far) / span + force * a / span / (0.9 * G * AREA)
        drop = force * a**2 * (span + a) / (3 * EI) + force * a / (0.9 * G * AREA)
        return drop + near + rock * a, force * a * (2 * span + 3 * a) / (6 * EI) + rock

    stage = opened(study)
    flange = stage["flanges"]["f"]
    assert (flange["sag_mm"] / 1e3, flange["gap_mm"] / 600) == approx(tip(20e3), rel=1e-9)
    assert (flange["side_sag_mm"] / 500, flange["side_gap_mm"] / 300) == approx(tip(0), rel=1e-9)
    assert "'tip' acts on the faces" in stage["warnings"][0]


def test_signs():
    """Raising the forward shaft is positive sag; raising its far end opens the bottom."""
    level = opened(two_shafts([0, 4000, 8000, 12000]))["flanges"]["f"]
    fore = [{"x_mm": 8000, "offset_mm": 1.2}, {"x_mm": 12000, "offset_mm": 1.6}]
    moved = opened(two_shafts([0, 4000, *fore]))["flanges"]["f"]
    assert moved["sag_mm"] - level["sag_mm"] == approx(1.0)
    assert moved["gap_mm"] - level["gap_mm"] == approx(0.1e-3 * 600)


def closed_by_its_own_loads(study, x_mm):
    """The study with the coupled line's shear and moment put on both faces of a flange."""
    at = {k: v.item() for k, v in curves(Batch(study), "linear", "rest", [x_mm / 1e3]).items()}
    return {
        f"face {x_mm} {sign}": {
            "x_mm": x_mm + (sign > 0) * 1e-7,
            "weight_kN": -sign * at["shear_kN"],
            "moment_kNm": sign * at["moment_kNm"],
            "side_force_kN": sign * at["side_shear_kN"],
            "side_moment_kNm": sign * at["side_moment_kNm"],
        }
        for sign in (-1, 1)
    }


@pytest.mark.parametrize("seed", range(6))
def test_closing_each_flange_by_force_and_moment_gives_the_coupled_line(seed):
    sections = random_line(seed, bearings=6)
    for index, bearing in enumerate(sections["bearings"].values()):
        bearing |= {"offset_mm": bearing["offset_mm"] / 10, "side_offset_mm": 0.1 * (-1) ** index}
    x = [bearing["x_mm"] for bearing in sections["bearings"].values()]
    # A weight over each bearing, or the linear model would hold the shaft down on some.
    sections["loads"] |= {f"w{i}": {"x_mm": place, "weight_kN": 200} for i, place in enumerate(x)}
    coupled = study_of(**sections)
    assert reactions(solved(coupled), "rest").min() > 0
    flanges = {"aft": {"x_mm": (x[1] + x[2]) / 2}, "fore": {"x_mm": (x[3] + x[4]) / 2}}
    loads = dict(sections["loads"])
    for flange in flanges.values():
        loads |= closed_by_its_own_loads(coupled, flange["x_mm"])
    stage, result = opened(changed(coupled, flanges=flanges, loads=loads)), solved(coupled)
    for key, name in (("load_kN", "reaction_kN"), ("side_load_kN", "side_reaction_kN")):
        found = [support[key] for support in stage["supports"].values()]
        assert found == approx(reactions(result, "rest", name), abs=1e-5)
    for flange in stage["flanges"].values():
        openings = [flange[key] for key in ("gap_mm", "sag_mm", "side_gap_mm", "side_sag_mm")]
        assert openings == approx([0] * 4, abs=1e-6)


def test_the_solin_flange_against_its_shafts_solved_as_separate_lines(aligned):
    """The shafts either side of the engine's flange, each as a study of its own."""
    whole = aligned.model_dump(exclude_unset=True)
    segments, stage = whole["shaft"]["segments"], gap_and_sag(Batch(aligned))["aft_coupled"]
    assert sum(segment["length_mm"] for segment in segments[:23]) == 13524

    def face(start_mm, end_mm, own_segments, loads):
        def own(parts, key):
            return {
                name: {"x_mm": part["x_mm"] - start_mm, key: part[key]}
                for name, part in parts.items()
                if start_mm < part["x_mm"] < end_mm
            }

        study = study_of(
            gravity_m_s2=9.81,
            shaft=whole["shaft"] | {"segments": own_segments},
            bearings=own(stage["supports"], "offset_mm"),
            loads=own(loads, "weight_kN"),
        )
        at = curves(Batch(study), "linear", "rest", [(13524 - start_mm) / 1e3])
        return np.array([at["slope_mrad"].item() * 0.9, at["deflection_mm"].item()])

    aft = face(0, 13524, segments[:23], {"propeller": whole["propeller"]})
    fore = face(13524, 18074, segments[23:], whole["loads"])
    flange = stage["flanges"]["engine_coupling"]
    assert (flange["gap_mm"], flange["sag_mm"]) == approx(fore - aft, abs=1e-7)


def test_tolerances_that_could_unload_a_bearing_are_warned_of(aligned):
    wide = with_values(aligned, {"flanges.engine_coupling.gap_tolerance_mm": 0.1})
    assert gap_and_sag(Batch(aligned))["aft_coupled"]["warnings"] == []
    assert "could unload main_1" in gap_and_sag(Batch(wide))["aft_coupled"]["warnings"][0]


def test_a_piece_that_would_tip_is_told_the_force_that_holds_it():
    """By moments about b1: (Q 6 m) (3 m - 2 m) over the 2 m to the aft end."""
    needed_kN = Q * 6 * 1 / 2 / 1e3
    with pytest.raises(InputError, match="tip forward about 'b1'") as refusal:
        opened(two_shafts([500, 2000, 7000, 12000]))
    assert f"at least {np.ceil(needed_kN * 10) / 10} kN at 0 mm" in str(refusal.value)
    assert "support forward of 3000 mm" in str(refusal.value)

    def held(force_kN):
        yard = {"hold_downs": {"h": {"x_mm": 0, "force_kN": force_kN}}}
        return opened(two_shafts([500, 2000, 7000, 12000], yard=yard))

    assert held(needed_kN + 0.03)["supports"]["b0"]["load_kN"] == approx(0.04)
    with pytest.raises(InputError, match="would tip"):
        held(needed_kN - 0.03)


@pytest.mark.parametrize(
    ("bearings", "loads", "words"),
    [
        ([0, 4000], {}, "6000 to 12000 mm has no support"),
        ([0, 4000, 8000], {}, "against a temporary support aft of 'b2'"),
        ([0, 4000, 8000, 12000], {"l": {"x_mm": 9000, "weight_kN": -50}}, "would lift off"),
        ([0, 6000, 8000, 12000], {}, "stand at the same place"),
    ],
)
def test_other_pieces_that_cannot_stand(bearings, loads, words):
    with pytest.raises(InputError, match=words):
        opened(two_shafts(bearings, loads=loads))


def test_a_low_bearing_of_an_uncoupled_shaft_does_not_pull():
    low = opened(two_shafts([0, {"x_mm": 2000, "offset_mm": -1}, 4000, 7000, 12000]))
    without = opened(two_shafts([0, 4000, 7000, 12000]))
    assert low["supports"]["b1"]["load_kN"] == 0
    # Midspan: 5 q l^4 / 384 down, and q a^2 l^2 / 32 up from the overhang.
    midspan_mm = (-5 * Q * 4**4 / 384 + Q * 2**2 * 4**2 / 32) / EI * 1e3
    assert low["supports"]["b1"]["lift_mm"] == approx(1 + midspan_mm)
    assert low["flanges"]["f"]["sag_mm"] == approx(without["flanges"]["f"]["sag_mm"])
    assert "above 'b1'" in low["warnings"][0]


def test_a_temporary_support_stands_where_the_coupled_shaft_lies_unless_told():
    def stage(coupled=(), **keys):
        yard = {
            "temporary_supports": {"t": {"x_mm": 7000, **keys}},
            "stages": {"open": {"coupled": list(coupled), "temporary_supports": ["t"]}},
        }
        return opened(two_shafts([0, 4000, 12000], yard=yard))

    assert stage(["f"])["supports"]["t"]["load_kN"] == approx(0, abs=1e-6)
    as_bearing = opened(two_shafts([0, 4000, {"x_mm": 7000, "offset_mm": 0.3}, 12000]))
    assert stage(offset_mm=0.3)["flanges"]["f"]["gap_mm"] == approx(
        as_bearing["flanges"]["f"]["gap_mm"]
    )


def test_the_load_change_is_that_of_moving_the_forward_bearings(aligned):
    found = gap_and_sag(Batch(aligned))["aft_coupled"]["flanges"]["engine_coupling"]
    turn, lever = 0.05 / 0.9, (13918 - 13524) / 1e3
    before, changes = reactions(solved(aligned), "cold"), []
    for sign in (-1, 1):
        values = {
            "groups.engine.offset_mm": -3.321 + 0.05 + sign * turn * lever,
            "groups.engine.tilt_mrad": -0.570 + sign * turn,
        }
        changes.append(abs(reactions(solved(with_values(aligned, values)), "cold") - before))
    assert list(found["load_change_kN"].values()) == approx(np.max(changes, axis=0), abs=1e-6)


@pytest.mark.parametrize("name", ["study", "aligned"])
def test_every_support_of_the_solin_stages_carries_load(name):
    study = shipped(f"solin/{name}.yaml")
    weight = reactions(solved(study), "cold").sum()
    for stage in gap_and_sag(Batch(study)).values():
        loads = [support["load_kN"] for support in stage["supports"].values()]
        assert min(loads) > 0
        assert sum(loads) == approx(
            weight + sum(h["force_kN"] for h in stage["hold_downs"].values())
        )


def test_dials():
    """Orsulic and Covo, equations 5 and 6."""
    batch = Batch(two_shafts([0, 4000, 8000, 12000]))

    def read(dial, *quarters, **keys):
        named = zip(("top_mm", "starboard_mm", "bottom_mm", "port_mm"), quarters, strict=True)
        return to_json(check_dial(batch, DialReading(flange="f", dial=dial, **dict(named), **keys)))

    rim = read("rim", 0.1, 0.12, 0.18, 0.16)
    assert (rim["quantity"], rim["measured_mm"], rim["side_measured_mm"]) == (
        "sag",
        approx(0.04),
        approx(0.02),
    )
    assert rim["consistent"]
    assert rim["within_tolerance"]
    face = read("face", 0, 0.1, 0.3, 0.1, diameter_mm=300)
    assert (face["measured_mm"], face["closure_mm"]) == approx((0.6, 0.1))
    assert not face["consistent"]
    assert not face["within_tolerance"]
    assert not read("rim", 0, -0.06, 0, 0.06)["within_tolerance"]


@pytest.mark.parametrize(
    ("yard", "words"),
    [
        ({"stages": {"s": {"coupled": ["ff"]}}}, "did you mean 'f'"),
        (
            {"hold_downs": {"h": {"x_mm": 1, "force_kN": 1}}, "stages": {"s": {}}},
            "no stage uses it",
        ),
        ({"temporary_supports": {"b0": {"x_mm": 1}}}, "has this name"),
        ({"jacks": {"b0": {"x_mm": 13000}}}, "off the shaft"),
        ({"jacks": {"nine": {"x_mm": 100}}}, "no bearing 'nine'"),
        ({"gauges": {"g": {"x_mm": 100, "bridge": "half"}}}, "together"),
        ({"movable": ["engine"]}, "no bearing or group"),
        ({"condition": "ahead"}, "the shaft turns"),
    ],
)
def test_a_wrong_plan_is_refused(yard, words):
    with pytest.raises(InputError, match=words):
        two_shafts([0, 12000], yard=yard, conditions={"rest": {}, "ahead": {"speed_rpm": 90}})


@pytest.mark.parametrize("seed", range(7))
def test_the_yards_pivoting_and_the_contact_models_newton_find_the_same_rest(seed):
    """Two methods written apart, on springs, with bearings clear and top shells touched."""
    line, rng = random_line(seed, bearings=6), np.random.default_rng(seed)
    for bearing in line["bearings"].values():
        bearing |= {"offset_mm": rng.uniform(-3, 3), "clearance_mm": 0.8, "stiffness_kN_mm": 900}
    study = study_of(**line)
    contact = at_rest(Batch(study), "rest")
    assert contact.lifts.any()
    assert contact.reactions / 1000 == approx(reactions(solved(study, "contact"), "rest"), abs=1e-3)
