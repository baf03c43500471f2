"""Critical speeds, beside ROSS on seeded lines.

`python -m benchmarks.whirling` writes ROSS's answers into tests/whirling/ross.json.
"""

import json
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import newton

import shaftline
from benchmarks.timing import STUDIES, Race, require, seconds
from shaftline.core.batch import Batch
from shaftline.core.units import HZ, RPM
from shaftline.core.whirling.separation import rotors_of

_ELEMENTS_A_SPAN, _MODES = 8, 12
_ORDERS = (1, 4, 8)
_STEEL = {"youngs_modulus_MPa": 206e3, "shear_modulus_MPa": 79e3, "density_kg_m3": 7850}


def races() -> list[Race]:
    """Each side builds its rotor and finds the six lowest critical speeds of each order. ROSS's
    `run_critical_speed` knows only the shaft's order, so its iteration is used for all three."""
    line = seeded_line(0)
    study = shaftline.make_study(line)

    def ours() -> list[float]:
        [rotor] = rotors_of(Batch(study), "linear", "rest")
        return [rotor.critical_speeds(order)["backward"][0] / RPM for order in _ORDERS]

    def theirs() -> list[float]:
        rotor = _ross_rotor(line)
        return [min(_ross_critical_speeds(rotor, order)) / RPM for order in _ORDERS]

    first, ross = ours(), theirs()
    require(np.allclose(first, ross, rtol=0.005), f"{first} rpm, and by ROSS {ross}")
    agreement = f"blade order {first[1]:.2f} rpm, ROSS {ross[1]:.2f}"
    times = seconds(ours, calls=20), seconds(theirs, runs=3)
    return [Race("critical speeds", times[0], "ROSS", times[1], 200, agreement)]


def _ross_critical_speeds(rotor: Any, order: int) -> list[float]:
    def excess(spin: float, mode: int) -> float:
        return float(rotor.run_modal(spin, _MODES).wd[mode] - order * spin)

    at_rest = enumerate(rotor.run_modal(0, _MODES).wd)
    return [newton(excess, w / order, args=(mode,), rtol=0.005) for mode, w in at_rest]


def seeded_line(seed: int) -> dict[str, Any]:
    """A propeller on an overhang, and three to five bearings. Odd seeds are softer sideways."""
    rng = np.random.default_rng(seed)
    spans = [rng.uniform(900, 1500), *rng.uniform(4000, 6500, 2 + seed % 3)]
    places = np.cumsum(np.round(spans)).tolist()
    segments = [
        {"length_mm": fore - aft, "aft_diameter_mm": round(rng.uniform(350, 480)), "bore_mm": bore}
        for (aft, fore), bore in zip(pairwise([0, *places]), [seed % 4 * 40] * 9, strict=False)
    ]
    springs = rng.uniform(500, 3000, len(places)).round().tolist()
    side = 0.4 if seed % 2 else 1
    mass, polar = round(rng.uniform(4000, 9000)), round(rng.uniform(4000, 12000))
    return {
        "format": 1,
        "shaft": {"segments": segments, **_STEEL},
        "propeller": {
            "x_mm": 0,
            "weight_kN": 0,  # so that no bearing lifts, which ROSS would not see
            "mass_kg": mass,
            "blades": 4,
            "polar_inertia_kg_m2": polar,
            "entrained_water": {"mass": 0, "polar": 0, "diametral": 0},
        },
        "bearings": {
            f"b{index}": {
                "x_mm": x,
                "stiffness_kN_mm": k,
                "side_stiffness_kN_mm": round(side * k, 1),
            }
            for index, (x, k) in enumerate(zip(places, springs, strict=True))
        },
    }


def _ross_rotor(line: dict[str, Any], elements: int = _ELEMENTS_A_SPAN) -> Any:
    import ross

    young, shear, density = _STEEL.values()
    steel = ross.Material("line", rho=density, E=young * 1e6, G_s=shear * 1e6)
    shaft = [
        ross.ShaftElement(
            s["length_mm"] / 1e3 / elements,
            s["bore_mm"] / 1e3,
            s["aft_diameter_mm"] / 1e3,
            material=steel,
        )
        for s in line["shaft"]["segments"]
        for _ in range(elements)
    ]
    mass, polar = (line["propeller"][key] for key in ("mass_kg", "polar_inertia_kg_m2"))
    bearings = [
        ross.BearingElement(
            span * elements,
            kxx=b["side_stiffness_kN_mm"] * 1e6,
            kyy=b["stiffness_kN_mm"] * 1e6,
            cxx=0,
        )
        for span, b in enumerate(line["bearings"].values(), 1)
    ]
    return ross.Rotor(shaft, [ross.DiskElement(0, mass, polar / 2, polar)], bearings)


def _ross_answers(line: dict[str, Any]) -> dict[str, Any]:
    """The four lowest lateral modes, which are two pairs."""
    rotor = _ross_rotor(line)

    def lateral(spin: float) -> list[tuple[float, str]]:
        modal = rotor.run_modal(spin, num_modes=2 * _MODES, sparse=False)
        found = zip(modal.wd, modal.whirl_direction(), modal.shapes, strict=True)
        return [(w, str(way)) for w, way, shape in found if shape.mode_type == "Lateral" and w > 1]

    at_rest, critical = [frequency for frequency, _ in lateral(0)[:4]], []
    for index, frequency in enumerate(at_rest):
        spin = newton(lambda s, i=index: lateral(s)[i][0] - 4 * s, frequency / 4, rtol=1e-6)
        critical.append({"speed_rpm": round(spin / RPM, 3), "direction": lateral(spin)[index][1]})
    return {"frequencies_Hz": [round(w / HZ, 4) for w in at_rest], "order_4": critical}


if __name__ == "__main__":
    lines = map(seeded_line, range(8))
    rows = (json.dumps({"study": line, **_ross_answers(line)}) for line in lines)
    stored = STUDIES.parent / "tests" / "whirling" / "ross.json"
    stored.write_text("[\n" + ",\n".join(rows) + "\n]\n", encoding="utf-8")
