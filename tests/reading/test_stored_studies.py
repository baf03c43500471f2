"""Files that users stored under an earlier release still open, and mean what they meant."""

from math import pi
from pathlib import Path

import pytest

from shaftline.workflow.reading.study_file import load_study
from support import reactions, solved

pytestmark = pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")

FORMAT_1 = Path(__file__).with_name("format_1")


def test_a_line_in_format_1():
    result = solved(load_study(FORMAT_1 / "line.yaml"))
    # Vulic's published reactions of m/v Solin, which a shear coefficient of 0.9 meets within 70 N.
    published = [215.651, 47.157, 31.300, 50.362, 93.864, 87.674, 108.015, 31.942]
    assert reactions(result, "cold") == pytest.approx(published, abs=0.07)
    # From a separate beam solver.
    astern = [269.84, -19.50, 88.91, 5.13]
    assert reactions(result, "astern")[:4] == pytest.approx(astern, abs=0.01)
    pressure = next(row for row in result["criteria"] if row["check"] == "pressure")
    assert (pressure["limit"], pressure["source"]) == (0.7, "maker's letter")


def test_a_foundation_in_format_1():
    found = solved(load_study(FORMAT_1 / "foundation.yaml"))["foundation"]
    assert found["bolt_count"] == 74
    assert found["net_area_mm2"] == pytest.approx(2 * 27334 * 432.5 - 438603)
    assert found["bolt_stress_MPa"] == pytest.approx(1043.273e3 / (pi * 58**2 / 4))
