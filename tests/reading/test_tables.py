"""Tables as people save them. The expected rows are those typed here, or follow from the
definition of a unit (1 in = 25.4 mm)."""

import datetime
import zipfile
from pathlib import Path
from typing import ClassVar

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from shaftline.core.errors import InputError, InputWarning
from shaftline.core.sections.fields import Number, Section
from shaftline.core.sections.foundation import BoltRow
from shaftline.core.sections.shaft import Segment
from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.tables import read_table

pytestmark = pytest.mark.filterwarnings("error::shaftline.core.errors.InputWarning")

HEADER = ["length_mm", "aft_diameter_mm", "bore_mm", "medium"]
ROWS = [
    [259.5, 516, 0, "air"],
    [1250, 402, 0, "seawater"],
    [744, 432, 85, "half_seawater"],
    [4350, 469, 85, "oil"],
]
EXPECTED = [Segment(**dict(zip(HEADER, row, strict=True))) for row in ROWS]
PLAIN = "".join(",".join(map(str, row)) + "\n" for row in [HEADER, *ROWS])
BODY = PLAIN.partition("\n")[2]
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")


class Reading(Section):
    synonyms: ClassVar = {"lift_mm": ("dial",)}

    lift_mm: Number
    load_kN: Number
    side: str | None = None


def noted(text, note, title="Note", delimiter=","):
    head, *rows = text.splitlines()
    return "\n".join([f"{head}{delimiter}{title}", *(f"{row}{delimiter}{note}" for row in rows)])


def values(path, kind=Segment):
    return [row.value for row in read_table(path, kind)]


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode(encoding))
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    def save(edit=lambda book: None, rows=(HEADER, *ROWS)):
        book = Workbook()
        book.active.title = "Line"
        for row in rows:
            book.active.append(row)
        edit(book)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


SAME = {
    "plain": PLAIN,
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons and decimal commas": EUROPEAN,
    "quoted decimal comma": PLAIN.replace("259.5", '"259,5"'),
    "separator line": "sep=;\r\n" + EUROPEAN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "title and empty rows": "Shaft length, aft to fore\n\n" + PLAIN.replace("\n", "\n,,,\n"),
    "spaces": PLAIN.replace(",", " , "),
    "words and brackets": "LENGTH [MM],Aft Dia. (mm),Inner diameter in mm,Medium\n" + BODY,
    "short names": "L [mm],OD [mm],ID [mm],Environment\n" + BODY,
    "units beneath": "Length,Diameter,Bore,Medium\nmm,[mm],(mm),-\n" + BODY,
    "units twice": PLAIN.replace("medium\n", "medium\nmm,mm,mm,\n"),
    "header on each page": PLAIN.replace("744", ",".join(HEADER) + "\n744"),
    "choices in words": PLAIN.replace("half_seawater", "Half sea water").replace("air", "AIR"),
    "defaults": PLAIN.replace("516,0,air", "516,,").replace("402,0", "402,-"),
    "unit in the cell": PLAIN.replace("1250", "1.25 m").replace("744", "744mm"),
    "diameter signs": PLAIN.replace("516", "Ø 516").replace("402", "φ402"),
    "full-width signs": "Length（㎜）,φ [mm],Bore [mm],Medium\n" + BODY.replace("744", "７４４"),  # noqa: RUF001
    "a fraction": PLAIN.replace("259.5", "259 1/2"),
    "thousands by space": EUROPEAN.replace("1250", "1\u202f250").replace("4350", "4 350"),
    "thousands by point": EUROPEAN.replace("1250", "1.250").replace("4350", "4.350"),
    "thousands by comma": PLAIN.replace("1250", '"1,250"').replace("4350", '"4,350"'),
    "notes": noted(PLAIN, '"total, as drawn\non sheet 2"'),
    "notes on the bore": noted(PLAIN, "reamed", title="Bore finish"),
    "row numbers": "".join(f"{n or 'ID'},{line}\n" for n, line in enumerate(PLAIN.splitlines())),
    "German": "Länge [mm];Außendurchmesser [mm];Innen-Ø in mm;Umgebung\n"
    + EUROPEAN.partition("\n")[2].replace("air", "Luft").replace("oil", "Öl"),
    "joined words": "SegmentLengthmm,AftOD_mm,ShaftBore(mm),Medium\n" + BODY,
    "symbols beneath": "Length,Outer diameter,Bore,Medium\nl1,d1,d2,\nmm,mm,mm,\n" + BODY,
    "a caption above": "Geometry,,,Other\nL [mm],OD [mm],ID [mm],Medium\n" + BODY,
    "outer and inner": "Length [mm],Diameter [mm],,Medium\n,outer,inner,\n" + BODY,
    "numbered columns": PLAIN.replace("medium\n", "medium\n1,2,3,4\n"),
    "a new page": PLAIN.replace("744", f"\nPage 2\n{','.join(HEADER)}\n744"),
    "an item's position": noted(PLAIN, "aft", title="Position"),
    "a unit or sign in each cell": PLAIN.replace("744,432,85", "744 mm,Ø432,85 mm"),
    "notes under a foreign key": noted(PLAIN, "ja", title="Dichte"),
    "total in the first column": PLAIN + "Total,1819,170,\n",
    "total beside the sum": PLAIN + "6603.5,,,Gesamt\n",
    "total in another language": PLAIN + "6603.5,1819,170,Kokku\n",
    "unlabelled total": PLAIN + "6603.5,,,\n",
    "unlabelled total of every column": PLAIN + "6603.5,1819,170,\n",
    "subtotal": PLAIN.replace("744", "1509.5,,,Subtotal\n744") + "5094,,,Subtotal\n",
    "comments and a footnote": PLAIN.replace("744", "# tube, 2 off\n744") + "From drawing 12\n",
}


@pytest.mark.parametrize("form", SAME)
def test_forms_that_mean_the_same(saved, form):
    assert values(saved(SAME[form])) == EXPECTED


@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        *((name, "čep Ø") for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1250", "čep"),
        ("cp1251", "вал"),
        ("cp932", "軸表"),
    ],
)
def test_encodings(saved, encoding, note):
    assert values(saved(noted(EUROPEAN, note, delimiter=";"), encoding)) == EXPECTED


def test_a_code_page_is_warned_of_where_it_changes_a_name(saved):
    with pytest.warns(InputWarning, match=r"line 2: the file is not UTF-8, and 'bâbord'"):
        (reading,) = values(saved("Lift [µm];Load [kN];Side\n250;3;bâbord", "cp1252"), Reading)
    assert reading == Reading(lift_mm=0.25, load_kN=3, side="bâbord")


def test_units_are_converted_without_rounding(saved):
    header = "Length [m];Aft diameter (in);bore_m;Line load [N/m];E [GPa];Density [t/m³]"
    (segment,) = values(saved(f"{header}\n0,259;16,5;0,085;\u22121500;206,01;7,85"))
    assert segment == Segment(
        length_mm=259,
        aft_diameter_mm=419.1,
        bore_mm=85,
        line_load_kN_m=-1.5,
        youngs_modulus_MPa=206_010,
        density_kg_m3=7850,
    )


REFUSED = {
    r"line 2: length_mm: '1,250' .* 1.25 or 1250": "length_mm;aft_diameter_mm\n1,250;400",
    r"line 2: length_mm: '1.250' is ambiguous": "length_mm;aft_diameter_mm\n1.250;400",
    r"line 3: length_mm: '1.250' is ambiguous": "length_mm,aft_diameter_mm\n259,400\n1.250,400",
    r"line 3: length_mm: '1,250' is ambiguous": PLAIN.replace("1250", '"1,250"'),
    r"line 2: Length \[m\]: '1,250' is ambiguous": "Length [m];OD [mm]\n1,250;400.5\n2,500;400",
    r"(?s)line 1: column 'Bore' has no unit.*line 2: L \[mm\]: 'x'": "L [mm],D [mm],Bore\nx,1,1",
    r"line 2: it has 5 cells under a header of 4": PLAIN.replace("259.5", "259,5"),
    r"line 3: it has 4 cells": "length_mm,aft_diameter_mm,note\n1,400,\n2,5,400,\n3,400,",
    r"line 2: a quotation mark joins several rows": noted(PLAIN, '"'),
    r"line 1: column 'Bore' has no unit.*'Bore \[mm\]'": PLAIN.replace("bore_mm", "Bore"),
    r"'fore diamter' is not understood.*'Fore diameter \[mm\]'": noted(PLAIN, 9, "fore diamter"),
    r"'Bore \[kN\]' is not understood": PLAIN.replace("bore_mm", "Bore [kN]"),
    r"'lenght_mm' is not understood; did you mean 'Length": PLAIN.replace("length", "lenght"),
    r"'Milieu' is not understood; did you mean 'Medium'": PLAIN.replace("medium", "Milieu"),
    r"'length_mm \[m\]' is not understood": PLAIN.replace("medium\n", "medium\nm,mm,mm,\n"),
    r"'length_mm' and 'Length \[in\]' both give": noted(PLAIN, 9, "Length [in]"),
    r"a column is missing; add 'Aft diameter \[mm\]'": "length_mm,medium\n1,air",
    r"line 4: length_mm: 'NaN' is not a number": PLAIN.replace("744", "NaN"),
    r"line 4: length_mm: '7²' is not a number": PLAIN.replace("744", "7²"),
    r"line 4: length_mm: it cannot be -744; make it greater than 0": PLAIN.replace("744", "-744"),
    r"line 5: aft_diameter_mm: the cell is empty": PLAIN.replace("469", ""),
    r"line 5: medium: it cannot be 'oill'; did you mean 'oil'": PLAIN.replace("oil", "oill"),
    r"'Right diamter \[mm\]' is not understood; did you mean 'Fore": (
        "L [mm],Right diamter [mm],Left diamter [mm]\n1,2,3"
    ),
    r"line 2: Right ID \[mm\]: it is 10.0 at one end and 20.0 at the other": (
        "L [mm],D [mm],Left ID [mm],Right ID [mm]\n100,50,10,20"
    ),
    r"'Sleeve Bore \[mm\]' is not understood": "L,D,Sleeve\n,,Bore\nmm,mm,mm\n100,50,50",
    r"line 1: there are no rows": ",".join(HEADER),
    r"no header is found": BODY,
    r"not a text file": "\x89PNG\x00\x01 and so on",
    r"limit of 100,000 rows": PLAIN + "1,1\n" * 100_000,
    r"limit of 256 columns": noted(PLAIN, "," * 300 + "far"),
    r"limit of 2,000,000 cells": "a," * 2_000_001,
    r"limit of 10 MB": " " * 10_000_001,
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_place_and_the_cause(saved, message):
    with pytest.raises(InputError, match=message) as error:
        values(saved(REFUSED[message]))
    assert "table.csv" in str(error.value)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (noted(PLAIN, 60, "Bohrung [mm]"), r"numbers in column 'Bohrung \[mm\]' are not"),
        (PLAIN + "7000,,,Total\n", "line 6: this total is not the sum"),
        (
            noted(PLAIN, 9, "Wichte [kg/m3]"),
            r"default is used: sleeve density = 88",
        ),
        (PLAIN.replace("744", "\nTube, forged, oiled, in mm\n744"), "line 5: 'Tube' is taken for"),
        (PLAIN.replace("744", "Tube, aft part\n744"), "line 4: 'Tube' is taken for a subheading"),
        (PLAIN + "Disc,Mass [kg],Inertia\n1,900,4\n", "line 6: another table starts here"),
        (PLAIN + "\nDiscs\nAt,Size\n300,1800\n", "line 7: another table starts here"),
        (PLAIN + f"\nSpare shaft\n{PLAIN}", "line 9: another table starts here"),
        (PLAIN + "\nL [mm],D [mm],ID [mm],Medium,E [GPa]\n9,9,1,air,9", "line 7: another table"),
        (PLAIN.replace("744", "Stern tube\n744"), "line 4: 'Stern tube' is taken for a subheading"),
    ],
)
def test_nothing_doubtful_is_left_out_in_silence(saved, content, warning):
    with pytest.warns(InputWarning, match=warning):
        assert values(saved(content)) == EXPECTED


def test_a_last_row_that_is_a_sum_by_chance_is_kept(saved):
    assert len(values(saved("length_mm,aft_diameter_mm\n100,400\n100,400\n200,400"))) == 3
    with pytest.warns(InputWarning, match="read as data"):
        assert len(values(saved("Dial [mm],Load [kN]\n0.1,10\n0.2,20\n0.3,30"), Reading)) == 3


def test_a_total_whose_label_cannot_be_read_is_warned_of(saved):
    table = saved("番号,Length [mm],OD [mm]\n1,1250,516\n2,606,402\n合計,1856,516", "utf-8")
    assert len(values(table)) == 2
    with pytest.warns(InputWarning, match="line 4: this row is read as data"):
        values(saved(table.read_text(encoding="utf-8").replace("合計", "Kokku")))


def test_a_count_of_bolts_is_not_taken_for_a_row_number(saved):
    rows = values(saved("No.;Position [m];No. of bolts\n7;0,3;3\n9;2,5;8\nTotal;;11"), BoltRow)
    assert rows == [BoltRow(x_mm=300, count=3), BoltRow(x_mm=2500, count=8)]
    with pytest.warns(InputWarning, match=r"numbers in column 'No\.' are not read"):
        values(saved("X [mm];No.\n300;3\n2500;8"), BoltRow)


def test_accents_stored_apart_are_the_same_name(saved, workbook):
    rows = [["lift_mm", "load_kN", "side"], [1, 2, "ba\u0302bord"]]
    for path in (saved("lift_mm,load_kN,side\n1,2,ba\u0302bord"), workbook(rows=rows)):
        assert values(path, Reading)[0].side == "b\xe2bord"


def test_rows_know_their_lines(saved):
    rows = read_table(saved("Title\n\n" + noted(PLAIN, '"two\nlines"')), Segment)
    assert [row.line for row in rows] == [4, 6, 8, 10]
    assert rows[0].where.endswith("table.csv, line 4")


@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_numbers_with_two_decimals_have_one_reading(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert numerals.interpretations(text) == {marks[1]: cents / 100}


def test_a_workbook_as_people_lay_it_out(workbook):
    def edit(book):
        book.active.merge_cells("B1:E1")
        book.create_sheet("Read me", 0).append(["Length [mm]", "is along the axis"])
        book.copy_worksheet(book["Line"]).sheet_state = "hidden"

    table = [["Length [mm]", *HEADER[1:]], ["259,5", *ROWS[0][1:]], [], *ROWS[1:], ["=SUM(B4:B8)"]]
    path = workbook(edit, [[None, "m/v Test"], [], *([None, *row] for row in table)])
    rows = read_table(path, Segment)
    assert [row.value for row in rows] == EXPECTED
    assert rows[1].where.endswith("book.xlsx, sheet 'Line', row 6")


def test_of_several_sheets_one_must_be_named(workbook):
    path = workbook(lambda book: book.copy_worksheet(book.active).delete_rows(2))
    with pytest.raises(InputError, match=r"several sheets.*book\.xlsx#Line"):
        values(path)
    assert values(f"{path}#Line Copy") == EXPECTED[1:]
    with pytest.raises(InputError, match="no sheet 'Lime'; did you mean 'Line'"):
        values(f"{path}#Lime")


def test_merged_text_holds_for_each_row_but_a_merged_number_is_refused(workbook):
    path = workbook(lambda book: book.active.merge_cells("D3:D5"))
    assert [segment.medium for segment in values(path)] == ["air", *["seawater"] * 3]
    with pytest.raises(InputError, match="row 5: bore_mm: it is merged"):
        values(workbook(lambda book: book.active.merge_cells("C4:C5")))


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=80+5", "formula has no stored result"),
        (datetime.date(2024, 5, 8), "date or time"),
        (True, "'True' is not a number"),
        ("#DIV/0!", "'#DIV/0!' is not a number"),
    ],
)
def test_cells_that_hold_no_number(workbook, value, message):
    with pytest.raises(InputError, match=f"sheet 'Line', row 4: bore_mm: .*{message}"):
        values(workbook(lambda book: book.active.cell(4, 3, value)))


def test_a_formula_is_read_by_its_stored_result(workbook, tmp_path):
    path = workbook(lambda book: book.active.cell(4, 3, "=80+5"))
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v />", b"<v>85</v>"))
    assert values(tmp_path / "new.xlsx") == EXPECTED


def test_workbooks_that_are_damaged_or_too_large(workbook):
    path = workbook()
    whole = path.read_bytes()
    for content in (whole[:500], b"\xd0\xcf\x11\xe0 an old .xls"):
        path.write_bytes(content)
        with pytest.raises(InputError, match="cannot be read as a workbook; save it as"):
            values(path)
    path.write_bytes(whole)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/filler.xml", bytes(50_000_000))
    with pytest.raises(InputError, match="unpacked it is larger than the limit of 50 MB"):
        values(path)


def rewritten(path, *edits):
    """The workbook with pairs of (old, new) bytes replaced in all its parts."""
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for name, data in parts.items():
            for one, other in edits:
                data = data.replace(one, other)
            new.writestr(name, data)
    return path


STRICT = [
    (b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/"),
    (b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"),
]


def test_strict_workbooks_and_odd_styles(workbook):
    assert values(rewritten(workbook(), *STRICT)) == EXPECTED
    assert values(rewritten(workbook(), (b"</fills>", b"<fill /></fills>"))) == EXPECTED
    with pytest.raises(InputError, match="row 4: bore_mm: '#REF!' is not a number"):
        values(rewritten(workbook(lambda book: book.active.cell(4, 3, "#REF!")), *STRICT))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_old_excel_and_open_document(suffix):
    """The files hold ROWS, and on three more sheets a bore that is no plain number."""
    path = Path(__file__).parent / "workbooks" / f"line.{suffix}"
    assert values(f"{path}#Line") == EXPECTED
    faults = {"Error": "4: .*'#DIV/0!' is not", "Merged": "5: .*merged", "Percentage": "4: .*85 %"}
    for sheet, message in faults.items():
        with pytest.raises(InputError, match=f"sheet '{sheet}', row {message}"):
            values(f"{path}#{sheet}")


def test_a_far_cell_is_refused_before_its_rectangle_is_filled(workbook):
    with pytest.raises(InputError, match="limit of 2,000,000 cells"):
        values(workbook(lambda book: book.active.cell(1_048_576, 16_384, 1)))
    elsewhere = workbook(lambda book: book.create_sheet("Far").cell(1_048_576, 16_384, 1))
    assert values(elsewhere) == EXPECTED


def test_a_merged_caption_ends_where_its_cells_do(workbook):
    rows = [
        [None, None, "Sleeve"],
        ["L [mm]", "D [mm]", "Thickness [mm]", "E [GPa]", "Density [kg/m3]"],
        [100, 50, 5, 110, 7800],
    ]
    (segment,) = values(workbook(lambda book: book.active.merge_cells("C1:D1"), rows))
    assert (segment.sleeve_youngs_modulus_MPa, segment.density_kg_m3) == (110_000, 7800)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "x [mm],L [mm],D [mm]\n0,600,9\n600,3300,9\n3600,2400,9",
            "line 3: the next position says 3600 mm, the lengths 3900 mm",
        ),
        ("To [m],L [mm],D [mm]\n0.6,600,9\n3.6,3030,9", "line 3: its position says 3600 mm"),
        ("From [mm],To [mm],D [mm]\n0,600,9\n650,900,9", "line 2: the next position says 650"),
        ("x [mm],D [mm]\n0,200\n600,260", "line 3: this last segment has no end"),
        ("x [mm],D [mm]\n500,200\n900,200", "may give where segments start or where they end"),
        ("x [mm],D [mm]\n0,200\n600,260\n600,220\n900,", "line 3: .* runs from 600 to 600 mm"),
        ("To [mm],D [mm]\n900,200\n600,260", "line 3: .* runs from 900 to 600 mm"),
        ("To [mm],D [mm]\n900,200\n,260", r"line 3: To \[mm\]: the cell is empty"),
        ("L [mm],D [mm]\n600,9\n0,9\n600,9", "line 3: .* make it greater than 0"),
    ],
)
def test_positions_that_give_no_one_shaft(saved, text, message):
    with pytest.raises(InputError, match=message):
        values(saved(text))


def test_positions_that_only_check(saved):
    def lengths(text):
        return [segment.length_mm for segment in values(saved(f"x [m];L [mm];D [mm]\n{text}"))]

    assert lengths("0;;\n;600;9\n0.6;;\n;400;9\n1;;") == [600, 400]
    assert lengths("0.3;600;9\n0.8;400;9") == [600, 400]
    with pytest.warns(InputWarning, match="puts the shaft's aft end at 2000 mm"):
        assert lengths("2;600;9\n2.6;400;9\n3;100;9") == [600, 400, 100]
    with pytest.warns(InputWarning, match="says 600 mm, the lengths 604 mm"):
        assert lengths("0;604;9\n0.60;400;9") == [604, 400]
    with pytest.warns(InputWarning, match="it has gaps"):
        assert lengths("0.1;600;9\n5;400;9\n;100;9") == [600, 400, 100]
