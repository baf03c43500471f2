"""Dates as people type them: 2024-03-05, 5.3.2024, 5 Mar 24, March 5th 2024, 05/03/2024."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Literal, TypeAlias

from shaftline.workflow.reading import numerals
from shaftline.workflow.reading.cells import Unreadable
from shaftline.workflow.reading.faults import quoted
from shaftline.workflow.reading.vocabulary import plain_words, vocabulary

DateOrder: TypeAlias = Literal["day-first", "month-first", "year-first"]

_PLACES: dict[DateOrder, tuple[int, int, int]] = {
    "day-first": (2, 1, 0),
    "month-first": (2, 0, 1),
    "year-first": (0, 1, 2),
}
"""Of the year, the month and the day."""
_TIME = re.compile(r"[T\s,]+\d\d?:\d\d.*")
_IDLE = re.compile(
    r"st|nd|rd|th|of|g|god|(mon|tue|wed|thu|fri|sat|sun)[a-z]*day|mon|tue|wed|thu|fri|sat|sun|[年月日]"
)
_YEARS = range(1950, 2200)
_CENTURY_TURNS = 70


def interpretations(text: str) -> dict[DateOrder | None, datetime.date]:
    """The date that `text` is in each order that makes it one; under None if it needs no order."""
    text = _TIME.sub("", numerals.tidy(text))
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = [
        p for p in re.findall(r"\d+|[^\d ]+", " ".join(plain_words(text))) if not _IDLE.fullmatch(p)
    ]
    if len(parts) != 3:
        return {}
    found = {order: date for order in _orders(text, parts) if (date := _date(parts, order))}
    is_plain = len(parts[0]) == 4 or not all(part.isdecimal() for part in parts)
    return {None if is_plain else order: date for order, date in found.items()}


def _orders(text: str, parts: list[str]) -> list[DateOrder]:
    if not parts[0].isdecimal():
        return ["month-first"]
    if len(parts[0]) == 4:
        return ["year-first"]
    if not parts[1].isdecimal():
        return ["day-first"]
    # Only between hyphens is a year of two digits put first.
    short_year = "-" in text and len(parts[0]) == len(parts[2]) == 2
    return list(_PLACES) if short_year else ["day-first", "month-first"]


def _date(parts: list[str], order: DateOrder) -> datetime.date | None:
    year, month, day = (parts[place] for place in _PLACES[order])
    if len(year) == 2 and year.isdecimal():
        year = f"{19 if int(year) >= _CENTURY_TURNS else 20}{year}"
    named = {n for name, n in vocabulary().months.items() if month[2:] and name.startswith(month)}
    with suppress(ValueError, OverflowError):
        date = datetime.date(int(year), named.pop() if len(named) == 1 else int(month), int(day))
        return date if date.year in _YEARS else None
    return None


def orders_of(texts: Iterable[str]) -> list[DateOrder]:
    """Those in which every date of a column is one. Between points the day stands first, unless
    some date shows otherwise."""
    ordered = {t: found for t in texts if (found := interpretations(t)) and None not in found}
    fitting = [order for order in _PLACES if all(order in found for found in ordered.values())]
    dotted = all(re.match(r"\d+\. ?\d+\.", text) for text in ordered)
    return ["day-first"] if dotted and "day-first" in fitting else fitting


def date_of(text: str, orders: list[DateOrder]) -> datetime.date | Unreadable:
    found = interpretations(text)
    dates = sorted({date for order, date in found.items() if order is None or order in orders})
    if len(dates) == 1:
        return dates[0]
    if not found:
        return Unreadable(f"{quoted(text)} is not a date; give its year, month and day: 2024-03-25")
    if dates:
        both = " or ".join(f"{date.day} {date:%B %Y}" for date in dates)
        mend = f"write it as {dates[0]}, or say the order with --dates"
        return Unreadable(f"{quoted(text)} is ambiguous: it may be {both}; {mend}")
    mend = "write them all alike, best as 2024-03-25"
    return Unreadable(
        f"{quoted(text)} does not fit one order of day and month with the rest; {mend}"
    )
