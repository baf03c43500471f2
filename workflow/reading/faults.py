"""What is wrong in a user's file, and where."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace

from shaftline.core.errors import InputError, InputWarning

MAX_LISTED = 50
_LONGEST_QUOTE = 60


@dataclass(frozen=True, order=True)
class Place:
    """A file, or a line of it; in a workbook, a row of a sheet."""

    file: str
    sheet: str = ""
    line: int = 0
    across: bool = False
    """Whether the table runs across, so that `line` counts its columns."""

    def at(self, line: int) -> "Place":
        return replace(self, line=line)

    def __str__(self) -> str:
        whole = f"{self.file}, sheet '{self.sheet}'" if self.sheet else self.file
        word = "column" if self.across else "row" if self.sheet else "line"
        return f"{whole}, {word} {self.line}" if self.line else whole


@dataclass(frozen=True)
class Fault:
    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"

    def warn(self) -> None:
        warnings.warn(str(self), InputWarning, stacklevel=2)


class FileError(InputError):
    """Every fault found, one a line, in the order of the files."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        found = list(faults)
        self._cut_short = len(found) > MAX_LISTED
        self.faults = sorted(dict.fromkeys(found), key=lambda fault: fault.place)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MAX_LISTED]]
        if self._cut_short:
            return "\n".join([f"the first {len(lines)} problems in the input", *lines])
        return "\n".join([f"{len(lines)} problems in the input", *lines] if lines[1:] else lines)


def add_fault(faults: list[Fault], fault: Fault) -> None:
    """Stop reading once there are more than can be listed."""
    faults.append(fault)
    if len(faults) > MAX_LISTED:
        raise FileError(faults)


def refusal(place: Place, message: str) -> FileError:
    return FileError([Fault(place, message)])


def quoted(value: object) -> str:
    text = " ".join(str(value).splitlines())
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:_LONGEST_QUOTE]}...'"
