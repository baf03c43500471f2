"""The supports of the vibrating shaft come from the static solution."""

import numpy as np
import pytest
from whirling_lines import solin, whirl

from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from support import changed, random_line, solved, study_of


def without(study, *names):
    bearings = study.model_dump(exclude_unset=True)["bearings"]
    return changed(study, bearings={n: b for n, b in bearings.items() if n not in names})


@pytest.mark.parametrize("model", ["linear", "contact", "film"])
def test_an_unloaded_bearing_is_as_good_as_absent(model):
    lifted = solin(intermediate={"offset_mm": -3})
    result = whirl(lifted, model)
    assert result.unloaded == ("intermediate",)
    expected = whirl(without(lifted, "intermediate"), model).frequencies_Hz
    assert result.frequencies_Hz[:3] == pytest.approx(expected[:3], rel=1e-3)


def test_a_shaft_on_the_top_shell_is_held():
    result = whirl(solin(intermediate={"offset_mm": -3, "clearance_mm": 0.3}))
    assert "intermediate" in result.supports


@pytest.mark.parametrize("seed", range(12))
def test_the_linear_model_lets_go_of_the_bearings_that_the_contact_model_lifts(seed):
    """Pivoting on the influence numbers, against the contact model's Newton method."""
    line, rng = random_line(seed, bearings=6), np.random.default_rng(seed)
    for bearing in line["bearings"].values():
        bearing |= {"offset_mm": rng.uniform(-3, 3), "clearance_mm": rng.choice([0.4, 50])}
    study = study_of(**line)
    reactions = state_of(Batch(study), "contact", "rest").reactions[0]
    lifted = tuple(name for name, load in zip(study.bearings, reactions, strict=True) if load == 0)
    assert whirl(study).unloaded == lifted


def test_a_long_bearing_acts_where_the_contact_model_finds_its_load():
    study = solin()
    stern = solved(study, "contact")["conditions"]["cold"]["bearings"]["stern"]
    fraction = stern["support_point_fraction"]
    bedded = whirl(study, "contact")
    assert fraction < 0.1
    assert bedded.supports["stern"].x_mm == pytest.approx(2399 + (fraction - 0.5) * 950)
    as_point = whirl(solin(stern={"support_point_fraction": fraction}))
    assert 0.97 < bedded.frequencies_Hz[0] / as_point.frequencies_Hz[0] < 1


def running(**stern):
    """A short, stiff journal between two like bearings, so that it hardly tilts."""
    bearing = {"length_mm": 50, "liner": "rigid", "clearance_mm": 0.4, "viscosity_Pa_s": 0.05}
    bearing |= {"grooves": "none", **stern}
    return study_of(
        shaft={"segments": [{"length_mm": 450, "aft_diameter_mm": 400, "medium": "weightless"}]},
        loads={"wheel": {"x_mm": 225, "weight_kN": 4}},
        bearings={"aft": {"x_mm": 25, **bearing}, "fore": {"x_mm": 425, **bearing}},
        conditions={"ahead": {"speed_rpm": 600}},
    )


def test_a_film_has_the_direct_stiffnesses_of_ocvirks_short_bearing():
    """As in Friswell and others, "Dynamics of Rotating Machines", at L/D 1/8."""
    study = running()
    e = solved(study, "film")["conditions"]["ahead"]["bearings"]["aft"]["eccentricity"]
    scale = 4 * 2 / 0.2 / (np.pi**2 * (1 - e**2) + 16 * e**2) ** 1.5
    across = scale * (np.pi**2 * (2 - e**2) + 16 * e**2)
    along = scale * (np.pi**2 * (1 + 2 * e**2) + 32 * e**2 * (1 + e**2) / (1 - e**2))
    support = whirl(study, "film").supports["aft"]
    found = support.stiffness_kN_mm, support.side_stiffness_kN_mm
    assert found == pytest.approx((along, across), rel=0.06)


def test_the_film_is_in_series_with_the_seating():
    alone = whirl(running(), "film")
    both = whirl(running(stiffness_kN_mm=30), "film")
    for key in ("stiffness_kN_mm", "side_stiffness_kN_mm"):
        film = getattr(alone.supports["aft"], key)
        assert getattr(both.supports["aft"], key) == pytest.approx(
            1 / (1 / film + 1 / 30), rel=1e-3
        )
    side = 2e6 * both.supports["aft"].side_stiffness_kN_mm
    assert both.frequencies_Hz[0] == pytest.approx(
        np.sqrt(side / (4e3 / 9.80665)) / 2 / np.pi, 2e-3
    )


def test_a_shaft_that_would_tip_has_no_answer():
    study = study_of(
        shaft={"segments": [{"length_mm": 4000, "aft_diameter_mm": 200}]},
        loads={"wheel": {"x_mm": 0, "weight_kN": 100}},
        bearings={"aft": {"x_mm": 2000}, "fore": {"x_mm": 4000}},
    )
    with pytest.raises(SolveError, match="do not hold the shaft"):
        whirl(study)
