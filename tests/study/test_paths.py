import pytest

from shaftline.core.errors import InputError
from shaftline.core.sections.paths import locate
from support import random_line, shipped, study_of, with_values


@pytest.fixture(scope="module")
def solin():
    return shipped("solin/study.yaml")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("bearings.stern.liner", "compac"),
        ("bearings.main_1.stiffness_kN_mm", 3000),
        ("shaft.segments.20.bore_mm", 100),
        ("conditions.hot.rise_mm.stern", 0.1),
        ("conditions.cold.propeller_moment_kNm.up", 5),
        ("liners.white_metal.max_pressure_MPa", 0.65),
        ("criteria.7.max_MPa", 40),
    ],
)
def test_a_value_is_set_in_a_copy(solin, path, value):
    assert locate(with_values(solin, {path: value}), path).value == value
    assert locate(solin, path).value != value


def test_a_name_may_hold_dots():
    line = random_line(0)
    line["bearings"]["no.1"] = line["bearings"].pop("b0")
    study = with_values(study_of(**line), {"bearings.no.1.offset_mm": 3})
    assert study.bearings["no.1"].offset_mm == 3


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("bearings.sturn.offset_mm", 1, "did you mean 'stern'"),
        ("bearings.stern.ofset_mm", 1, "did you mean 'offset_mm'"),
        ("bearings.stern", 1, "names a section"),
        ("bearings.stern.offset_mm.up", 1, "nothing inside"),
        ("shaft.segments.48.bore_mm", 1, "from 0 to 47"),
        ("foundation.machine.mass_kg", 1, "no section 'foundation'"),
        ("bearings.stern.length_ratio", -1, "greater than 0"),
        ("bearings.stern.offset_mm", float("nan"), "finite"),
        ("conditions.hot.rise_mm.motor", 1, "no bearing or group 'motor'"),
        ("groups.motor.offset_mm", 1, "no bearing is in it"),
        ("bearings.main_1.group", "engin", "did you mean 'engine'"),
        ("bearings.main_6.x_mm", 19000, "off the shaft"),
        ("bearings.main_6.x_mm", 17223, "same place"),
        ("bearings.main_6.length_mm", 300, "juts past"),
        ("bearings.intermediate.x_mm", 3000, "overlaps"),
        ("bearings.stern.x_mm", 2400, "one of x_mm"),
        ("bearings.stern.aft_slope_mrad", 1, "double slope needs both"),
        ("shaft.segments.1.bore_mm", 410, "bore is as wide"),
        ("conditions.hot.based_on", "laden", "hot -> laden -> hot"),
        ("conditions.hot.immersion", 0.5, "mass_kg"),
        ("propeller.thrust_kN", None, "thrust_kN or ship_speed_kn"),
        ("propeller.density_kg_m3", 7600, "either weight_kN"),
        ("propeller.wake_fraction", 0.2, "also give"),
    ],
)
def test_a_bad_change_says_what_is_wrong(solin, path, value, message):
    with pytest.raises(InputError, match=message):
        with_values(solin, {path: value})
