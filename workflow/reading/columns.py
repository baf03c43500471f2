"""The values in one column of a table."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from shaftline.workflow.reading import dates, numerals
from shaftline.workflow.reading.cells import NO_DATE_HERE, Cell, Unreadable, numbers_in
from shaftline.workflow.reading.faults import quoted
from shaftline.workflow.reading.forms import Field
from shaftline.workflow.reading.quantities import converted, number_and_unit
from shaftline.workflow.reading.vocabulary import known_words

_DASHES = ("-", "\u2013", "\u2014")
_DIAMETER_SIGNS = "Øø⌀∅Φφϕ"
_NOT_MEASURED = re.compile(r"n[./]? ?[ad]\.?", re.IGNORECASE)
_TOLERANCE = re.compile(
    r"(?<=\d)(\s*(±|\+/-)\s*[\d.,]+|\s*[f-hj-npr-uF-HJ-NP][sS]?([4-9]|1[0-3]))$"
)
"""After a size on a drawing: its tolerance, or its ISO 286 fit. `e` would be an exponent."""


@dataclass(frozen=True)
class ColumnReader:
    field: Field
    factor: Decimal
    cells: Sequence[Cell]
    decimal_mark: str | None
    """As shown by the table's numbers that can be read in only one way."""
    delimiter: str
    date_order: dates.DateOrder | None = None
    has_detection_limits: bool = False
    """Whether a laboratory's `<5` is read as 5, and its `n/a` as an empty cell."""

    def value(self, cell: Cell) -> object:
        """None for an empty cell. What is not understood stays text, for the model to refuse."""
        type_ = self.field.type_
        if isinstance(cell, Unreadable):
            return cell
        if cell == "" or cell in _DASHES:
            return None
        if isinstance(cell, datetime.date):
            return cell if type_.is_date else Unreadable(NO_DATE_HERE)
        if isinstance(cell, float) and type_.numeric:
            return converted(cell, self.factor)
        text = f"{cell:.15g}" if isinstance(cell, float) else cell
        if type_.is_date:
            return dates.date_of(text, self._date_orders)
        if self.has_detection_limits and type_.numeric:
            if _NOT_MEASURED.fullmatch(text):
                return None
            text = text.lstrip("<≤ ")
        if self.field.key == "bore_mm" and text.isalpha() and known_words(text) == {"solid"}:
            return 0.0
        if type_.item():
            return [name.strip() for name in re.split(r"[,;]", text) if name.strip()]
        return self.field.choice(text) or (self._number(text) if type_.numeric else text)

    @cached_property
    def _date_orders(self) -> list[dates.DateOrder]:
        texts = (cell for cell in self.cells if isinstance(cell, str))
        return [self.date_order] if self.date_order else dates.orders_of(texts)

    def _number(self, cell: str) -> str | float | Unreadable:
        text, factor = cell.lstrip(_DIAMETER_SIGNS), self.factor
        if self.field.quantity.unit == "mm":
            text = _TOLERANCE.sub("", text)
        number, unit = number_and_unit(text)
        if own := self.field.quantity.factor(unit):
            text, factor = number, own
        found = numerals.interpretations(text)
        if not found:
            wrong = Unreadable(f"{quoted(cell)} is not a number; give one")
            return cell if self.field.type_.allows(str) else wrong
        mark = self._mark(text) if len(set(found.values())) > 1 else next(iter(found))
        return converted(found[mark], factor) if mark else Unreadable(numerals.ambiguity(text))

    def _mark(self, text: str) -> str | None:
        """The decimal mark by which to read a number such as 1,250, if the table settles it."""
        if self.decimal_mark is None:
            # Commas between cells go with decimal points, unless 1.680 stands among 259 and 606.
            among_hundreds = any(100 <= whole < 1000 for whole in self._wholes)
            return "." if self.delimiter == "," and "." in text and not among_hundreds else None
        return self.decimal_mark if self.decimal_mark in text or self._groups_thousands else None

    @cached_property
    def _groups_thousands(self) -> bool:
        """Only the column's own sizes can show it: another may have been pasted from elsewhere."""
        plain = (found[0] for cell in self.cells if len(found := numbers_in(cell)) == 1)
        has_hundreds = any(abs(size) >= 100 for size in plain)
        return has_hundreds and not any(whole >= 1000 for whole in self._wholes)

    @cached_property
    def _wholes(self) -> set[float]:
        """The least and greatest of the column's sizes that are written as bare digits."""
        digits = (str(cell).lstrip("+-").removesuffix(".0") for cell in self.cells)
        wholes = {float(text) for text in digits if text.isdecimal()}
        large = {whole for whole in wholes if whole >= 100}
        return {min(large), max(large)} if large else set()
