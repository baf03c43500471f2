"""Wear allowances, and `shaftline service`."""

import csv
import datetime
import json
import math

import pytest
from openpyxl import Workbook

import shaftline
from shaftline.core.service.trends import months_after
from shaftline.workflow.reading.dates import date_of, orders_of
from support import changed, json_of, study_of

SPAN, DIAMETER, MODULUS, LEAST_KN = 4.0, 0.3, 206_010e6, 20
LINE = {
    "shaft": {
        "segments": [{"length_mm": 8000, "aft_diameter_mm": 300}],
        "shear_coefficient": "none",
    },
    "bearings": {
        "aft": {"x_mm": 0},
        "tube": {"x_mm": 4000, "length_mm": 600, "liner": "white_metal"},
        "fore": {"x_mm": 8000},
    },
    "criteria": [
        {"check": "bearing_load", "min_kN": LEAST_KN, "bearings": ["tube"]},
        {"check": "bearing_load", "min_kN": 1000, "required": False},
    ],
}
# Two equal spans: the middle carries 5/4 q L, and sheds 48 E I / (2 L)^3 for each metre it sinks.
WEIGHT = 7850 * 9.80665 * math.pi * DIAMETER**2 / 4
STIFFNESS = 48 * MODULUS * math.pi * DIAMETER**4 / 64 / (2 * SPAN) ** 3
ALLOWANCE = (1.25 * WEIGHT * SPAN - LEAST_KN * 1000) / STIFFNESS * 1000

LOG = """\
Date;Wear-down [mm];Bearing temp. [°C];Aft temp [C];Oil consumption [l/h];Water [ppm];Fe [mg/kg]
10.01.2020;0,00;45;38;0,05;300;<5
10.07.2020;;46;;;2500;8
10.01.2021;0,10;;;;400;n/a
11.07.2021;;47;39;0,06;450;9
10.01.2022;0,21;;;;500;11
10.01.2023;0,30;66;;;;
"""


def allowance(study, model="linear"):
    return shaftline.solve(study, model=model).wear_allowances()["tube"]


def test_the_allowance_of_two_equal_spans():
    found = allowance(study_of(**LINE))
    assert ALLOWANCE - 0.001 <= found.wear_mm <= ALLOWANCE
    assert (found.limited_by, found.check.title) == ("criterion", "bearing_load: tube, rest")


def test_wear_in_the_study_counts_towards_the_allowance():
    study = study_of(**LINE, conditions={"new": {}, "worn": {"wear_mm": {"tube": 0.4}}})
    study = shaftline.change(study, {"bearings.tube.wear_mm": 0.2})
    assert allowance(study).wear_mm == pytest.approx(ALLOWANCE, abs=0.001)
    beyond = allowance(shaftline.change(study, {"bearings.tube.wear_mm": 2}))
    assert (beyond.wear_mm, beyond.limited_by) == (2, "fails_already")


def test_the_liner_may_be_worn_through_first():
    found = allowance(shaftline.change(study_of(**LINE), {"bearings.tube.wall_mm": 0.5}))
    assert (found.wear_mm, found.limited_by, found.check) == (0.5, "liner", None)


def test_the_film_model_passes_at_the_allowance_and_fails_just_beyond():
    conditions = {"stopped": {}, "ahead": {"speed_rpm": 120}}
    study = study_of(**LINE | {"conditions": conditions})
    found = allowance(study, "film")

    def passes(wear_mm):
        worn = {name: c | {"wear_mm": {"tube": wear_mm}} for name, c in conditions.items()}
        return shaftline.solve(changed(study, conditions=worn), model="film").feasible

    assert found.model == "film"
    assert found.wear_mm > 0.1
    assert passes(found.wear_mm)
    assert not passes(found.wear_mm + 0.002)


@pytest.fixture
def files(tmp_path):
    def saved(log=LOG, **service):
        limits = {"max": {"temperature_C": 65, "water_pct": 0.2}} | service
        shaftline.save_study(study_of(**LINE, service=limits), tmp_path / "study.yaml")
        (tmp_path / "log.csv").write_text(log, encoding="utf-8")
        return tmp_path / "study.yaml", tmp_path / "log.csv"

    return saved


def reviewed(study, log, **options):
    return shaftline.service(shaftline.load_study(study), log, **options)


def test_a_log_against_its_limits(cli, files):
    found = json_of(cli("service", *files(), "--json"))
    trends = {(t["bearing"], t["measure"]): t for t in found["trends"]}
    assert trends["tube", "water_pct"]["values"] == [0.03, 0.25, 0.04, 0.045, 0.05]
    assert trends["tube", "water_pct"]["outside"] == ["2020-07-10"]
    assert trends["tube", "oil_consumption_l_day"]["values"] == [1.2, 1.44]
    assert trends["aft", "temperature_C"]["values"] == [38, 39]
    assert (trends["tube", "iron_ppm"]["values"], trends["tube", "iron_ppm"]["max"]) == (
        [5, 8, 9, 11],
        None,
    )
    gaps = [(gap["start"], gap["end"], gap["is_open"]) for gap in found["analysis_gaps"]]
    assert gaps == [("2021-01-10", "2021-07-11", False), ("2022-01-10", "2023-01-10", True)]
    fitted = found["wear"]["tube"]["projection"]
    assert fitted["limit_mm"] == found["allowances"]["tube"]["wear_mm"]
    assert fitted["earliest"] < fitted["expected"] < fitted["latest"]
    assert int(fitted["expected"][:4]) == 2020 + int(ALLOWANCE / 0.101)
    assert (found["format"], found["in_order"], found["warnings"]) == (1, False, [])


def test_what_people_see(cli, files, tmp_path):
    finished = cli("service", *files(), "--check", "--plot", tmp_path / "t.svg")
    assert finished.returncode == 1
    assert (
        "temperature of tube is beyond its limit; an oil analysis of tube is overdue"
        in finished.stdout
    )
    with (tmp_path / "t-data.csv").open(encoding="utf-8-sig") as file:
        series = {row["series"] for row in csv.DictReader(file)}
    assert {"tube", "Your limit", "Allowance, tube", "90 % confidence"} <= series
    short = "".join(LOG.splitlines(keepends=True)[:4])
    finished = cli("service", *files(short), "--check")
    assert finished.returncode == 0
    assert "it needs readings on 4 days, not 2" in finished.stderr


def test_a_gauges_own_readings_in_a_workbook_after_a_new_liner(files, tmp_path):
    book = Workbook()
    book.active.append(["Datum", "Lager", "Poker gauge reading [mm]"])
    for year, reading in enumerate([85.5, 85.9, 85.0, 85.11, 85.19, 85.3], start=2015):
        book.active.append([datetime.datetime(year, 3, 1), "Tube", reading])
    book.save(tmp_path / "log.xlsx")
    with pytest.raises(shaftline.InputError, match=r"85\.5 mm .* service\.bearings\.tube\.gauge"):
        reviewed(files()[0], tmp_path / "log.xlsx")
    study, _ = files(bearings={"tube": {"gauge_when_new_mm": 85, "max": {"wear_mm": 0.5}}})
    found = reviewed(study, tmp_path / "log.xlsx")
    fitted = found.wear["tube"].projection
    assert (fitted.since.year, fitted.readings, fitted.limit_mm) == (2017, 4, 0.5)
    assert fitted.expected.year == 2022
    assert "taken for a new liner" in found.warnings[0]


def test_an_ambiguous_date_is_refused_until_its_order_is_given(cli, files):
    study, log = files("Date,Wear [mm]\n03/04/2020,0.1\n05/06/2021,0.2")
    refused = cli("service", study, log)
    assert refused.returncode == 2
    assert (
        "line 2: Date: '03/04/2020' is ambiguous: it may be 4 March 2020 or 3 April"
        in refused.stderr
    )
    assert (
        json.loads(cli("service", study, log, "--dates=month-first", "--json").stdout)["start"]
        == "2020-03-04"
    )


@pytest.mark.parametrize(
    ("log", "message"),
    [
        ("Date,Bearing,Wear [mm]\n2020-01-01,tub,0.1", "line 2: .* did you mean 'tube'"),
        ("Date,Note\n2020-01-01,docked", "holds no readings"),
        ("Date,Wear [mm]\n13/01/2020,0.1\n01/13/2021,0.2", "does not fit one order"),
        ("Date,Wear [mm]\n2020-02-30,0.1", "'2020-02-30' is not a date"),
        ("Date,Wear [mm]\n45356,0.1", "'45356' is not a date"),
        ("Date,Temperature [F]\n2020-01-01,110", "did you mean 'Temperature \\[C\\]'"),
    ],
)
def test_a_log_that_is_refused(files, log, message):
    with pytest.raises(shaftline.InputError, match=message):
        reviewed(*files(log))


@pytest.mark.parametrize(
    "column",
    [
        *(
            [text]
            for text in (
                "2024-03-05",
                "2024/3/5",
                "20240305",
                "2024-03-05T14:30:00",
                "2024年3月5日",
            )
        ),
        *(
            [text]
            for text in ("5.3.2024", "05.03.24", "5. 3. 2024.", "5. März 2024", "5. ožujka 2024.")
        ),
        *(
            [text]
            for text in ("5 Mar 2024", "05-MAR-24", "March 5th, 2024", "Tue, 5 March 2024 08:00")
        ),
        ["05/03/2024", "25/03/2024"],
        ["3/5/24", "3/25/24"],
        ["03.05.2024", "03.25.2024"],
    ],
)
def test_dates_as_people_type_them(column):
    assert date_of(column[0], orders_of(column)) == datetime.date(2024, 3, 5)


def test_six_months_from_the_end_of_a_month():
    assert months_after(datetime.date(2023, 8, 31), 6) == datetime.date(2024, 2, 29)
    assert months_after(datetime.date(2024, 2, 29), 6) == datetime.date(2024, 8, 31)
