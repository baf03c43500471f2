"""`extends`: one study file laid over another."""

from dataclasses import dataclass, replace
from pathlib import Path

from shaftline.workflow.reading import documents, workbooks
from shaftline.workflow.reading.documents import Node
from shaftline.workflow.reading.faults import Fault, FileError, Place, refusal
from shaftline.workflow.reading.text import Text, decoded, read_bytes

FORMAT = 1
EXTENDS = "extends"
MAX_FILES = 20

_NO_STUDY = "it is not a study, which is YAML that begins with `format: 1`; see `shaftline init`"


@dataclass(frozen=True)
class StudyFile:
    path: Path
    text: Text
    entries: dict[str, Node]
    faults: list[Fault]


def study_files(path: Path) -> list[StudyFile]:
    """This file, the one that it extends, and so on."""
    files = [_read(path)]
    while node := files[-1].entries.get(EXTENDS):
        if not isinstance(node.value, str) or node.is_null:
            raise refusal(node.place, f"{EXTENDS}: give the name of one study file")
        if any(node.path.resolve() == file.path.resolve() for file in files):
            circle = " extends ".join(map(str, [*(file.path for file in files), node.path]))
            raise refusal(node.place, f"{EXTENDS}: it leads in a circle ({circle}); break it")
        if len(files) == MAX_FILES:
            raise refusal(node.place, f"{EXTENDS}: it passes the limit of {MAX_FILES} files")
        try:
            files.append(_read(node.path))
        except FileError as error:
            raise FileError(blamed_on(node.place, EXTENDS, error)) from None
    return files


def blamed_on(place: Place, key: str, error: FileError) -> list[Fault]:
    """What is wrong with a file as a whole may be its name, which stands at `place`."""
    return [f if f.place.line else Fault(place, f"{key}: {f}") for f in error.faults]


def merged(files: list[StudyFile]) -> dict[str, Node]:
    entries = files[-1].entries
    for file in reversed(files[:-1]):
        entries = laid_over(entries, file.entries)
    stated = {key: node for key, node in entries.items() if key != EXTENDS}
    return stated | {"format": Node(str(FORMAT), Place(str(files[0].path)), bare=True)}


def laid_over(base: dict[str, Node], own: dict[str, Node]) -> dict[str, Node]:
    """Mappings merge, `null` takes an inherited key away, and anything else replaces."""
    entries = dict(base)
    for key, node in own.items():
        old = entries.get(key)
        if old is None:
            entries[key] = node
        elif node.is_null and node.value:
            del entries[key]
        elif node.is_null and isinstance(old.value, dict):
            continue
        elif isinstance(node.value, dict) and isinstance(old.value, dict):
            inner = laid_over(old.value, node.value)
            removed = {k: v for k, v in node.value.items() if old.table and k not in inner}
            entries[key] = replace(node, value=inner | removed, table=old.table)
        elif isinstance(node.value, dict) and isinstance(old.value, str) and not old.is_null:
            entries[key] = replace(node, table=old)
        else:
            entries[key] = node
    return entries


def _read(path: Path) -> StudyFile:
    data, place = read_bytes(path), Place(str(path))
    if workbooks.is_workbook(data):
        raise refusal(place, _NO_STUDY)
    text = decoded(data, place)
    root, faults = documents.parse(text.content, place)
    if not isinstance(root.value, dict):
        raise refusal(place, _NO_STUDY)
    if "format" in root.value or EXTENDS not in root.value:
        faults += _format_faults(root.value.get("format"), place)
    return StudyFile(path, text, root.value, faults)


def _format_faults(stated: Node | None, place: Place) -> list[Fault]:
    """A newer format is refused outright: its keys would only draw misleading messages."""
    text = str(stated.value).removesuffix(".0") if stated else ""
    version = int(text) if text.isdecimal() and len(text) < 10 else 0
    at = stated.place if stated else place
    if version > FORMAT:
        newer = f"format: the study is in format {version}, and this Shaftline reads up to {FORMAT}"
        raise refusal(at, f"{newer}; upgrade Shaftline")
    wrong = "there is no such format" if stated else "it is missing"
    fault = Fault(at, f"format: {wrong}; begin the study with `format: {FORMAT}`")
    return [] if version == FORMAT else [fault]
