"""A foundation's readings."""

from collections.abc import Mapping
from typing import Any

from shaftline.workflow.listings.foundation import figures, tables
from shaftline.workflow.terminal import output


def print_foundation(readings: Mapping[str, Any]) -> None:
    for title, named in figures(readings).items():
        output.print_table(title, ["Quantity", "Value"], named)
    for table in tables(readings):
        output.print_table(*table)
