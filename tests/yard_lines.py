"""Lines for the yard's tests, and their figures found without the yard's own code."""

import numpy as np

from shaftline.core.alignment.curves import curves
from shaftline.core.batch import Batch
from shaftline.core.records import to_json
from shaftline.core.yard import plan
from shaftline.core.yard.gap_sag import stage_setting
from shaftline.core.yard.models import equilibrium_of
from shaftline.core.yard.setups import Setup
from support import reactions, solved, study_of


def gap_and_sag(batch, model="linear"):
    stages = plan.stages_of(batch.study)
    return {name: to_json(stage_setting(batch, name, model)) for name in stages}


def at_rest(batch, condition):
    """On point supports that only push."""
    return equilibrium_of(batch, "linear", Setup(condition))


def bedded_line(seed):
    """The sections of a seeded line whose shaft beds into a long stern bearing. Odd seeds have a
    lined forward bearing too. Its flange joins the first two segments to the third."""
    rng = np.random.default_rng(seed)
    d = round(rng.uniform(400, 800))
    shaft_kN = 7850 * 9.81 * np.pi / 4 * (d / 1000) ** 3 / 1000
    lined = {"liner": "white_metal", "offset_of": "shaft"}
    stern = {"aft_end_mm": 3 * d, "length_mm": 2 * d, "slope_mrad": rng.uniform(0, 0.6), **lined}
    stern |= {"liner": "compac"} if seed % 3 == 2 else {"stiffness_kN_mm": 3000}
    bearings = {
        "stern": stern,
        "forward": {"x_mm": 15 * d, **({"length_mm": 0.6 * d, **lined} if seed % 2 else {})},
        "middle": {"x_mm": 26 * d, "offset_mm": -d / 800, "clearance_mm": 0.6},
        "engine_aft": {"x_mm": 37 * d, "offset_mm": -d / 400, "stiffness_kN_mm": 2000},
        "engine_fore": {"x_mm": 43 * d, "offset_mm": -d / 330},
    }
    segments = ((18, 1), (16, 0.85), (9, 1))
    return {
        "shaft": {
            "segments": [{"length_mm": a * d, "aft_diameter_mm": b * d} for a, b in segments]
        },
        "loads": {
            "propeller": {"x_mm": 1.5 * d, "weight_kN": rng.uniform(8, 14) * shaft_kN},
            "crank": {"x_mm": 40 * d, "weight_kN": 14 * shaft_kN},
        },
        "bearings": bearings,
        "flanges": {"f": {"x_mm": 34 * d, "diameter_mm": 1.8 * d}},
        "criteria": [{"check": "bearing_load", "min_kN": 1}],
        "yard": {
            "jacks": {"forward": {"x_mm": 15.8 * d}, "middle": {"x_mm": 25.2 * d}},
            "gauges": {f"g{i}": {"x_mm": i * d} for i in (10, 20, 31)},
        },
    }


def bedded_curves(study, x_mm, condition="rest"):
    """By the contact model of `solve`, which knows nothing of the yard."""
    found = curves(Batch(study), "contact", condition, [x_mm / 1e3])
    return {key: values.item() for key, values in found.items()}


def jacked_apart(sections, bearing, lift_mm=0.0):
    """The load on a jack, by a study of its own that has the jack in the bearing's place."""
    x_mm = sections["yard"]["jacks"][bearing]["x_mm"]
    height_mm = bedded_curves(study_of(**sections), x_mm)["deflection_mm"] + lift_mm
    bearings = {name: own for name, own in sections["bearings"].items() if name != bearing}
    bearings["jack"] = {"x_mm": x_mm, "offset_mm": height_mm}
    study = study_of(shaft=sections["shaft"], loads=sections["loads"], bearings=bearings)
    return reactions(solved(study, "contact"), "rest")[-1]


def opened_apart(sections):
    """Gap and sag in both planes, by a study of its own for the shaft on either side."""
    (flange,), faces = sections["flanges"].values(), []
    x_mm, segments = flange["x_mm"], sections["shaft"]["segments"]

    def within(parts, start_mm, end_mm):
        keyed = ((name, own, "x_mm" if "x_mm" in own else "aft_end_mm") for name, own in parts)
        return {n: p | {k: p[k] - start_mm} for n, p, k in keyed if start_mm < p[k] <= end_mm}

    for start_mm, end_mm, own in ((0, x_mm, segments[:-1]), (x_mm, np.inf, segments[-1:])):
        parts = {k: within(sections[k].items(), start_mm, end_mm) for k in ("bearings", "loads")}
        at = bedded_curves(study_of(shaft={"segments": own}, **parts), x_mm - start_mm)
        keys = ("slope_mrad", "deflection_mm", "side_slope_mrad", "side_deflection_mm")
        faces.append(np.array([at[key] for key in keys]) * ((flange["diameter_mm"] / 1e3, 1) * 2))
    return dict(
        zip(("gap_mm", "sag_mm", "side_gap_mm", "side_sag_mm"), faces[1] - faces[0], strict=True)
    )
