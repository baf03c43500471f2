import copy

import pytest
import yaml

from shaftline.core.batch import Batch
from shaftline.core.records import to_json
from shaftline.core.results.foundation import foundation_solution
from support import STUDIES, study_of


class Draft:
    """A study as plain data, to be changed by dotted paths. None removes a key."""

    def __init__(self, sections):
        self.sections = sections

    def but(self, changes=None, **sections):
        """Paths are from the foundation down; whole sections are given by keyword."""
        raw = copy.deepcopy(self.sections) | sections
        for path, value in (changes or {}).items():
            *parents, key = path.split(".")
            node = raw["foundation"]
            for parent in parents:
                node = node.setdefault(parent, {})
            node.pop(key, None) if value is None else node.update({key: value})
        return Draft({key: value for key, value in raw.items() if value is not None})

    def study(self):
        return study_of(**self.sections)

    def solved(self):
        return to_json(foundation_solution(Batch(self.study())))

    def rows(self, check):
        return [row for row in self.solved()["criteria"] if row["check"] == check]

    def saved(self, folder):
        path = folder / "study.yaml"
        path.write_text(yaml.safe_dump(self.sections, sort_keys=False), encoding="utf-8")
        return path


@pytest.fixture
def published():
    return Draft(yaml.safe_load((STUDIES / "g95/published.yaml").read_text(encoding="utf-8")))


@pytest.fixture
def skid():
    """Round numbers for closed forms: 400 kN on eight chocks of 0.1 m2 net, a bolt in each, at
    x = 500, 1500, 2500, 3500 and y = 1000 either side. A chock is 9 MN/mm, a bolt 1 MN/mm."""
    foundation = {
        "machine": {
            "mass_kg": 40_000,
            "centre_x_mm": 2000,
            "centre_height_mm": 1500,
            "shaft_height_mm": 800,
            "thrust_kN": 100,
            "torque_kNm": 60,
            "temperature_C": 60,
        },
        "bedplate": {"length_mm": 4000, "width_mm": 2400, "foot_width_mm": 400},
        "chocks": {
            "resin": "round",
            "bolts_per_chock": 1,
            "length_mm": 400,
            "width_mm": 255,
            "height_mm": 40,
            "hole_area_mm2": 16_000,
        },
        "bolts": {
            "count": 8,
            "thread": "M42",
            "smallest_diameter_mm": 34,
            "yield_strength_MPa": 640,
            "preload_kN": 300,
            "stiffness_kN_mm": 1000,
        },
    }
    resins = {"round": {"based_on": "chockfast_orange", "youngs_modulus_MPa": 3600}}
    return Draft({"format": 1, "gravity_m_s2": 10, "foundation": foundation, "resins": resins})


@pytest.fixture
def planned(skid):
    """The same skid, with every chock and bolt listed."""
    places = [{"x_mm": x, "y_mm": y} for x in (500, 1500, 2500, 3500) for y in (-1000, 1000)]
    plans = {"chocks.plan": places, "bolts.plan": copy.deepcopy(places)}
    return skid.but({"chocks.bolts_per_chock": None, "bolts.count": None} | plans)
