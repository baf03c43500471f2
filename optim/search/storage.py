"""The search's storage: an Optuna log file that a kill at any moment leaves fit to go on from.

Only finished trials are written, each as one line, so none is ever left running. One process
writes, so no lock is taken and none can be left behind. A line cut short is dropped on opening.
"""

import hashlib
import json
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

import optuna
from optuna.exceptions import ExperimentalWarning
from optuna.storages import JournalStorage
from optuna.storages.journal import JournalFileBackend, JournalFileOpenLock

from shaftline.core.errors import InputError
from shaftline.core.study import Study
from shaftline.optim.objectives import objectives_of
from shaftline.optim.search.records import directions
from shaftline.optim.space import Design

FORMAT = 1

_NAME = re.compile(r"shaftline-(?P<format>\d+)-\w+")
_FIRST_WORDS = b'{"op_code":0,'


class _NoLock(JournalFileOpenLock):
    def acquire(self) -> bool:
        return True

    def release(self) -> None:
        pass


def search_name(study: Study, starts: Sequence[Design], code: str) -> str:
    """Differs whenever the trials would, and so does not depend on how many are asked for."""
    given = study.model_dump(mode="json", exclude_defaults=True, exclude={"name", "sensitivity"})
    settings = {
        k: v for k, v in given.pop("search", {}).items() if k not in ("trials", "finalists")
    }
    if not any(path.startswith("yard.") for path in study.variables):
        given.pop("yard", None)
    digest = hashlib.sha256(json.dumps([given, settings, starts, code]).encode()).hexdigest()
    return f"shaftline-{FORMAT}-{digest[:16]}"


def open_storage(path: Path | None, study: Study, name: str) -> optuna.Study:
    """The stored search of this name, or a new one in place of any other. None keeps no file."""
    storage = None
    if path is not None:
        _keep_whole_lines(path, name)
        storage = JournalStorage(JournalFileBackend(str(path), _NoLock(str(path))))
    if storage is not None and name in optuna.get_all_study_names(storage):
        stored = optuna.load_study(study_name=name, storage=storage)
    else:
        stored = optuna.create_study(study_name=name, storage=storage, directions=directions(study))
    if "format" not in stored.user_attrs:
        with warnings.catch_warnings(action="ignore", category=ExperimentalWarning):
            stored.set_metric_names([objective.response for objective in objectives_of(study)])
        stored.set_user_attr("study", study.name)
        stored.set_user_attr("format", FORMAT)
    return stored


def check_storage(path: Path) -> None:
    """Refuse now an existing file that `open_storage` would."""
    with path.open("rb") as file:
        _stored_name(path, file.readline())


def _keep_whole_lines(path: Path, name: str) -> None:
    """Of the search with this name; of any other, none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a+b") as file:
        file.seek(0)
        first = file.readline()
        size = 0
        if _stored_name(path, first) == name:
            size = len(first)
            while _is_whole(line := file.readline()):
                size += len(line)
        if size < path.stat().st_size:
            file.truncate(size)


def _stored_name(path: Path, first_line: bytes) -> str | None:
    """None if the first line was cut short. Raises for a file that is not ours to replace."""
    if not _is_whole(first_line):
        if _FIRST_WORDS.startswith(first_line[: len(_FIRST_WORDS)]):
            return None
    elif found := _NAME.fullmatch(str(json.loads(first_line).get("study_name"))):
        if int(found["format"]) > FORMAT:
            raise InputError(
                f"{path} is in format {found['format']}, and this version of Shaftline reads up "
                f"to format {FORMAT}; upgrade Shaftline to go on from it"
            )
        return found[0]
    raise InputError(f"{path} is not a search of Shaftline's; move it, or write elsewhere")


def _is_whole(line: bytes) -> bool:
    try:
        return line.endswith(b"\n") and isinstance(json.loads(line), dict)
    except ValueError:
        return False
