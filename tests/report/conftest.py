"""Reports that several tests read, and a reader of them."""

from collections import Counter
from html.parser import HTMLParser

import pytest

from shaftline.core.batch import Batch
from shaftline.workflow.report.page import write_design_report
from support import study_of

NAMES = [
    "<script>window.ran=1</script>",
    "=1+1",
    "$x$",
    "[red]",
    "_aft",
    "Ležaj krmene cijevi, stražnji, s bijelom kovinom i dvostrukim nagibom",
    "船尾管軸受",
    "W" * 70,
    '"}</style><b id="x">',
    "1",
]


class Page(HTMLParser):
    """The text of a report by element, and its tables by caption."""

    def __init__(self, source):
        super().__init__()
        self.source = source
        self.tags, self.attributes = Counter(), []
        self._texts, self._open, self._tables = [], [], []
        self.feed(source)

    def texts(self, tag):
        return [" ".join("".join(parts).split()) for name, parts in self._texts if name == tag]

    def table(self, words):
        """The rows, headers first, of the one table with these words in its caption."""
        (rows,) = (
            r for c, r in zip(self.texts("caption"), self._tables, strict=True) if words in c
        )
        return [["".join(cell).replace("\N{MINUS SIGN}", "-") for cell in row] for row in rows]

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.attributes += attributes
        if tag in ("meta", "wbr"):
            return
        parts = []
        self._texts.append((tag, parts))
        self._open.append(parts)
        if tag == "table":
            self._tables.append([])
        elif tag == "tr":
            self._tables[-1].append([])
        elif tag in ("td", "th"):
            self._tables[-1][-1].append(parts)

    def handle_endtag(self, tag):
        self._open.pop()

    def handle_data(self, data):
        for parts in self._open:
            parts.append(data)


@pytest.fixture(scope="session")
def read():
    return Page


@pytest.fixture(scope="session")
def report_of(tmp_path_factory):
    def write(study, model="linear"):
        path = tmp_path_factory.mktemp("report") / "report.html"
        write_design_report(Batch(study), model, path)
        return Page(path.read_text(encoding="utf-8"))

    return write


@pytest.fixture(scope="session")
def awkward_names():
    return NAMES


@pytest.fixture(scope="session")
def awkward_line():
    """A line whose title, first bearings, loads, conditions and criterion bear awkward names."""

    def build(bearings, conditions):
        seats = [*NAMES, *(f"b{n}" for n in range(bearings))][:bearings]
        states = [*NAMES, *(f"c{n}" for n in range(conditions))][:conditions]
        length = 3000 * bearings
        turning = {"speed_rpm": 100, "thrust_fraction": 1, "thrust_offset_pct": {"starboard": 1}}
        places = {name: {"x_mm": 900 + 3000 * n, "length_mm": 500} for n, name in enumerate(seats)}
        places[seats[0]] |= {"liner": "white_metal"}
        return study_of(
            name=" ".join(NAMES),
            shaft={"segments": [{"length_mm": length, "aft_diameter_mm": 300, "bore_mm": 100}]},
            propeller={"x_mm": 100, "weight_kN": 17, "diameter_mm": 3000, "thrust_kN": 200},
            loads={
                name: {"x_mm": length / 2 + 100 * n, "weight_kN": 3 - n}
                for n, name in enumerate(NAMES)
            },
            bearings=places,
            flanges={NAMES[5]: {"x_mm": 5400}},
            yard={"jacks": {name: {"x_mm": places[name]["x_mm"] + 400} for name in seats[5:8]}},
            conditions={
                name: {"rise_mm": {seats[-1]: n / 10}, **(turning if n % 2 else {})}
                for n, name in enumerate(states)
            },
            criteria=[
                {"check": "minimum_load", "name": NAMES[0]},
                {"check": "pressure", "max_MPa": 0.2, "required": False},
                {"check": "flange_load", "x_mm": 4000, "envelope": [[9, 0], [0, 15], [-9, -9]]},
            ],
        )

    return build


@pytest.fixture(scope="session")
def awkward(report_of, awkward_line):
    return report_of(awkward_line(bearings=10, conditions=6))
