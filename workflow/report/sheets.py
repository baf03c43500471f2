"""One design's results as tables for a workbook."""

from shaftline.core.batch import Batch
from shaftline.core.records import entries
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.analyses.registry import ANALYSES
from shaftline.workflow.presentation.spreadsheets import key_values
from shaftline.workflow.presentation.table import Table

_SUMMARY = ("name", "model", "feasible", "margin", "governing", "warnings", "format")
_CRITERIA = "label check subject condition value bound limit unit margin met required model source"


def solution_tables(batch: Batch[Study], model: Model) -> list[Table]:
    context = Context(batch, model)
    printed = entries(context.solution)
    modules = (each.module("sheets") for each in ANALYSES if not each.needs_run)
    return [
        key_values("summary", {key: printed[key] for key in _SUMMARY}),
        Table.of(
            "criteria", {key: key for key in _CRITERIA.split()}, context.solution.verdict.checks
        ),
        *(table for module in modules if module for table in module.tables(context)),
    ]
