"""The report of one design, or of a whole run."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TypeAlias, get_args

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.analyses.alignment import reactions
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.analyses.finalists import report as finalists
from shaftline.workflow.analyses.foundation import report as foundation
from shaftline.workflow.analyses.registry import ANALYSES
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import html
from shaftline.workflow.presentation.blocks import Block, Note, Plot, Section
from shaftline.workflow.presentation.formatting import counted
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.report import assumptions, criteria, inputs, methods, references, summary

_Writer: TypeAlias = Callable[[Context], list[Section]]


def writers(context: Context) -> dict[str, _Writer]:
    """What follows the verdict, in order. The name heads the warning if one fails."""
    wanted = (each for each in ANALYSES if context.run is not None or not each.needs_run)
    modules = {each.folder: each.module("report") for each in wanted}
    modules |= {"criteria": criteria, "loads": assumptions, "input": inputs, "models": methods}
    return {name.capitalize(): module.sections for name, module in modules.items() if module}


def write_design_report(batch: Batch[Study], model: Model, path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report is an HTML page; end the name with .html")
    write_text(path, report(Context(batch, model)))


def write_run_report(folder: Path, path: Path) -> None:
    """Of the results in `folder`. The design that it describes is the winner."""
    # Imported here, since it brings in Arrow, which the report of one design can do without.
    from shaftline.workflow.run_results import Results

    results = Results(folder)
    run = Run(folder, results.given, results.baseline, results.winner)
    write_text(path, report(Context(Batch(results.best), "linear", run)))


def report(context: Context) -> str:
    sections: list[Section] = []
    warnings = [*finalists.warnings(context), *reactions.pulling(context)]
    for subject, write in writers(context).items():
        try:
            sections += write(context)
        except ShaftlineError as error:
            warnings.append(f"The section '{subject}' could not be made: {error}")
            sections.append(Section(subject, [Note(warnings[-1], warning=True)]))
    if context.study.shaft is None:
        sections = [replace(s, blocks=list(map(_of_foundation, s.blocks))) for s in sections]
    if warned := [each.title for each in sections if any(map(_is_warning, each.blocks))]:
        warnings.append(f"Read the warnings under: {'; '.join(warned)}.")
    sections.sort(key=lambda each: each.appendix)
    sections = [summary.section(context, warnings), *sections, *references.section(sections)]
    return html.page(context.study.name, sections, _contents(context))


def _of_foundation(block: Block) -> Block:
    """A run scores every study under a model of the shaft, which here means nothing."""
    if isinstance(block, Plot | Table) and block.model in get_args(Model):
        return replace(block, model=foundation.MODEL)
    return block


def _is_warning(block: Block) -> bool:
    return isinstance(block, Note) and block.warning


def _contents(context: Context) -> str:
    study = context.study
    parts = []
    if study.shaft is not None:
        parts.append(f"Shaft line on {len(study.bearings)} bearings, {context.model} model")
    if study.foundation is not None:
        parts.append("Engine foundation")
    parts += [counted(len(study.conditions), "condition"), date.today().isoformat()]
    return " · ".join(parts)
