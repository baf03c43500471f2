"""Telling what a name was meant to be."""

import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher

_SIGNS = str.maketrans(
    {"μ": "u", "°": "deg", "%": "pct", '"': "in", "ω": "ohm", "ε": "e", "м": "m"}
    | dict.fromkeys("ø⌀∅φ", " diameter ")
    | {"'": "", "\u2019": ""}
)
_LONGEST_NAME = 200


def words(text: str) -> list[str]:
    """Without case or punctuation: `Lift (µm)` is `lift`, `um`."""
    plain = unicodedata.normalize("NFKC", text[:_LONGEST_NAME]).casefold().translate(_SIGNS)
    return "".join(letter if letter.isalnum() else " " for letter in plain).split()


def normalised(text: str) -> str:
    return "".join(words(text))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.65) -> str | None:
    """The most similar name by difflib's ratio, if that reaches `cutoff`. Of two as near it is the
    first, so that `offset` means `offset_mm` and not `offset_of`."""
    letters = normalised(name)
    ratios = {each: SequenceMatcher(None, normalised(each), letters).ratio() for each in known}
    best = max(ratios, key=ratios.__getitem__, default=None)
    return best if best is not None and ratios[best] >= cutoff else None
