"""`shaftline reverse`: the line as built, from what was measured on it."""

import textwrap
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from shaftline.core.errors import InputError
from shaftline.core.results.as_built import AsBuilt
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.optim.correction import Allowance
from shaftline.workflow.analyses.yard import api
from shaftline.workflow.analyses.yard.as_built import basis, print_as_built
from shaftline.workflow.arguments.guards import spare_inputs
from shaftline.workflow.arguments.options import (
    AsJson,
    Check,
    EveryRow,
    ModelOption,
    StudyFile,
    checked,
    exit_if_failed,
)
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study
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
    fixed: Annotated[
        list[str] | None,
        Option(
            metavar="BEARING",
            help="A bearing or group that is taken as designed; may be repeated. Two or more "
            "are the datum, unless --datum names it.",
        ),
    ] = None,
    fit_slopes: Annotated[
        bool, Option("--fit-slopes", help="Do not take the lined bores' slope as designed.")
    ] = False,
    each_bearing: Annotated[
        bool, Option("--each-bearing", help="Do not take a group's bed as rigid.")
    ] = False,
    move: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A bearing or group that may be corrected; may be repeated."),
    ] = None,
    max_move_mm: Annotated[float | None, Option(help="How far; 5 if omitted.")] = None,
    step_mm: Annotated[float | None, Option(help="Correct in whole shims of this size.")] = None,
    keep_margin: Annotated[
        float | None, Option(help="The margin to reach where a move can change it; 0 if omitted.")
    ] = None,
    as_built: Annotated[
        Path | None, Option(metavar="FILE", help="Write the study as built.")
    ] = None,
    corrected: Annotated[Path | None, Option(metavar="FILE", help="Write it as corrected.")] = None,
    model: ModelOption = None,
    every_row: EveryRow = False,
    as_json: AsJson = False,
    check: Check = False,
) -> None:
    """Find the offsets behind jack loads, gauge moments, gaps and sags, and correct them."""
    allowance = checked(
        Allowance, max_move_mm=max_move_mm, step_mm=step_mm, keep_margin=keep_margin
    )
    design = load_study(study)
    spare_inputs([as_built, corrected], study=study, readings=measurements)
    if corrected is not None and not (move or plan.yard_of(design).movable):
        raise InputError("a correction needs --move, or `yard.movable` in the study")
    result = api.reverse(
        design,
        measurements,
        datum=datum,
        fixed=fixed or (),
        each_bearing=each_bearing,
        fit_slopes=fit_slopes,
        move=move or (),
        model=model.value if model else None,
        **allowance.model_dump(exclude_unset=True),
    )
    built, correction = result.built, result.correction
    _write(as_built, built.study, built)
    if correction is not None and correction.found:
        name = f"{design.name}, as corrected"
        _write(corrected, correction.study.model_copy(update={"name": name}), built)
    elif corrected is not None:
        built.warnings.append(f"no correction was found, so {corrected} is not written")
    if as_json:
        terminal.print_json(result.to_dict())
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
