"""The study format's version, and bringing older files up to it."""

from collections.abc import Callable

from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.faults import Fault, Place, refusal

FORMAT = 1

MIGRATIONS: dict[int, Callable[[dict[str, Node]], dict[str, Node]]] = {}
"""For each older format, what turns its top-level keys into those of the next. Nodes keep their
lines, so messages still point into the file as the user has it."""


def in_current_format(
    entries: dict[str, Node], place: Place
) -> tuple[dict[str, Node], list[Fault]]:
    """A newer format is refused outright: its keys would only draw misleading messages."""
    stated = entries.get("format")
    text = str(stated.value).removesuffix(".0") if stated else ""
    version = int(text) if text.isdecimal() and len(text) < 10 else None
    at = place.at(stated.line) if stated else place
    if version is not None and version > FORMAT:
        newer = f"format: the study is in format {version}, and this Shaftline reads up to {FORMAT}"
        raise refusal(at, f"{newer}; upgrade Shaftline")
    faults = []
    if version is None or version not in (FORMAT, *MIGRATIONS):
        version = FORMAT
        wrong = "there is no such format" if stated else "it is missing"
        faults.append(Fault(at, f"format: {wrong}; begin the study with `format: {FORMAT}`"))
    for older in range(version, FORMAT):
        entries = MIGRATIONS[older](entries)
    return entries | {"format": Node(str(FORMAT), at.line, bare=True)}, faults
