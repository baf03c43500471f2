"""Which code is running: its version, and a hash of its source."""

import hashlib
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

_SOURCE = {".py", ".npy", ".smk", ".html", ".css"}


def source_hash(*parts: str, without: Sequence[str] = ()) -> str:
    """Of the files at or under these paths in the package, such as `core` or `optim/sweep.py`."""
    hashes = (
        f"{name} {digest}\n"
        for part in parts
        for name, digest in _file_hashes(part.partition("/")[0]).items()
        if name.startswith(part) and not name.startswith(tuple(without))
    )
    return hashlib.sha256("".join(hashes).encode()).hexdigest()


@cache
def identity() -> str:
    """Two checkouts of one version can still differ, and must not share a sweep."""
    return f"{version('shaftline')} (source {source_hash('core', 'optim')[:8]})"


@cache
def _file_hashes(layer: str) -> dict[str, str]:
    root = Path(import_module(f"shaftline.{layer}").__path__[0])
    files = {
        f"{layer}/{path.relative_to(root).as_posix()}": path
        for path in root.rglob("*")
        if path.suffix in _SOURCE and not path.name.startswith(".")
    }
    # Git may change line ends on Windows, which changes no result.
    return {
        name: hashlib.sha256(files[name].read_bytes().replace(b"\r\n", b"\n")).hexdigest()
        for name in sorted(files)
    }
