"""Telling what a name was meant to be."""

import difflib
import unicodedata
from collections.abc import Iterable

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


def squashed(text: str) -> str:
    return "".join(words(text))


def nearest(name: str, known: Iterable[str], cutoff: float = 0.65) -> str | None:
    by_letters = {squashed(each): each for each in known}
    found = difflib.get_close_matches(squashed(name), by_letters, n=1, cutoff=cutoff)
    return by_letters[found[0]] if found else None
