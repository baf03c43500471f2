"""A solved shaft line as tables for a workbook."""

from shaftline.core.alignment.curves import curves
from shaftline.core.records import to_json
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.table import Table


def tables(context: Context) -> list[Table]:
    if context.study.shaft is None:
        return []
    names, conditions = context.line.bearings, context.line.conditions
    reactions = (
        {"condition": condition, "bearing": name, **to_json(bearing)}
        for condition, solved in conditions.items()
        for name, bearing in solved.bearings.items()
    )
    stresses = ({"condition": name, **to_json(each.stress)} for name, each in conditions.items())
    influence = [[n, *row] for n, row in zip(names, context.line.influence_kN_mm, strict=True)]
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
