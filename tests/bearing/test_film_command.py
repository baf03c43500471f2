"""`shaftline film`."""

import pytest
import yaml
from bearing_cases import FERRON, JAKEMAN, RIG, WEIGHTLESS
from pytest import approx

from support import json_of

WHITE_METAL = {**RIG, "liner": "white_metal", "speed_rpm": 100}


def flags(given):
    return [part for key, value in given.items() for part in (f"--{key.replace('_', '-')}", value)]


def test_jakemans_case_under_the_fixed_flags_and_keys(cli):
    result = json_of(cli("film", *flags(JAKEMAN), "--json"))
    assert result["min_film_um"] == approx(123, rel=0.03)
    assert result["moment_kNm"] == approx(65.2, rel=0.05)
    assert result["regime"] == "hydrodynamic"
    assert {"sommerfeld", "eccentricity", "attitude_deg", "friction_torque_Nm"} <= set(result)
    assert 0 < result["lift_off_rpm"] < 80


def test_your_own_lubricant_comes_from_flags_or_from_a_study(cli, tmp_path):
    running = {"speed_rpm": 2000, "load_kN": 4}
    by_flags = json_of(cli("film", *flags(FERRON | running), "--json"))
    # Ferron's measurement.
    assert by_flags["peak_temperature_C"] == approx(49.0, abs=1)
    oil = {"based_on": "iso_vg_100", "viscosities": [[40, 0.0277], [60, 0.01217]]}
    study = {
        "shaft": WEIGHTLESS,
        "bearings": {"aft": {"x_mm": 0}, "fore": {"x_mm": 5000}},
        "lubricants": {"thin": oil | {"density_kg_m3": 860}},
    }
    path = tmp_path / "study.yaml"
    path.write_text(yaml.safe_dump({"format": 1} | study), encoding="utf-8")
    given = {key: value for key, value in FERRON.items() if key not in study["lubricants"]["thin"]}
    named = given | running | {"study": path, "lubricant": "thin"}
    by_name = json_of(cli("film", *flags(named), "--json"))
    assert by_name | {"inputs": None} == by_flags | {"inputs": None}


def test_at_rest_it_gives_the_breakaway_torque(cli):
    finished = cli("film", *flags(WHITE_METAL | {"speed_rpm": 0}))
    assert finished.returncode == 0
    assert "boundary" in finished.stdout
    assert "lift-off speed" in finished.stdout
    assert "Sommerfeld" not in finished.stdout


def test_a_test_is_laid_over_the_stribeck_curve(cli, tmp_path):
    table, plot = tmp_path / "rig.csv", tmp_path / "curve.svg"
    table.write_text("Speed [rpm];Torque [kNm]\n0;1,4\n-100;-0,05\n", encoding="utf-8")
    result = json_of(
        cli("film", *flags(WHITE_METAL), "--readings", table, "--plot", plot, "--json")
    )
    at_rest, running = result["measured"]
    assert (at_rest["torque_Nm"], running["torque_Nm"], running["speed_rpm"]) == (1400, 50, 100)
    assert at_rest["model_torque_Nm"] == approx(0.2 * 60e3 * 0.15, rel=0.01)
    assert running["model_torque_Nm"] == result["friction_torque_Nm"]
    drawing = plot.read_text(encoding="utf-8")
    assert all(words in drawing for words in ("Stribeck", "Measured at rest", "Lift-off"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"diameter_mm": -3}, "--diameter-mm"),
        ({"load_kN": "nan"}, "--load-kN"),
        ({"viscosity_Pa_s": 0}, "--viscosity-Pa-s"),
        ({"clearance_mm": 40}, "tenth of its diameter"),
        ({"grooves": "spiral"}, "--grooves"),
        ({"liner": "compack"}, "did you mean 'compac'"),
        ({"lubricant": "honey"}, "choose from iso_vg_100"),
        ({"liner": "sxl", "groove_width_mm": 200}, "leave no liner"),
        ({"liner": "rigid", "tilt_mrad": 1.5}, "no room for a tilt of 1 mrad"),
        ({"liner": "rigid", "youngs_modulus_MPa": 400}, "--poisson-ratio"),
        ({"temperature_C": 323}, "--temperature-C"),
        ({"viscosities": "40:0,088 100:0,0096"}, "--viscosities: give pairs"),
        ({"viscosities": "40:100,100:11"}, "--viscosities: give them in Pa s"),
        ({"viscosities": "40:0.01,100:0.1"}, "viscosity falling"),
        ({"viscosities": "40:0.1"}, "--viscosities"),
        ({"viscosities": "nan:0.1,50:0.05"}, "--viscosities"),
        ({"study": "absent.yaml"}, "absent.yaml"),
        ({"readings": "absent.csv"}, "absent.csv"),
        ({"plot": "curve.doc"}, ".svg, .pdf or .png"),
    ],
)
def test_bad_input_exits_2_and_names_the_fault(cli, change, words):
    finished = cli("film", *flags(WHITE_METAL | change))
    assert finished.returncode == 2
    assert words in finished.stderr
    assert not finished.stdout
