"""A solved shaft line as tables for a workbook."""

from shaftline.core.alignment.curves import curves
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.spreadsheets import single_values
from shaftline.workflow.presentation.table import Table


def tables(context: Context) -> list[Table]:
    if context.study.shaft is None:
        return []
    result = context.solution
    names, conditions = list(context.study.bearings), result["conditions"]
    reactions = (
        {"condition": condition, "bearing": name, **single_values(bearing)}
        for condition, solved in conditions.items()
        for name, bearing in solved["bearings"].items()
    )
    stresses = ({"condition": name, **single_values(each)} for name, each in conditions.items())
    influence = [[name, *row] for name, row in zip(names, result["influence_kN_mm"], strict=True)]
    lines = {name: curves(context.batch, context.model, name) for name in conditions}
    stations = [
        [condition, *row]
        for condition, line in lines.items()
        for row in zip(*(curve[0].tolist() for curve in line.values()), strict=True)
    ]
    return [
        Table.of_keys("reactions", reactions),
        Table.of_keys("stresses", stresses),
        Table("influence", ["reaction_kN_mm as each is raised", *names], influence),
        Table("elastic_line", ["condition", *next(iter(lines.values()))], stations),
    ]
