"""The RT-flex40 ship of Sitic (2024), chapter 7."""

import pytest
from pytest import approx

from support import json_of

SHIP = ["size", "--power-kW=4550", "--speed-rpm=146", "--tensile-strength-MPa=620"]
WAKE = ["--wake-fraction=0.2", "--open-water-efficiency=0.6", "--shaft-efficiency=0.95"]


def test_sizes_as_published(cli):
    sizes = json_of(cli(*SHIP, "--diameter-mm=350", "--ship-speed-kn=20", *WAKE, "--json"))
    keys = ("propeller_shaft_mm", "min_span_mm", "max_span_mm", "thrust_kN")
    assert [sizes[key] for key in keys] == approx([343.8, 3254, 8283, 315.051], rel=2e-4)
    assert sizes["thrust_by_rule_kN"] == approx(1.76 * 4550 / 20)


def test_a_hollow_shaft_has_the_solid_ones_section_modulus(cli):
    solid, hollow = (
        json_of(cli(*SHIP, f"--bore-ratio={ratio}", "--json"))["intermediate_shaft_mm"]
        for ratio in (0, 0.5)
    )
    assert hollow**3 * (1 - 0.5**4) == approx(solid**3)


@pytest.mark.parametrize(
    ("flags", "counted"),
    [([], 760), (["--steel=alloy"], 800), (["--max-tensile-strength-MPa=1000"], 950)],
)
def test_no_strength_above_the_cap_counts_unless_it_is_lifted(cli, flags, counted):
    strong = (*SHIP, "--tensile-strength-MPa=950", *flags)
    sizes = json_of(cli(*strong, "--json"))
    least = 100 * (4550 / 146 * 560 / (counted + 160)) ** (1 / 3)
    assert [sizes["intermediate_shaft_mm"], sizes["propeller_shaft_mm"]] == approx(
        [least, 1.22 * least]
    )
    assert sizes["counted_tensile_strength_MPa"] == counted
    assert (f"{counted} MPa" in " ".join(cli(*strong).stderr.split())) == (counted < 950)


@pytest.mark.parametrize("change", ["--speed-rpm=0", "--bore-ratio=1", WAKE[0]])
def test_bad_input(cli, change):
    assert cli(*SHIP, change).returncode == 2


def test_a_size_that_overflows_is_no_answer(cli):
    duty = ("--power-kW", 1e308, "--speed-rpm", 1e-300, "--tensile-strength-MPa", 600)
    finished = cli("size", *duty, "--json")
    assert (finished.returncode, finished.stdout) == (3, "")
    assert "not a finite number" in finished.stderr
