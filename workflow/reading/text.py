"""A file's bytes, and its text in whichever encoding it was saved."""

import codecs
import locale
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from shaftline.core.spelling import nearest
from shaftline.workflow.reading.faults import Fault, Place, quoted, refusal

MAX_FILE_BYTES = 10_000_000

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@dataclass(frozen=True)
class Text:
    content: str
    guessed_code_page: str | None = None

    def warn_of_code_page(self, used: Iterable[tuple[Place, str]]) -> None:
        """Warn of the first words whose letters depend on a code page, which no file states."""
        foreign = ((place, words) for place, words in used if not words.isascii())
        for place, words in islice(foreign, 1) if self.guessed_code_page else ():
            how = f"the file is not UTF-8, and {quoted(words)} was read as {self.guessed_code_page}"
            Fault(place, f"{how}; if that is wrong, save the file as UTF-8").warn()


def read_bytes(path: Path) -> bytes:
    place = Place(str(path))
    try:
        if not path.is_file():
            raise refusal(place, _why_no_file(path))
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        mend = "check that you may read it, and that no other program holds it"
        raise refusal(place, f"it cannot be read ({error.strerror}); {mend}") from None
    if len(data) > MAX_FILE_BYTES:
        limit = f"{MAX_FILE_BYTES / 1e6:g} MB"
        raise refusal(place, f"it is larger than the limit of {limit}; keep only the input in it")
    return data


def decoded(data: bytes, place: Place) -> Text:
    """With every line ending made a line feed, and accents joined to their letters: macOS stores
    them apart, and a name must be the same in every file."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding, guess = marked or _unmarked_encoding(data), None
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise refusal(place, "it is damaged, or is not text; save it as UTF-8") from None
        guess = _code_page()
        content = data.removeprefix(codecs.BOM_UTF8).decode(guess, errors="replace")
    content = re.sub(r"\r\r\n|\r\n?", "\n", content).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in content:
        raise refusal(place, "it is not a text file; save it as plain text in UTF-8")
    return Text(unicodedata.normalize("NFC", content), guess)


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16, every other byte of Latin text is zero."""
    start = data[:2000]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) / 4 else "utf-8"


def _code_page() -> str:
    """On Windows this machine's own, in which Excel and Notepad save; elsewhere the Western."""
    own = locale.getencoding().lower()
    return own if own.startswith("cp") and own != "cp65001" else "cp1252"


def _why_no_file(path: Path) -> str:
    if path.exists():
        return f"it is {'a folder' if path.is_dir() else 'not an ordinary file'}; name a file"
    beside = [file.name for file in path.parent.iterdir()] if path.parent.is_dir() else []
    meant = nearest(path.name, beside)
    mend = f"did you mean '{meant}'?" if meant else "check its name and folder"
    return f"there is no such file; {mend}"
