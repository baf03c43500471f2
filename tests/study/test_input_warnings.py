"""Keys and paths that would be accepted and then do nothing."""

import pytest

from shaftline.core.errors import InputError
from shaftline.core.validation.plausibility import input_warnings
from support import changed, shipped, solved, study_of

RANGE = {"min": 0.5, "max": 1}
WHEEL = {"x_mm": 4500, "pitch_diameter_mm": 1000}
LINE = {
    "shaft": {"segments": [{"length_mm": 6000, "aft_diameter_mm": 300}]},
    "drive": {"power_kW": 1000, "speed_rpm": 150},
    "propeller": {"x_mm": 200, "weight_kN": 20, "diameter_mm": 3000, "thrust_kN": 100},
    "bearings": {
        "aft": {"x_mm": 1000, "length_mm": 600, "liner": "white_metal"},
        "fore": {"x_mm": 5000, "group": "bed"},
    },
}


def line(**sections):
    return study_of(**LINE | sections)


def under_way(**keys):
    return {"conditions": {"go": keys}}


@pytest.mark.parametrize(
    ("sections", "warning"),
    [
        (
            {"bearings": LINE["bearings"] | {"fore": {"x_mm": 5000, "grooves": "top"}}},
            "bearings.fore.grooves: it has no effect",
        ),
        ({"liners": {"whitemetal": {"max_pressure_MPa": 0.5}}}, "did you mean 'white_metal'"),
        ({"resins": {"epocast36": {"friction": 0.2}}}, "did you mean 'epocast_36'"),
        (under_way(speed_rpm=150, thrust_offset_pct={"up": 4}), "there is no thrust"),
        (under_way(speed_rpm=150) | {"gears": {"wheel": WHEEL}}, "turns without torque"),
        (under_way(thrust_fraction=1), "counts as at rest"),
        (
            under_way(speed_rpm=150, thrust_fraction=-0.5) | {"gears": {"wheel": WHEEL}},
            "controllable pitch",
        ),
        (
            under_way(speed_rpm=150, thrust_fraction=1)
            | {"gears": {"wheel": WHEEL | {"meshes": {"ahead": {}, "astern": {}}}}},
            "supply 2 times",
        ),
    ],
)
def test_an_oversight_draws_one_warning(sections, warning):
    (found,) = input_warnings(line(**sections))
    assert warning in str(found)


def test_what_is_meant_draws_none():
    pitch_reversed = under_way(speed_rpm=150, thrust_fraction=-0.5, torque_fraction=0.6)
    spare = {"liners": {"thick": {"based_on": "sxl", "wall_mm": 40}}}
    assert input_warnings(line(**pitch_reversed, **spare, gears={"wheel": WHEEL})) == []
    for name in ("solin", "geared", "rtflex40", "solin_foundation", "g95"):
        assert input_warnings(shipped(f"{name}/study.yaml")) == []


@pytest.mark.parametrize("section", ["variables", "tolerances"])
@pytest.mark.parametrize(
    ("path", "meant"),
    [
        ("liners.whitemetal.max_pressure_MPa", "white_metal"),
        ("lubricants.sea_water.temperature_C", "seawater"),
        ("groups.bad.offset_mm", "bed"),
        ("conditions.rest.rise_mm.for", "fore"),
    ],
)
def test_a_misspelt_name_in_a_path_is_refused(section, path, meant):
    with pytest.raises(InputError, match=f"did you mean '{meant}'"):
        line(**{section: {path: RANGE}})
    words = path.split(".")
    words[-1 if "rise_mm" in words else 1] = meant
    assert getattr(line(**{section: {".".join(words): RANGE}}), section)


def test_a_variable_may_not_replace_half_of_an_inherited_pair():
    ahead = {"speed_rpm": 150, "thrust_fraction": 1, "thrust_offset_pct": {"up": 4}}
    study = line(conditions={"ahead": ahead, "turn": {"based_on": "ahead"}})
    with pytest.raises(InputError, match="inherits thrust_offset_pct from 'ahead'"):
        changed(study, variables={"conditions.turn.thrust_offset_pct.starboard": RANGE})


def test_a_drive_aft_of_the_propeller_is_refused():
    with pytest.raises(InputError, match="forward of the propeller"):
        line(drive=LINE["drive"] | {"x_mm": 100})


def test_thrust_that_is_not_known_is_not_taken_as_none():
    unknown = {"propeller": {"x_mm": 200, "weight_kN": 20}}
    astern = line(**unknown, **under_way(speed_rpm=-100, thrust_fraction=-0.5))
    assert "leaves out the thrust" in " ".join(solved(astern)["warnings"])
    bolts = {"count": 8, "circle_diameter_mm": 450, "diameter_mm": 50}
    with pytest.raises(InputError, match="in 'go' it needs the propeller's thrust"):
        changed(
            astern,
            flanges={"coupling": {"x_mm": 3000, "bolts": bolts}},
            criteria=[{"check": "coupling_bolts", "max_MPa": 200}],
        )


def test_a_span_check_that_finds_no_span_is_refused():
    bedded = {name: own | {"group": "bed"} for name, own in LINE["bearings"].items()}
    with pytest.raises(InputError, match="every span begins at a bearing in a group"):
        line(bearings=bedded, criteria=[{"check": "bearing_span"}])
    assert solved(line(criteria=[{"check": "bearing_span"}]))["criteria"]


def test_a_wake_of_one_is_refused_before_thrust_is_divided_by_it():
    with pytest.raises(ValueError, match="less than 1"):
        line(propeller=LINE["propeller"] | {"wake_fraction": 1})
