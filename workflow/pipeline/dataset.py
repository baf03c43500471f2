"""sweep.parquet: a folder of parts, which bears that name only while it is whole.

The parts are made in a hidden folder, and so are the sweep's checkpoints. Each is named by its
number and the sweep's fingerprint, which tells it from a part of another study and from any file
of the user's.
"""

import os
import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path

from shaftline.core.errors import InputError
from shaftline.core.study import Study, sweep_model
from shaftline.optim.mapping import Pool
from shaftline.optim.objectives import column_kinds
from shaftline.optim.sampling import sweep_size
from shaftline.optim.sweep import (
    Merger,
    Summary,
    amount,
    check_size,
    chunks_of,
    score_chunk,
    table_bytes,
)
from shaftline.workflow.files import DRAFT_SUFFIX, write_bytes
from shaftline.workflow.pipeline.fingerprints import fingerprint, study_hash
from shaftline.workflow.pipeline.folder import foreign
from shaftline.workflow.writing.parquet import Provenance, encoded, read_parquet

WHOLE, UNFINISHED = "sweep.parquet", ".sweep.unfinished"

_PART = re.compile(r"part-\d{6}-[0-9a-f]{16}\.parquet")
_LAST_BYTES = b"PAR1"


def write_sweep(
    study: Study,
    folder: Path,
    pool: Pool,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Summary:
    """Make the parts that `folder` lacks. Its memory does not grow with the sweep."""
    if study.sweep is None or not (size := sweep_size(study)):
        raise InputError("there is nothing to sweep: give the study `variables` and a `sweep`")
    check_sweep(study, folder)
    drop_other_sweeps(study, folder)
    home = folder / (WHOLE if is_whole(study, folder) else UNFINISHED)
    home.mkdir(parents=True, exist_ok=True)
    parts = [(str(home.absolute() / name), chunk) for name, chunk in _parts(study).items()]
    provenance = Provenance(study_hash(study, "sweep"), study.sweep.seed, sweep_model(study))
    make = partial(_make_part, study, provenance, pool.shares_files)
    merger, missing = Merger(study), []
    for number, (path, _) in enumerate(parts):
        if (stored := _read(study, Path(path))) is None:
            missing.append(number)
        else:
            merger.add(number, stored)
    progress(merger.designs, size)
    for index, (summary, content) in pool.each(make, [parts[number] for number in missing]):
        if content is not None:
            write_bytes(Path(parts[missing[index]][0]), content)
        merger.add(missing[index], summary)
        progress(merger.designs, size)
    remove_drafts(home)
    if home.name != WHOLE:
        home.rename(folder / WHOLE)
    assert merger.whole is not None
    return merger.whole


def check_sweep(study: Study, folder: Path) -> None:
    """Refuse a sweep that is too large, or that would replace something of the user's."""
    check_size(study)
    target = folder / WHOLE
    if os.path.lexists(target):
        if target.is_symlink() or not target.is_dir():
            raise foreign(target)
        # Any other table would be read as a part, unless it is hidden as macOS's `._part` are.
        ours = _ours(target)
        for path in target.rglob("*.parquet"):
            if path not in ours and not path.name.startswith("."):
                raise foreign(path)
        if (folder / UNFINISHED).exists():
            raise foreign(target)
    # The parts that are there will be kept or removed, and either way leave less to find.
    held = sum(path.stat().st_size for name in (WHOLE, UNFINISHED) for path in _ours(folder / name))
    nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists())
    needed, room = table_bytes(study), shutil.disk_usage(nearest).free + held
    if needed > room and not is_whole(study, folder):
        raise InputError(
            f"sweep: {sweep_size(study):,} designs need about {amount(needed)}, and the disk of "
            f"{folder} has room for {amount(room)}; lower `sweep.designs`, make room, or write "
            "elsewhere with --out"
        )


def is_whole(study: Study, folder: Path) -> bool:
    parts = _ours(folder / WHOLE)
    return {path.name for path in parts} == set(_parts(study)) and all(map(_has_its_end, parts))


def drop_other_sweeps(study: Study, folder: Path) -> None:
    """Leave only the parts of this study's sweep, and under the public name only all of them."""
    target, unfinished = folder / WHOLE, folder / UNFINISHED
    if is_whole(study, folder) and not unfinished.exists():
        return
    wanted = _parts(study)
    if (_ours(target) or (wanted and target.is_dir())) and not unfinished.exists():
        target.rename(unfinished)
    if unfinished.exists():
        remove_drafts(unfinished)
        for path in _ours(unfinished):
            if path.name not in wanted:
                path.unlink()
                path.with_name(f"._{path.name}").unlink(missing_ok=True)
        if not any(unfinished.iterdir()):
            unfinished.rmdir()
        elif not wanted and not os.path.lexists(target):
            unfinished.rename(target)  # what the user had put among the parts


def remove_drafts(folder: Path) -> None:
    """Those that a killed writer left behind."""
    for draft in folder.glob(f".*{DRAFT_SUFFIX}"):
        draft.unlink(missing_ok=True)


def _parts(study: Study) -> dict[str, range]:
    mark = fingerprint(study, "sweep")[:16]
    return {f"part-{n:06d}-{mark}.parquet": chunk for n, chunk in enumerate(chunks_of(study))}


def _ours(home: Path) -> set[Path]:
    return {path for path in home.glob("part-*") if _PART.fullmatch(path.name)}


def _make_part(
    study: Study, provenance: Provenance, stores: bool, part: tuple[str, range]
) -> tuple[Summary, bytes | None]:
    """A worker that may not see the folder sends the part back."""
    path, chunk = part
    table = score_chunk(study, chunk)
    content = encoded(table, column_kinds(study), provenance)
    if stores:
        write_bytes(Path(path), content)
    return Summary.of(study, table), None if stores else content


def _read(study: Study, path: Path) -> Summary | None:
    """None for a part that is missing, or that a power cut has left damaged."""
    try:
        return Summary.of(study, read_parquet(path, list(column_kinds(study))))
    except (InputError, OSError):
        return None


def _has_its_end(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - len(_LAST_BYTES), 0))
        return file.read() == _LAST_BYTES
