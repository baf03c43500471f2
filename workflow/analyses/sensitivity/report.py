"""The report's section on a run's sensitivity study."""

from itertools import islice

import pandas as pd

from shaftline.core.sections.sensitivity import Sensitivity
from shaftline.optim.sweep import joined
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.sensitivity.figures import drawings
from shaftline.workflow.analyses.sensitivity.wording import cautions, methods
from shaftline.workflow.presentation.blocks import Block, Note, Paragraph, Plot, Section
from shaftline.workflow.presentation.names import Names
from shaftline.workflow.presentation.table import Band, Cell, Table
from shaftline.workflow.run_results import Results

_MOST_FIGURES = 12


def sections(context: Context) -> list[Section]:
    run = context.run
    if run is None or (settings := run.given.sensitivity) is None:
        return []
    results = Results(run.folder)
    if "sensitivity" not in results.tables:
        return []
    table, names = pd.DataFrame(joined(list(results.pieces("sensitivity")))), Names(run.given)
    blocks: list[Block] = [
        *map(Paragraph, methods(settings, table)),
        *(Note(line, warning=True) for line in cautions(table)),
        _effects(table, names, settings),
    ]
    figures = drawings(table, names, settings.confidence)
    blocks += [Plot(d.figure, d.caption, settings.model) for d in islice(figures, _MOST_FIGURES)]
    if next(figures, None) is not None:
        blocks.append(Note("The other figures are in the run's folder, under sensitivity."))
    return [Section("Sensitivity", blocks, appendix=True)]


def _effects(table: pd.DataFrame, names: Names, settings: Sensitivity) -> Table:
    rows: list[list[Cell] | Band] = []
    for response, own in table.groupby("response", sort=False):
        rows.append(Band(names.title(str(response))))
        for path, found in own.groupby("variable", sort=False):
            curve, indices = found[found.analysis == "curve"], found[found.analysis == "indices"]
            ends = [curve.setting.min(), curve.setting.max(), curve.value.min(), curve.value.max()]
            shares = [_with_interval(indices, order) for order in ("first_order", "total")]
            rows.append([names.title(str(path)), *ends, *shares[: 2 * bool(settings.samples)]])
    headers = ["Variable", "From", "To", "Least\nresponse", "Greatest\nresponse"]
    caption = "Each response as one variable moves alone"
    if settings.samples:
        headers += ["First-order index", "Total index"]
        caption += f", and its Sobol indices with their {100 * settings.confidence:g} % intervals"
    return Table(f"{caption}.", headers, rows, model=settings.model)


def _with_interval(indices: pd.DataFrame, order: str) -> str | None:
    if indices[order].isna().all():
        return None
    estimate, low, high = (indices[f"{order}{end}"].iloc[0] for end in ("", "_low", "_high"))
    return f"{estimate:z.3f} ({low:z.3f} to {high:z.3f})"
