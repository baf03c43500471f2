"""Numbers as people write them: 1250.5, 1250,5, 1 250,5, 1,250.5, 16 1/2."""

import re
import unicodedata
from collections.abc import Iterable

from shaftline.workflow.reading.faults import quoted

_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u200b": "", "\ufeff": ""})
_LONGEST = 100
_INCH_FRACTION = re.compile(r"(\d+)[ -](\d\d?)/(2|4|8|16|32|64)")


def _pattern(mark: str, separators: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}([{separators}])\d{{3}}(?:\1\d{{3}})*)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


_BY_DECIMAL_MARK = {".": _pattern(".", ", '_"), ",": _pattern(",", ". '_")}


def tidy(text: str) -> str:
    """With plain digits, spaces and signs. A power stays one, and so is no number."""
    if not text.isascii():
        text = "".join(
            sign if unicodedata.category(sign) == "No" else unicodedata.normalize("NFKC", sign)
            for sign in text.translate(_SIGNS)
        )
    return text.strip()


def interpretations(text: str) -> dict[str, float]:
    """The number that `text` is under each decimal mark that makes it one."""
    text = tidy(text)
    if len(text) > _LONGEST:
        return {}
    if text.isdecimal():
        return dict.fromkeys(_BY_DECIMAL_MARK, float(text))
    if parts := _INCH_FRACTION.fullmatch(text):
        return dict.fromkeys(_BY_DECIMAL_MARK, int(parts[1]) + int(parts[2]) / int(parts[3]))
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(mark, "."))
        for mark, pattern in _BY_DECIMAL_MARK.items()
        if pattern.fullmatch(text)
    }


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that these numbers show they use, if they show one and agree."""
    shown = {next(iter(found)) for text in texts if len(found := interpretations(text)) == 1}
    return shown.pop() if len(shown) == 1 else None


def ambiguity(text: str) -> str:
    """The message for a number such as 1,250."""
    small, large = sorted(interpretations(text).values(), key=abs)
    sign = "comma" if "," in text else "point"
    plain = f"{small:.4f}" if sign == "point" else f"{small:g}"
    return (
        f"{quoted(text)} is ambiguous: the {sign} may be a decimal mark or a thousands separator; "
        f"write {plain} or {large:.0f}"
    )
