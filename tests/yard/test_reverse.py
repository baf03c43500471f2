"""Working back. Readings are made from a study that has the known offsets typed into it."""

import numpy as np
import pytest
from pytest import approx
from yard_lines import at_rest, gap_and_sag

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import to_json
from shaftline.core.results.as_built import reverse_calculation
from shaftline.core.sections.yard import Jack
from shaftline.core.yard.gauges import expected_strain
from shaftline.core.yard.jack_up import jack_up
from shaftline.core.yard.measurements import Measurement
from shaftline.core.yard.unknowns import Assumptions
from shaftline.optim.correction import Allowance, smallest_correction
from support import changed, random_line, reactions, solved, study_of, with_values

ERRORS = {
    "bearings.intermediate.offset_mm": 1.827,
    "groups.engine.offset_mm": -3.361,
    "groups.engine.tilt_mrad": -0.570 + 0.04 / 4.155,
}


def reading(quantity, at, value, uncertainty, **keys):
    return Measurement(quantity=quantity, at=at, value=value, uncertainty=uncertainty, **keys)


def moment(built, x_mm, condition="rest", key="moment_kNm"):
    value = curves(Batch(built), "linear", condition, [x_mm / 1e3])[key].item()
    return reading(key, "gauge", value, 1, x_mm=x_mm, condition=condition)


def seeded(seed):
    """A design, the same as built, and readings of every kind on that."""
    sections, rng = random_line(seed, bearings=6), np.random.default_rng(seed)
    x = [bearing["x_mm"] for bearing in sections["bearings"].values()]
    for bearing in sections["bearings"].values():
        bearing["offset_mm"] = 0
    sections["loads"] = {f"w{i}": {"x_mm": place, "weight_kN": 200} for i, place in enumerate(x)}
    design = study_of(**sections, flanges={"f": {"x_mm": (x[2] + x[3]) / 2}}, criteria=[])
    keys = [f"bearings.b{i}.{key}" for i in range(1, 5) for key in ("offset_mm", "side_offset_mm")]
    built = with_values(design, {key: rng.uniform(-0.15, 0.15) for key in keys})
    flange = gap_and_sag(Batch(built))["open"]["flanges"]["f"]
    readings = [reading(key, "f", flange[key], 0.02) for key in ("gap_mm", "sag_mm", "side_sag_mm")]
    for key in ("moment_kNm", "side_moment_kNm"):
        readings += [moment(built, place + 300, key=key) for place in x[1:5]]
    for name, place in (("b2", x[2] - 300), ("b4", x[4] + 300)):
        load = jack_up(Batch(built), name, Jack(x_mm=place)).jack_load_kN
        readings.append(reading("jack_load_kN", name, load, 1.5, x_mm=place))
    return design, built, readings


def summary(design, readings, *datum, **keys):
    return to_json(reverse_calculation(Batch(design), readings, Assumptions(datum or None, **keys)))


def column(table, key):
    return [entry[key] for entry in table.values()]


def with_noise(readings, rng):
    noisy = (r.value + rng.normal() * r.uncertainty / 1.959964 for r in readings)
    return [r.model_copy(update={"value": v}) for r, v in zip(readings, noisy, strict=True)]


@pytest.mark.parametrize("seed", range(6))
def test_known_offsets_come_back(seed):
    design, built, readings = seeded(seed)
    found = summary(design, readings)
    for table, key in (("offsets", "offset_mm"), ("side_offsets", "side_offset_mm")):
        truth = [getattr(bearing, key) for bearing in built.bearings.values()]
        assert column(found[table], "offset_mm") == approx(truth, abs=1e-6)
    assert column(found["loads"]["rest"], "reaction_kN") == approx(reactions(solved(built), "rest"))
    side_loads = reactions(solved(built), "rest", "side_reaction_kN")
    assert column(found["loads"]["rest"], "side_reaction_kN") == approx(side_loads, abs=1e-4)
    assert found["warnings"] == []


def coverage(lines, surveys):
    """The shares of offsets and loads inside their intervals, and of surveys found at fault."""
    offsets, loads, alarms = [], [], []
    for seed in range(lines):
        (design, built, readings), rng = seeded(seed), np.random.default_rng(100 + seed)
        true_loads = reactions(solved(built), "rest")
        for _ in range(surveys):
            found = summary(design, with_noise(readings, rng))
            offsets += [
                abs(entry["offset_mm"] - built.bearings[name].offset_mm) <= entry["uncertainty_mm"]
                for name, entry in found["offsets"].items()
                if entry["status"] != "datum"
            ]
            table = found["loads"]["rest"]
            loads += list(
                abs(column(table, "reaction_kN") - true_loads) <= column(table, "uncertainty_kN")
            )
            alarms.append(not found["consistent"])
    return np.mean(offsets), np.mean(loads), np.mean(alarms)


@pytest.mark.parametrize(
    ("lines", "surveys"), [(4, 15), pytest.param(20, 50, marks=pytest.mark.slow)]
)
def test_the_intervals_cover_the_truth_95_times_in_100(lines, surveys):
    """Within three standard errors, counting the offsets of one survey as two independent ones."""
    offsets, loads, alarms = coverage(lines, surveys)
    error = np.sqrt(0.95 * 0.05 / (lines * surveys))
    assert (offsets, loads) == approx((0.95, 0.95), abs=3 * error / np.sqrt(2))
    assert alarms < 0.05 + 3 * error


def test_another_datum_tilts_the_offsets_and_changes_no_load():
    design, built, readings = seeded(1)
    found = summary(design, readings, "b0", "b1")
    x, truth = np.array([(b.x_mm, b.offset_mm) for b in built.bearings.values()]).T
    against = truth - truth[1] * (x - x[0]) / (x[1] - x[0])
    assert column(found["offsets"], "offset_mm") == approx(against, abs=1e-6)
    assert column(found["loads"]["rest"], "reaction_kN") == approx(reactions(solved(built), "rest"))


def test_the_reading_that_disagrees_is_named():
    design, _, readings = seeded(2)
    truth = readings[4].value
    readings[4] = readings[4].model_copy(update={"value": truth + 15})
    found = summary(design, readings)
    assert [index for index, row in enumerate(found["readings"]) if row["suspect"]] == [4]
    assert found["readings"][4]["implied_by_the_rest"] == approx(truth)
    assert "disagrees with the rest" in found["warnings"][0]


def test_of_two_readings_that_disagree_neither_is_blamed_alone(aligned):
    found = summary(aligned, [reading("reaction_kN", "intermediate", v, 1) for v in (70, 76)])
    assert column(dict(enumerate(found["readings"])), "suspect") == [True, True]
    assert "cannot tell which" in found["warnings"][0]


def test_what_one_jack_cannot_determine_is_not_given(aligned):
    found = summary(aligned, [reading("reaction_kN", "intermediate", 75, 2)])
    entry, loads = found["offsets"]["intermediate"], found["loads"]["cold"]
    assert (entry["status"], entry["offset_mm"]) == ("undetermined", None)
    assert (
        loads["intermediate"]["reaction_kN"],
        loads["intermediate"]["uncertainty_kN"],
    ) == approx((75, 2), rel=1e-4)
    assert loads["stern"]["reaction_kN"] is None
    known = {row["title"]: row["determined"] for row in found["criteria"]}
    assert known["minimum_load: intermediate, laden"]
    assert not known["minimum_load: main_1, cold"]


def test_the_stern_load_and_every_regime_follow_from_gauges_in_any_condition(aligned):
    built = with_values(aligned, ERRORS)
    readings = [
        moment(built, 5800, "cold"),
        moment(built, 8500, "hot"),
        moment(built, 12800, "hot"),
    ]
    found, truth = summary(aligned, readings), solved(built)
    assert found["loads"]["cold"]["stern"]["reaction_kN"] == approx(reactions(truth, "cold")[0])
    assert found["loads"]["cold"]["main_4"]["assumes_rigid_bed"]
    assert not found["loads"]["cold"]["stern"]["assumes_rigid_bed"]
    margins = [[row["margin"] for row in each["criteria"]] for each in (found, truth)]
    assert margins[0] == approx(margins[1], abs=1e-5)
    # No reading shows how the line lies against the stern tube's bore.
    assert {row["label"] for row in found["criteria"] if not row["determined"]} == {"slope", "film"}
    loose = summary(aligned, readings, each_bearing=True)
    assert loose["loads"]["cold"]["main_4"]["reaction_kN"] is None
    # What is filled in must not invent loads on the stiff crankshaft.
    assert solved(
        reverse_calculation(Batch(aligned), readings, Assumptions(each_bearing=True)).study
    )["conditions"]["cold"]["bearings"]["main_4"]["reaction_kN"] == approx(
        reactions(truth, "cold")[5], abs=2
    )


def test_the_height_of_a_temporary_support_is_not_taken_for_granted(aligned):
    yard = aligned.yard.model_dump(exclude_unset=True)
    yard["temporary_supports"]["fore_trestle"]["offset_mm"] = -2.0
    built = changed(with_values(aligned, ERRORS), yard=yard)
    flange = gap_and_sag(Batch(built))["aft_coupled"]["flanges"]["engine_coupling"]
    readings = [
        reading(key, "engine_coupling", flange[key], 0.02, stage="aft_coupled")
        for key in ("gap_mm", "sag_mm")
    ]
    assert summary(aligned, readings)["offsets"]["intermediate"]["status"] == "undetermined"
    found = summary(aligned, [*readings, moment(built, 5800, "cold")])
    assert found["offsets"]["intermediate"]["offset_mm"] == approx(1.827, abs=1e-6)


def test_a_bearing_that_carries_nothing_is_given_no_offset_as_measured():
    design = study_of(
        shaft={"segments": [{"length_mm": 9000, "aft_diameter_mm": 300}]},
        bearings={name: {"x_mm": 3000 * index} for index, name in enumerate("abcd")},
    )
    loads = at_rest(Batch(with_values(design, {"bearings.b.offset_mm": -5})), "rest")
    values = zip("abc", loads.reactions / 1e3, strict=False)
    found = summary(design, [reading("reaction_kN", name, value, 0.2) for name, value in values])
    assert found["offsets"]["b"]["status"] == "undetermined"
    assert found["may_be_unloaded"] == ["b"]
    assert found["loads"]["rest"]["d"]["reaction_kN"] == approx(loads.reactions[3] / 1e3)


def test_an_engine_bearing_that_has_lifted_off_is_allowed_for(aligned):
    built = with_values(aligned, {"bearings.intermediate.offset_mm": 2.3})
    batch = Batch(built)
    assert at_rest(batch, "cold").free[2]
    loads = at_rest(batch, "cold").reactions / 1e3
    jack_load = jack_up(batch, "intermediate", built.yard.jacks["intermediate"]).jack_load_kN
    readings = [reading("jack_load_kN", "intermediate", jack_load, 1)]
    readings += [reading("reaction_kN", list(built.bearings)[i], loads[i], 1) for i in (0, 2, 3)]
    found = summary(aligned, readings)
    assert found["offsets"]["intermediate"]["offset_mm"] == approx(2.3, abs=1e-5)
    assert found["consistent"]


def solin_readings(built):
    """Two jacks, a load cell and three gauges, on bearings that only push."""
    batch, yard = Batch(built), built.yard
    jacks = {n: jack_up(batch, n, jack).jack_load_kN for n, jack in yard.jacks.items()}
    moments = {
        n: expected_strain(batch, gauge, "cold").moment_kNm for n, gauge in yard.gauges.items()
    }
    cell = at_rest(batch, "cold").reactions[3] / 1e3
    return [
        *(reading("jack_load_kN", name, load, 1.5) for name, load in jacks.items()),
        reading("reaction_kN", "main_2", cell, 2),
        *(reading("moment_kNm", name, value, 1.5) for name, value in moments.items()),
    ]


@pytest.mark.parametrize("seed", [0, 9, 14, 21, 29, 31])
def test_far_off_the_design_what_is_given_is_true(aligned, seed):
    """A few readings on a line with engine bearings unloaded. Some have two explanations."""
    rng = np.random.default_rng(seed)
    intermediate, engine = rng.uniform(-1, 1), rng.uniform(-0.5, 0.5)
    values = 1.727 + intermediate, -3.321 + engine, -0.570 - engine / 4.155
    built = with_values(aligned, dict(zip(ERRORS, values, strict=True)))
    readings, contact = solin_readings(built), at_rest(Batch(built), "cold")
    found = summary(aligned, [readings[i] for i in rng.choice(6, rng.integers(2, 5), False)])
    assert (
        set(found["may_be_unloaded"]) >= set(np.array(list(built.bearings))[contact.free]) > set()
    )
    for name, change_mm in (("intermediate", intermediate), ("main_1", engine)):
        entry = found["offsets"][name]
        assert entry["change_mm"] in (None, approx(change_mm, abs=entry["uncertainty_mm"] or 0))
    for entry, load in zip(found["loads"]["cold"].values(), contact.reactions / 1e3, strict=True):
        assert entry["reaction_kN"] in (
            None,
            approx(load, abs=(entry["uncertainty_kN"] or 0) + 1e-3),
        )


def test_a_jack_that_reads_nothing_does_not_say_how_far_the_bearing_is_clear(aligned):
    readings = [reading("jack_load_kN", n, v, 1) for n, v in (("intermediate", 80), ("main_1", 0))]
    found = summary(aligned, readings)
    assert found["offsets"]["intermediate"]["status"] == "undetermined"
    assert not any(found["loads"]["cold"][r.at]["assumes_rigid_bed"] for r in readings)


def test_gauges_read_with_the_wrong_sign_are_not_blamed_on_one(aligned):
    readings = solin_readings(aligned)
    readings[3:] = [r.model_copy(update={"value": -r.value}) for r in readings[3:]]
    assert "check their signs" in summary(aligned, readings)["warnings"][0]


def test_a_jack_without_a_straight_part_is_warned_of(aligned):
    found = summary(aligned, [reading("jack_load_kN", "intermediate", 85, 0.5, x_mm=9500)])
    assert any("before 'intermediate' is free" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (reading("gap_mm", "engine_coupling", 0, 1), "name one under `stage`"),
        (reading("gap_mm", "aft_coupling", 0, 1, stage="aft_coupled"), "is coupled in"),
        (reading("jack_load_kN", "main_2", 1, 1), "has no position"),
        (reading("jack_load_kN", "main_1", 1, 1, condition="ahead"), "the shaft turns"),
        (reading("reaction_kN", "main_1", 1, 1, x_mm=13589), "does not apply"),
        (reading("jack_load_kN", "intermediate", 76400, 2), "give the load in kN"),
        (reading("jack_load_kN", "intermediate", -20, 2), "cannot pull"),
        (reading("moment_kNm", "midle", 1, 1), "did you mean 'middle'"),
    ],
)
def test_a_reading_that_fits_nowhere_is_refused(aligned, wrong, words):
    with pytest.raises(InputError, match=words):
        reverse_calculation(Batch(aligned), [wrong])


def test_the_smallest_correction_is_the_shortfall_over_the_influence():
    """Two equal spans: the middle bearing has 5 q l / 4, and 6 EI / l^3 for each unit of rise."""
    study = study_of(
        shaft={
            "segments": [{"length_mm": 8000, "aft_diameter_mm": 300}],
            "shear_coefficient": "none",
        },
        bearings={"a": {"x_mm": 0}, "b": {"x_mm": 4000, "offset_mm": -2}, "c": {"x_mm": 8000}},
        criteria=[{"check": "bearing_load", "bearings": ["b"], "min_kN": 20}],
    )
    weight, stiffness = 7850 * 9.80665 * np.pi * 0.15**2, 206.01e9 * np.pi * 0.3**4 / 64
    needed_mm = 2 + (20e3 - 5 * weight) / (6 * stiffness / 4**3) * 1e3

    def corrected(movable, **keys):
        return to_json(smallest_correction(study, movable, Allowance(**keys)))

    found = corrected(["a", "b"])
    assert found["moves"] == {"b": {"move_mm": approx(needed_mm, abs=1e-4), "side_move_mm": 0}}
    assert found["feasible"]
    assert corrected(["a"])["moves"]["a"]["move_mm"] == approx(-2 * needed_mm, abs=1e-4)
    assert corrected(["b"], step_mm=0.25)["moves"]["b"]["move_mm"] == np.ceil(needed_mm * 4) / 4
    assert corrected(["b"], keep_margin=0.1)["margin"] == approx(0.1, abs=1e-4)
    assert not corrected(["b"], max_move_mm=needed_mm - 0.01)["found"]
