"""`shaftline reverse`: the line as built, from what was measured on it."""

import textwrap
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.results.as_built import AsBuilt, reverse_calculation
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.measurements import Measurement, observation_of
from shaftline.optim.correction import Allowance, correction_warnings, smallest_correction
from shaftline.workflow.analyses.yard.as_built import basis, print_as_built
from shaftline.workflow.arguments.guards import each_row, spare_inputs
from shaftline.workflow.arguments.options import (
    AsJson,
    Check,
    EveryRow,
    StudyFile,
    checked,
    exit_if_failed,
)
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table
from shaftline.workflow.writing.study_file import dump_study


def command(
    study: StudyFile,
    measurements: Annotated[
        Path, Argument(metavar="MEASUREMENTS", help="A table of readings (CSV or XLSX).")
    ],
    datum: Annotated[
        tuple[str, str] | None,
        Option(metavar="A B", help="Two bearings taken as designed; the end ones if omitted."),
    ] = None,
    each_bearing: Annotated[
        bool, Option("--each-bearing", help="Do not take a group's bed as rigid.")
    ] = False,
    move: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A bearing or group that may be corrected; may be repeated."),
    ] = None,
    max_move_mm: Annotated[float | None, Option(help="How far; 5 if omitted.")] = None,
    step_mm: Annotated[float | None, Option(help="Correct in whole shims of this size.")] = None,
    keep_margin: Annotated[float | None, Option(help="The margin to reach; 0 if omitted.")] = None,
    as_built: Annotated[
        Path | None, Option(metavar="FILE", help="Write the study as built.")
    ] = None,
    corrected: Annotated[Path | None, Option(metavar="FILE", help="Write it as corrected.")] = None,
    every_row: EveryRow = False,
    as_json: AsJson = False,
    check: Check = False,
) -> None:
    """Find the offsets behind jack loads, gauge moments, gaps and sags, and correct them."""
    allowance = checked(
        Allowance, max_move_mm=max_move_mm, step_mm=step_mm, keep_margin=keep_margin
    )
    batch = Batch(load_study(study))
    spare_inputs([as_built, corrected], study=study, readings=measurements)
    movable = move or plan.yard_of(batch.study).movable
    if not movable and (corrected is not None or allowance.model_fields_set):
        raise InputError("a correction needs --move, or `yard.movable` in the study")
    rows = read_table(measurements, Measurement, batch.study.columns)
    each_row(rows, partial(observation_of, batch))
    built = reverse_calculation(batch, [r.value for r in rows], datum, each_bearing=each_bearing)
    readings = [replace(each, line=r.line) for each, r in zip(built.readings, rows, strict=True)]
    built, correction, name = replace(built, readings=readings), None, batch.study.name
    _write(as_built, built.study, built)
    if movable:
        sideways = built.side_offsets is not None
        correction = smallest_correction(built.study, movable, allowance, sideways=sideways)
        if correction.found:
            built.warnings.extend(
                correction_warnings(built, correction) if correction.moves else ()
            )
            renamed = correction.study.model_copy(update={"name": f"{name}, as corrected"})
            _write(corrected, renamed, built)
        elif corrected is not None:
            built.warnings.append(f"no correction was found, so {corrected} is not written")
    if as_json:
        terminal.print_json({"format": FORMAT, "name": name}, built, {"correction": correction})
    else:
        print_as_built(built, correction, every_row=every_row)
    exit_if_failed(built.verdict.feasible, check)


def _write(path: Path | None, study: Study, built: AsBuilt) -> None:
    """Under a comment that says how far it can be trusted."""
    if path is None:
        return
    notes = [f"Worked back from measurements. {basis(built)}"]
    if built.unseen_directions or built.may_be_unloaded:
        notes.append("Offsets that the readings do not determine are filled in from the design.")
    notes += [f"Warning: {warning}." for warning in built.warnings]
    plain = (ascii(note)[1:-1] if not note.isprintable() else note for note in notes)
    comment = "".join(f"# {line}\n" for note in plain for line in textwrap.wrap(note, 98))
    write_text(path, comment + dump_study(study))
