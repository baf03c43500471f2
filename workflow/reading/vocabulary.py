"""A header's text as parts: English words for quantity and end, and a unit."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import TypeAlias

import yaml

from shaftline.core.spelling import words
from shaftline.workflow.reading.quantities import is_unit

Parts: TypeAlias = frozenset[str]

ENDS = frozenset({"aft", "fore"})
_OPPOSITES = (("aft", "fore"), ("inner", "outer"), ("port", "starboard"), ("top", "bottom"))
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_MOST_WORDS = 14
_LONGEST_UNIT = 4


@dataclass(frozen=True)
class Vocabulary:
    """The contents of languages.yaml. Spellings are without spaces, case or accents."""

    meanings: Mapping[str, Parts]
    english: frozenset[str]
    idle: Parts
    per: frozenset[str]
    months: Mapping[str, int]
    keys: Mapping[str, list[str]]
    implied: Mapping[str, list[str]]
    other_parts: Parts
    other_tables: Parts


@cache
def vocabulary() -> Vocabulary:
    text = files("shaftline.workflow").joinpath("reading/languages.yaml").read_text("utf-8")
    data = yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    meanings: dict[str, Parts] = {}
    months: dict[str, int] = {}
    english, idle, per = set(), set(), set()
    for name, language in data["languages"].items():
        page = language.get("code_page", "cp1252")
        for meaning, others in language["words"].items():
            for word in meaning.split():
                meanings.setdefault(word, frozenset({word}))
            spellings = {each for other in others for each in _spellings(other, page)}
            meanings |= dict.fromkeys(spellings, frozenset(meaning.split()))
            english |= spellings if name == "english" else set()
        idle |= {each for word in language.get("idle", ()) for each in _spellings(word, page)}
        per |= set(language.get("per", ()))
        for number, forms in enumerate(language.get("months", ()), start=1):
            months |= {each: number for form in forms.split() for each in _spellings(form, page)}
    meanings |= {word: frozenset({word}) for word in (*idle, *data["other_parts"])}
    english |= {word for word, meaning in meanings.items() if meaning == {word}}
    return Vocabulary(
        meanings,
        frozenset(english),
        frozenset(idle),
        frozenset(per),
        months,
        data["keys"],
        data["implied"],
        frozenset(data["other_parts"]),
        frozenset(data["other_tables"]),
    )


def plain_words(text: str) -> list[str]:
    """Without case, accents or punctuation."""
    found = words(re.sub(r"[(\[]in\.?[)\]]", " inch ", text))
    if text.isascii():
        return found
    apart = (unicodedata.normalize("NFKD", word.replace("đ", "d")) for word in found)
    return ["".join(sign for sign in word if not unicodedata.combining(sign)) for word in apart]


def name_parts(name: str) -> Parts:
    """Of a name that the program gives, whose words stand for themselves if they are unknown."""
    meanings = vocabulary().meanings
    return _one_end(frozenset().union(*(meanings.get(word, {word}) for word in plain_words(name))))


@cache
def parts_of(letters: str, own: Parts = frozenset()) -> tuple[Parts, bool] | None:
    """What the fewest known words that spell `letters` mean, and whether all are English. `own`
    are further words. None if some letters belong to no word."""
    known = vocabulary()
    spelt: dict[int, list[str]] = {0: []}
    for end in range(1, len(letters) + 1):
        ways = [
            [*before, word]
            for start, before in spelt.items()
            if (word := letters[start:end]) in known.meanings or word in own
        ]
        if ways:
            spelt[end] = min(ways, key=len)
    if not (found := spelt.get(len(letters))):
        return None
    meant = frozenset().union(*(known.meanings.get(word, {word}) for word in found))
    return _one_end(meant), all(word in known.english or word in own for word in found)


def names_and_units(title: str) -> Iterator[tuple[str, str]]:
    """Each way to take a unit out of a title, longest first; at last the whole, with no unit."""
    found = plain_words(title)
    if len(found) > _MOST_WORDS:
        return
    for size in range(_LONGEST_UNIT, 0, -1):
        for start in range(len(found) - size, -1, -1):
            if is_unit(unit := "".join(found[start : start + size])):
                before = found[:start]
                if before and before[-1] in vocabulary().per:
                    before.pop()
                yield "".join(before + found[start + size :]), unit
    letters = "".join(found)
    yield letters, ""
    # A unit may be joined to the name, but `Dim` is not `Di` in metres.
    for cut in range(max(1, len(letters) - 12), len(letters)):
        if is_unit(letters[cut:]) and (cut > 2 or len(letters) - cut > 1):
            yield letters[:cut], letters[cut:]


def known_words(text: str) -> Parts:
    """The meaning of those of its words that are known."""
    found = (parts_of(word) for word in plain_words(text) if not is_unit(word))
    return _one_end(frozenset().union(*(parts[0] for parts in found if parts)))


def are_opposite(one: str, other: str) -> bool:
    """Whether two names speak of opposite ends or sides."""
    first, second = known_words(one), known_words(other)
    pairs = [*_OPPOSITES, *((b, a) for a, b in _OPPOSITES)]
    return any(a in first - second and b in second - first for a, b in pairs)


def _one_end(parts: Parts) -> Parts:
    """`End diameter` is the fore one, and `aft end diameter` the aft one."""
    if "end" not in parts:
        return parts
    return parts - {"end"} if parts & ENDS else parts - {"end"} | {"fore"}


def _spellings(word: str, code_page: str) -> set[str]:
    """Also as typed without umlauts, and as it looks when read in the Western code page."""
    misread = word.encode(code_page, "replace").decode("cp1252", "replace")
    forms = {word, word.translate(_UMLAUTS), word if "?" in misread else misread}
    return {"".join(plain_words(form)) for form in forms}
