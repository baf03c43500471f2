"""Result files: their format's version, and writing one so that it is whole or absent."""

import errno
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT as FORMAT
from shaftline.core.records import to_json

DRAFT_SUFFIX = ".shaftline-draft"


def check_format(path: Path, found: int) -> None:
    if found > FORMAT:
        raise InputError(
            f"{path} is in format {found}, and this version of Shaftline reads up to format "
            f"{FORMAT}; upgrade Shaftline to open it"
        )


def explained(error: OSError) -> str:
    """Windows refuses to replace a file that Excel has open, in words that do not say so."""
    cause = error.strerror or str(error)
    if isinstance(error, FileExistsError | NotADirectoryError):
        cause += " (a file stands where a folder is needed; write elsewhere)"
    elif isinstance(error, PermissionError):
        cause += " (close it if it is open in another program, or write elsewhere)"
    return f"{error.filename}: {cause}" if error.filename else cause


@contextmanager
def drafted(path: Path) -> Iterator[Path]:
    """A hidden sibling to write to, which takes the place of `path` if all goes well."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, "it is a folder; name a file", str(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}{DRAFT_SUFFIX}")
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        if error.filename in (None, str(draft)):
            error.filename = str(path)
        raise
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, content: str) -> None:
    with drafted(path) as draft:
        draft.write_text(content, encoding="utf-8")


def write_bytes(path: Path, content: bytes) -> None:
    with drafted(path) as draft:
        draft.write_bytes(content)


def write_json(path: Path, content: object) -> None:
    write_text(path, json.dumps(to_json(content), indent=2, allow_nan=False) + "\n")


def update_text(path: Path, content: str) -> None:
    """Leaves alone a file that has this content already."""
    if not (path.is_file() and path.read_text(encoding="utf-8", errors="replace") == content):
        write_text(path, content)
