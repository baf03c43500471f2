"""Numbers and units as people read them, in the terminal and in the report."""

import re
import unicodedata

CONTROL_CODES = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")
"""With those that turn text round, which would scramble the numbers after a name."""

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_PRINTED_UNITS = {"um": "µm", "mm2": "mm²", "m2": "m²", "kg/m3": "kg/m³", "C": "°C", "pct": "%"}


def number(value: float) -> str:
    """Some four significant digits, without an exponent for the sizes met in a ship."""
    size = abs(value)
    if size < 5e-10:
        return "0"
    if size < 1e-3 or size >= 1e9:
        return f"{value:.2e}"
    decimals = 4 if size < 0.1 else 3 if size < 10 else 2 if size < 1000 else 1 if size < 1e4 else 0
    return f"{value:.{decimals}f}"


def margin_text(margin: float) -> str:
    """Three decimals, and never a failure rounded to zero."""
    return f"{margin:.1e}" if -0.0005 < margin < 0 else f"{margin:.3f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printed_unit(unit: str) -> str:
    """Keys and the terminal spell units in ASCII."""
    return _PRINTED_UNITS.get(unit, unit)


def setting(value: object) -> str:
    """A variable's value."""
    return number(value) if isinstance(value, float) else "not set" if value is None else str(value)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def uncapitalised(title: str) -> str:
    """For the middle of a sentence. A word in capitals stays as it is."""
    return title if title[:2].isupper() else title[:1].lower() + title[1:]


def sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def shortened(name: object, longest: float) -> str:
    """In one line, and cut in the middle if it is wider than `longest` digits."""
    text = _UNPRINTABLE.sub(" ", str(name))
    whole, kept = text, min(len(text), int(2 * longest))
    while text_width(text) > longest:
        kept -= 1
        text = f"{whole[: kept - kept // 2]}…{whole[len(whole) - kept // 2 :]}"
    return text


def text_width(text: str) -> float:
    """Of the longest line, in digits. An estimate, since the reader's fonts decide."""

    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%":
            return 1.7
        return 1.25 if letter.isupper() else 0.6 if letter in "fijlrt .,:" else 1

    return max(sum(map(width, row)) for row in text.split("\n"))
