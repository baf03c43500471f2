"""The report of one design, or of a whole run."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import TypeAlias, get_args

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, ShaftlineError
from shaftline.core.sections.document import Document
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.analyses.context import Context, Run
from shaftline.workflow.analyses.foundation import report as foundation
from shaftline.workflow.analyses.registry import ANALYSES
from shaftline.workflow.files import write_text
from shaftline.workflow.presentation import html, style
from shaftline.workflow.presentation.blocks import Block, Note, Plot, Section
from shaftline.workflow.presentation.figure_files import save_plots
from shaftline.workflow.presentation.formatting import counted
from shaftline.workflow.presentation.table import Table
from shaftline.workflow.report import (
    building,
    criteria,
    inputs,
    materials,
    methods,
    references,
    summary,
)

_Writer: TypeAlias = Callable[[Context], list[Section]]


def write_design_report(batch: Batch[Study], model: Model, path: Path) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report is an HTML page; end the name with .html")
    write_text(path, report(Context(batch, model)))


def write_run_report(folder: Path, path: Path) -> None:
    write_text(path, report(run_context(folder)))


def write_figures(context: Context, folder: Path, suffix: str) -> list[Path]:
    """Every figure of the report, with its data."""
    style.format_of(folder / f"figure.{suffix}")
    blocks = (block for section in sections_of(context) for block in section.blocks)
    return save_plots((block for block in blocks if isinstance(block, Plot)), folder, suffix)


def run_context(folder: Path) -> Context:
    """Of the winner of the run in `folder`, in the model that chose it."""
    from shaftline.workflow.run_results import Results  # with Arrow

    results = Results(folder)
    run = Run(folder, results.given, results.baseline, results.winner)
    return Context(Batch(results.best), results.best.deciding_model(), run)


@contextmanager
def _uncollected() -> Iterator[None]:
    """Figures are some million objects that all stay in use. Searching them for garbage would
    take a tenth of the report's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_uncollected()
def report(context: Context) -> str:
    sections = sections_of(context)
    return html.page(
        context.study.name,
        sections,
        _subtitle(context),
        title_block=_title_block(context),
        opening=1 + any(each.title in building.TITLES for each in sections[1:2]),
        models_in=methods.TITLE,
    )


def sections_of(context: Context) -> list[Section]:
    """The verdict, the main part, and the appendices."""
    sections: list[Section] = []
    cautions = [text for each in _analyses(context).values() for text in _cautions(each, context)]
    for subject, write in writers(context).items():
        try:
            sections += write(context)
        except ShaftlineError as error:
            cautions.append(f"The section '{subject}' could not be made: {error}")
            sections.append(Section(subject, [Note(cautions[-1], warning=True)]))
    if context.study.shaft is None:
        sections = [replace(s, blocks=list(map(_of_foundation, s.blocks))) for s in sections]
    sections.sort(key=lambda each: each.appendix)
    further = (each for each in sections if each.title not in building.TITLES)
    if warned := [each.title for each in further if any(map(_is_warning, each.blocks))]:
        cautions.append(f"Read the warnings under: {'; '.join(warned)}.")
    verdict, warnings = summary.sections(context, cautions)
    opening = sum(each.title in building.TITLES for each in sections)
    sections[opening:opening] = warnings
    return [verdict, *sections, *references.section(sections)]


def writers(context: Context) -> dict[str, _Writer]:
    """What follows the verdict, in order. The name heads the warning if one fails."""
    return {
        "What to build": building.sections,
        "Checks": criteria.overview,
        "What was varied": summary.variables,
        **{name.capitalize(): module.sections for name, module in _analyses(context).items()},
        "Every check": criteria.sections,
        "Materials": materials.sections,
        "Input": inputs.sections,
        "Models": methods.sections,
    }


def _analyses(context: Context) -> dict[str, ModuleType]:
    wanted = (each for each in ANALYSES if context.run is not None or not each.needs_run)
    return {each.folder: module for each in wanted if (module := each.module("report"))}


def _cautions(module: ModuleType, context: Context) -> list[str]:
    own = getattr(module, "cautions", None)
    return own(context) if own is not None and own.__module__ == module.__name__ else []


def _of_foundation(block: Block) -> Block:
    """A run scores every study under a model of the shaft, which here means nothing."""
    if isinstance(block, Plot | Table) and block.model in get_args(Model):
        return replace(block, model=foundation.MODEL)
    return block


def _is_warning(block: Block) -> bool:
    return isinstance(block, Note) and block.warning


def _title_block(context: Context) -> list[list[tuple[str, str | None]]]:
    """A field that the study leaves out stays empty, to be filled in by hand."""
    own = context.given.document or Document()
    return [
        [
            ("Yard", own.yard),
            ("Hull", own.hull),
            ("Drawing", own.drawing),
            ("Revision", own.revision),
        ],
        [
            ("Prepared by, and signature", own.prepared_by),
            ("Checked by, and signature", own.checked_by),
            ("Approved by, and signature", None),
            ("Date of the calculation", date.today().isoformat()),
        ],
    ]


def _subtitle(context: Context) -> str:
    study = context.study
    parts = []
    if study.shaft is not None:
        parts.append(f"Shaft line on {len(study.bearings)} bearings, {context.model} model")
    if study.foundation is not None:
        parts.append("Engine foundation")
    parts.append(counted(len(study.conditions), "condition"))
    parts.append(f"Shaftline {version('shaftline')}, input {methods.fingerprint(context)}")
    return " · ".join(parts)
