"""The output folder: who is using it, and which of its files a run wrote.

Each stage keeps a receipt, with the hash of every file that it wrote. A file is replaced or removed
only while it matches its receipt. Whether a stage must run again is for Snakemake to say.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from shaftline.core.errors import InputError
from shaftline.workflow.files import FORMAT, check_format, write_json
from shaftline.workflow.pipeline.plan import STATE

_LOCK_WAIT_S = 1.0
_ANY_CONTENT = "*"


def foreign(path: Path) -> InputError:
    return InputError(
        f"{path} is in the way: a run did not write it, or it has been changed since. Move or "
        "delete it, or write elsewhere with --out"
    )


@dataclass(frozen=True)
class OutputFolder:
    path: Path

    @property
    def state(self) -> Path:
        return self.path / STATE

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The system frees the lock when its holder dies, so none is ever left to remove."""
        self.state.mkdir(parents=True, exist_ok=True)
        try:
            held = FileLock(self.state / "lock").acquire(timeout=_LOCK_WAIT_S)
        except Timeout:
            raise InputError(
                f"{self.path} is in use by another run; wait for that one to end, or write "
                "elsewhere with --out"
            ) from None
        with held:
            yield

    def written(self, stage: str) -> list[str]:
        return list(self._receipt(stage))

    def forget_fingerprint(self, stage: str) -> None:
        for path in self.state.glob(f"fingerprints/{stage}-*"):
            path.unlink()

    def check_free(self, stage: str, names: Iterable[str]) -> None:
        """Refuse to go on if writing these files would cost the user one of their own."""
        files = self._receipt(stage)
        for name in names:
            if os.path.lexists(self.path / name) and not self._matches(name, files.get(name)):
                raise foreign(self.path / name)

    def claim_logs(self, names: list[str]) -> None:
        """Logs change as they are written, so their receipt holds names alone."""
        self.check_free("logs", names)
        files = self._receipt("logs")
        if not set(names) <= set(files):
            self._keep_receipt("logs", files | dict.fromkeys(names, _ANY_CONTENT))
        (self.path / "logs").mkdir(exist_ok=True)

    @contextmanager
    def writing(self, stage: str) -> Iterator[Path]:
        """An empty folder to write in. If all goes well, its files replace the stage's old ones."""
        scratch = self.state / f"{stage}.scratch"
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(parents=True)
        try:
            yield scratch
            made = sorted(path for path in scratch.rglob("*") if path.is_file())
            files = {path.relative_to(scratch).as_posix(): _hash(path) for path in made}
            self.check_free(stage, files)
            self.clear(stage)
            self._keep_receipt(stage, files)
            for name in files:
                (self.path / name).parent.mkdir(exist_ok=True)
                (scratch / name).replace(self.path / name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def clear(self, stage: str) -> None:
        """Remove what the stage wrote, but for files that have been changed since."""
        for name, content in self._receipt(stage).items():
            path = self.path / name
            if self._matches(name, content):
                path.unlink()
                if path.parent != self.path:
                    with suppress(OSError):  # unless something else is in it
                        path.parent.rmdir()
        self._receipt_path(stage).unlink(missing_ok=True)

    def _matches(self, name: str, content: str | None) -> bool:
        path = self.path / name
        return path.is_file() and content is not None and content in (_ANY_CONTENT, _hash(path))

    def _receipt(self, stage: str) -> dict[str, str]:
        try:
            receipt = json.loads(self._receipt_path(stage).read_bytes())
        except (FileNotFoundError, NotADirectoryError, ValueError):
            return {}
        check_format(self.path, receipt["format"])
        # A folder may come from anyone, and its receipts must not reach outside it.
        inside = (n for n in receipt["files"] if not Path(n).anchor and ".." not in Path(n).parts)
        return {name: receipt["files"][name] for name in inside}

    def _keep_receipt(self, stage: str, files: dict[str, str]) -> None:
        write_json(self._receipt_path(stage), {"format": FORMAT, "files": files})

    def _receipt_path(self, stage: str) -> Path:
        return self.state / "receipts" / f"{stage}.json"


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
