"""The analyses, each registered once.

An analysis is a folder beside this file. Its modules are found by their names, and imported only
when they are needed, so that every command starts quickly. Each is optional:

    NAME.py     `command`, the Typer function of `shaftline NAME`
    report.py   `sections(context)`, its list of `Section` in the report, and
                `cautions(context)`, sentences that the first page must show
    sheets.py   `tables(context)`, its list of `Table` in `shaftline export`
"""

from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType


@dataclass(frozen=True)
class Analysis:
    folder: str
    commands: tuple[str, ...] = ()
    needs_run: bool = False
    """Whether it reports on a run, and has nothing to say of one design."""

    def module(self, name: str) -> ModuleType | None:
        path = f"{__package__}.{self.folder}.{name}"
        return import_module(path) if find_spec(path) else None


# In the order of the report.
ANALYSES = (
    Analysis("alignment"),
    Analysis("hull", commands=("hull",)),
    Analysis("bearing", commands=("film", "bush")),
    Analysis("selection", needs_run=True),
    Analysis("whirling", commands=("whirl",)),
    Analysis("yard", commands=("boring", "gapsag", "jack", "gauges", "reverse")),
    Analysis("service", commands=("service",)),
    Analysis("foundation", commands=("chocks",)),
    Analysis("sizing", commands=("size",)),
    Analysis("finalists", needs_run=True),
    Analysis("offsets", needs_run=True),
    Analysis("search", needs_run=True),
    Analysis("sensitivity", needs_run=True),
)
