"""One shaft, written in many layouts. Its reactions follow from statics."""

import csv
import math
import random
from itertools import accumulate

import pytest
from openpyxl import Workbook

from shaftline.workflow.reading.study_file import load_study
from support import reactions, solved

STUDY = """\
format: 1
shaft: {segments: %s}
propeller: {x_mm: 300, weight_kN: 10}
bearings: {aft: {x_mm: 1000}, fore: {x_mm: 5500}}
"""
SHAFT = {
    "length": [600, 3000, 2400],
    "aft": [200, 260, 220],
    "fore": [260, 260, 220],
    "bore": [0, 100, 100],
    "density": [7850, 7850, 4500],
}
PLACES = [0, *accumulate(SHAFT["length"])]
VALUES = SHAFT | {"start": PLACES[:-1], "end": PLACES[1:], "bore_fore": SHAFT["bore"]}
# In each language: the quantity's names, and the pairs of words for the two ends.
LANGUAGES = [
    {
        "length": ["Length", "Segment length", "L", "Element length"],
        "diameter": ["Diameter", "Outer diameter", "OD", "Outside dia.", "Shaft diameter", "Ø"],
        "bore": ["Bore", "Inner diameter", "ID", "Inside dia.", "Bore diameter"],
        "density": ["Density", "Material density", "rho", "ρ", "Density of the material"],  # noqa: RUF001
        "ends": [("aft", "fore"), ("left", "right"), ("start", "end"), ("aft end", "fwd end")],
        "start": ["Position", "Start", "From", "x", "Start position", "Distance from aft end"],
        "end": ["End position", "To", "Cumulative length", "x end"],
    },
    {
        "length": ["Länge", "Laenge", "Abschnittslänge"],
        "diameter": ["Durchmesser", "Außendurchmesser", "Aussen-Ø", "Wellendurchmesser"],
        "bore": ["Bohrung", "Innendurchmesser"],
        "density": ["Dichte", "Werkstoffdichte"],
        "ends": [("hinten", "vorn"), ("links", "rechts"), ("Anfang", "Ende")],
        "start": ["Position", "von", "Anfangsposition"],
        "end": ["bis", "Endposition"],
    },
    {
        "length": ["Duljina", "Dužina segmenta"],
        "diameter": ["Promjer", "Vanjski promjer"],
        "bore": ["Provrt", "Unutarnji promjer"],
        "density": ["Gustoća", "Gustoca materijala"],
        "ends": [("krmeni", "pramčani"), ("lijevi", "desni"), ("na početku", "na kraju")],
        "start": ["Položaj", "Početak"],
        "end": ["Kraj", "Krajnji položaj"],
    },
]
BELOW = [
    [["Disc position [mm]", "Disc diameter [mm]", "Hub diameter [mm]"], [300, 1800, 400]],
    [["Bearings"], ["No.", "Position", "Length"], ["", "mm", "mm"], [1, 1000, 500]],
    [["Mass", "Inertia", "Place", "Width"], [900, 400, 300, 80], [700, 200, 5900, 60]],
]


def by_statics():
    """Weights and moments about the aft bearing, of each frustum less its bore."""
    forces = [(10e3, 0.3)]
    for x, *sizes, density in zip(PLACES, *SHAFT.values(), strict=False):
        length, a, b, bore = (size / 1000 for size in sizes)
        per_square = 9.80665 * density * math.pi / 4 * length
        centre = (a * a + 2 * a * b + 3 * b * b) / (4 * (a * a + a * b + b * b))
        forces.append((per_square * (a * a + a * b + b * b) / 3, x / 1000 + centre * length))
        forces.append((-per_square * bore**2, x / 1000 + length / 2))
    fore = sum(force * (x - 1) for force, x in forces) / 4.5
    return [(sum(force for force, _ in forces) - fore) / 1000, fore / 1000]


def column_groups(rng):
    """Columns that stand together: a quantity's name, and each column's key and end."""
    words = rng.choice(LANGUAGES)
    aft, fore = rng.choice(words["ends"])
    bores = rng.choice([[("bore", "")], [("bore", aft), ("bore_fore", fore)]])
    along = rng.choice(
        ["length", "length start", "length end", "start", "end", "start end", "length start end"]
    )
    groups = [(rng.choice(words[key]), [(key, "")]) for key in [*along.split(), "density"]]
    groups += [(rng.choice(words["diameter"]), rng.sample([("aft", aft), ("fore", fore)], 2))]
    groups += [(rng.choice(words["bore"]), bores)]
    rng.shuffle(groups)
    return groups


def layout(rng):
    depth, groups = rng.randint(1, 4), column_groups(rng)
    keys = [key for _, members in groups for key, _ in members]
    closed = keys.count("length") + keys.count("end") == 0 or rng.random() < 0.3
    repeats = "length" in keys or rng.random() < 0.5
    columns = []
    for name, members in groups:
        units = (
            [("kg/m³", 1), ("t/m3", 1000)]
            if members[0][0] == "density"
            else [("mm", 1), ("cm", 10), ("m", 1000)]
        )
        unit, size = rng.choice(units)
        for index, (key, end) in enumerate(members):
            whole = rng.choice([f"{name} {end}", f"{end} {name}"]).strip()
            caption = "" if index else name
            header = [
                [f"{whole} [{unit}]"],
                [whole, unit],
                [caption, f"{end} [{unit}]".strip()],
                [caption, end, f"({unit})"],
            ][depth - 1]
            last = {"length": 0, "start": 6000, "end": 6000}.get(key, VALUES[key][-1] * repeats)
            closing = [last / size if repeats or key in ("start", "end") else ""] * closed
            columns.append([*header, *(value / size for value in VALUES[key]), *closing])
    rows = [list(row) for row in zip(*columns, strict=True)]
    above = rng.choice([[], [["m/v Example, shaft line"], []], [["# Every figure is invented."]]])
    below = rng.choice([[], *([[]] * rng.randint(0, 2) + table for table in BELOW)])
    return [*above, *rows, *below]


def saved(rows, folder, rng):
    form = rng.choice([",", ";", "\t", "xlsx"])
    if form == "xlsx":
        book = Workbook()
        for row in rows:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(folder / "shaft.xlsx")
        return "shaft.xlsx"
    mark = "," if form == ";" else "."
    text = [[c if isinstance(c, str) else f"{c:g}".replace(".", mark) for c in r] for r in rows]
    codes = ["utf-8", "utf-8-sig", "utf-16"]
    with (folder / "shaft.csv").open("w", newline="", encoding=rng.choice(codes)) as file:
        csv.writer(file, delimiter=form).writerows(text)
    return "shaft.csv"


@pytest.mark.filterwarnings("ignore:.*(another table starts|taken for the shaft's fore end)")
@pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")
@pytest.mark.parametrize(
    "seeds",
    [range(200), pytest.param(range(200, 1000), marks=pytest.mark.slow)],
    ids=["quick", "long"],
)
def test_every_layout_gives_the_reactions_of_statics(tmp_path, seeds):
    expected, found = by_statics(), {}
    assert expected == pytest.approx([22.1653, 3.4066], abs=1e-4)
    for seed in seeds:
        rng = random.Random(seed)
        rows = layout(rng)
        (tmp_path / "study.yaml").write_text(STUDY % saved(rows, tmp_path, rng))
        print(seed, rows)
        study = load_study(tmp_path / "study.yaml")
        if (key := study.model_dump_json()) not in found:
            found[key] = reactions(solved(study), "rest")
        assert found[key] == pytest.approx(expected, rel=1e-9)


def test_a_croatian_table_saved_by_excel(tmp_path):
    titles = "Duljina [mm];Promjer krmeni [mm];Promjer pramčani [mm];Provrt [mm];Gustoća [kg/m3]"
    rows = [";".join(map(str, row)) for row in zip(*SHAFT.values(), strict=True)]
    (tmp_path / "shaft.csv").write_bytes("\r\n".join([titles, *rows]).encode("cp1250"))
    (tmp_path / "study.yaml").write_text(STUDY % "shaft.csv")
    study = load_study(tmp_path / "study.yaml")
    assert reactions(solved(study), "rest") == pytest.approx(by_statics())
