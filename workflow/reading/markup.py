"""What calamine does not tell of a workbook's sheets, read from their XML.

It gives an error such as #DIV/0!, and a formula without a stored result, as an empty cell, which
would stand for a default. It gives 5 % as 0.05. Names are matched without their namespaces, which
differ between strict and transitional workbooks.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from shaftline.workflow.reading.cells import MAX_CELLS, Cell, Unreadable

_COLUMN_SUM = re.compile(r"(SUM\(|SUBTOTAL\(\d+,)\$?([A-Z]+)\$?\d+:\$?\2\$?\d+\)", re.IGNORECASE)
_NO_RESULT = "its formula has no stored result; open the workbook in Excel and save it"
_BUILT_IN_PERCENTAGES = ("9", "10")


@dataclass
class Markup:
    """Of one sheet. Cells are (row, column), counted from 0."""

    rows: int = 0
    columns: int = 0
    failures: dict[tuple[int, int], Cell] = field(default_factory=dict)
    percentages: set[tuple[int, int]] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """Top, left, bottom and right."""

    def include(self, row: int, column: int) -> None:
        self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)


def is_percentage(number_format: str) -> bool:
    return (
        re.search(r"[0#] ?%", re.sub(r'"[^"]*"|\\%', "", number_format).replace("\\", ""))
        is not None
    )


def of_excel(archive: ZipFile) -> dict[str, Markup]:
    parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def root(path: str) -> Element:
        path = posixpath.normpath(posixpath.join("xl", path)).lstrip("/").lower()
        return fromstring(archive.read(parts[path])) if path in parts else Element("absent")

    targets = {link.get("Id"): link.get("Target", "") for link in root("_rels/workbook.xml.rels")}
    styles = _percentage_styles(root("styles.xml"))
    return {
        sheet.attrib["name"]: _excel_sheet(root(targets[_attributes(sheet)["id"]]), styles)
        for sheet in root("workbook.xml").iterfind(".//{*}sheet")
    }


def _percentage_styles(styles: Element) -> set[str]:
    formats = styles.iterfind("{*}numFmts/{*}numFmt")
    own = [each.get("numFmtId") for each in formats if is_percentage(each.get("formatCode", ""))]
    return {
        str(index)
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in (*_BUILT_IN_PERCENTAGES, *own)
    }


def _excel_sheet(sheet: Element, percentage_styles: set[str]) -> Markup:
    marks, row = Markup(), -1
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for cell in line:
            row, column = _address(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
            if not len(cell):
                continue
            marks.include(row, column)
            value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
            if cell.get("t") == "e":
                marks.failures[row, column] = value or "#N/A"
            elif formula is not None and not value and cell.get("t") not in ("str", "inlineStr"):
                sums = bool(_COLUMN_SUM.fullmatch(formula))
                marks.failures[row, column] = Unreadable(_NO_RESULT, sums_column=sums)
            elif cell.get("s") in percentage_styles:
                marks.percentages.add((row, column))
    for merged in sheet.iterfind("{*}mergeCells/{*}mergeCell"):
        first, _, last = merged.attrib["ref"].partition(":")
        marks.merged.append((*_address(first), *_address(last or first)))
    return marks


def _address(reference: str) -> tuple[int, int]:
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters.upper().replace("$", ""):
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


def of_open_document(archive: ZipFile) -> dict[str, Markup]:
    tables = fromstring(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table")
    return {_attributes(table)["name"]: _open_document_sheet(table) for table in tables}


def _open_document_sheet(table: Element) -> Markup:
    marks = Markup()
    for rows, line in _repeated(table.findall(".//{*}table-row"), "number-rows-repeated"):
        for columns, cell in _repeated(list(line), "number-columns-repeated"):
            given = _attributes(cell)
            if not len(cell) and "value-type" not in given and "formula" not in given:
                continue
            marks.include(rows[-1], columns[-1])
            if marks.rows * marks.columns > MAX_CELLS:
                return marks
            places = [(row, column) for row in rows for column in columns]
            shown = "".join(cell.itertext()).strip()
            if "error" in cell.attrib.values() or (
                "formula" in given and shown.startswith(("#", "Err:"))
            ):
                marks.failures |= dict.fromkeys(places, shown or "#N/A")
            elif "formula" in given and "value-type" not in given and not len(cell):
                marks.failures |= dict.fromkeys(places, Unreadable(_NO_RESULT))
            elif given.get("value-type") == "percentage":
                marks.percentages.update(places)
            down, across = (int(given.get(f"number-{w}-spanned", 1)) for w in ("rows", "columns"))
            if down * across > 1:
                marks.merged += [(r, c, r + down - 1, c + across - 1) for r, c in places]
    return marks


def _repeated(elements: list[Element], count: str) -> Iterator[tuple[range, Element]]:
    start = 0
    for element in elements:
        span = range(start, start + max(1, int(_attributes(element).get(count, 1))))
        yield span, element
        start = span.stop


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
