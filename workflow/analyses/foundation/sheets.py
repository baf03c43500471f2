"""A solved foundation as tables for a workbook."""

from shaftline.core.records import to_json
from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.spreadsheets import key_values, single_values
from shaftline.workflow.presentation.table import Table


def tables(context: Context) -> list[Table]:
    if context.study.foundation is None:
        return []
    whole = dict(to_json(context.solution.foundation))
    plan, conditions = whole.pop("plan"), whole.pop("conditions")
    by_condition = ({"condition": name, **single_values(each)} for name, each in conditions.items())
    bolts = plan["bolts"] | {
        f"{name}.{key}": each[key]
        for key in ("bolt_loads_kN", "bolt_forces_kN")
        for name, each in conditions.items()
        if key in each
    }
    return [
        key_values("foundation", whole),
        Table.of_keys("foundation_conditions", by_condition),
        *(
            Table(name, list(columns), list(zip(*columns.values(), strict=True)))
            for name, columns in (("bolts", bolts), ("chocks", plan["chocks"]))
        ),
    ]
