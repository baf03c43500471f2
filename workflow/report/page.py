"""The report of one design, or of a whole run."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import get_args

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.results.solution import solution
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.files import write_text
from shaftline.workflow.formatting import counted
from shaftline.workflow.report import (
    assumptions,
    bearings,
    criteria,
    finalists,
    foundation,
    html,
    inputs,
    methods,
    offsets,
    reactions,
    references,
    shaft,
    summary,
    yard,
)
from shaftline.workflow.report.blocks import Block, Note, Plot, Section, Table
from shaftline.workflow.report.context import Context, Run


def _of_a_run(module: str) -> Callable[[Context], list[Section]]:
    """Imported late, since they bring in pandas and Arrow, which one design can do without."""

    def sections(context: Context) -> list[Section]:
        if context.run is None:
            return []
        return list(import_module(f"{__package__}.{module}").sections(context))

    return sections


# In the order of the page, after the verdict. The name heads the warning if one cannot be made.
SUBJECTS: dict[str, Callable[[Context], list[Section]]] = {
    "Choice of bearing": _of_a_run("selection"),
    "Finalists": finalists.sections,
    "The shaft line": shaft.layout,
    "Bearing and flange loads": reactions.sections,
    "Deflection, moment and stress": shaft.bending,
    "Inside the bearings": bearings.sections,
    "Foundation": foundation.sections,
    "Offsets": offsets.sections,
    "Search": _of_a_run("search"),
    "Sensitivity": _of_a_run("sensitivity"),
    "Installing and checking": yard.sections,
    "Criteria": criteria.sections,
    "Loads and materials applied": assumptions.sections,
    "Input": inputs.sections,
    "Models, signs and versions": methods.sections,
}


def write_design_report(batch: Batch[Study], model: Model, path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report is an HTML page; end the name with .html")
    write_text(path, report(Context(batch, model, solution(batch, model))))


def write_run_report(folder: Path, path: Path) -> None:
    """Of the results in `folder`. The design that it describes is the winner."""
    # Imported here, since it brings in Arrow, which the report of one design can do without.
    from shaftline.workflow.pipeline.results import Results

    results = Results(folder)
    run = Run(folder, results.given, results.baseline, results.winner)
    batch = Batch(results.best)
    write_text(path, report(Context(batch, "linear", solution(batch), run)))


def report(context: Context) -> str:
    sections: list[Section] = []
    warnings = [*finalists.warnings(context), *reactions.pulling(context)]
    for subject, write in SUBJECTS.items():
        try:
            sections += write(context)
        except ShaftlineError as error:
            warnings.append(f"The section '{subject}' could not be made: {error}")
            sections.append(Section(subject, [Note(warnings[-1], warning=True)]))
    if context.study.shaft is None:
        sections = [replace(s, blocks=list(map(_of_foundation, s.blocks))) for s in sections]
    if warned := [each.title for each in sections if any(map(_is_warning, each.blocks))]:
        warnings.append(f"Read the warnings under: {'; '.join(warned)}.")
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
