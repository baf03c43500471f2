"""`shaftline gauges`: what strain gauges should read, and the moments that their readings show."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.yard import Gauge
from shaftline.core.study import Study
from shaftline.core.yard import gauges, plan
from shaftline.workflow.analyses.yard import tables
from shaftline.workflow.arguments.guards import blamed_on, each_row
from shaftline.workflow.arguments.options import AsJson, StudyFile
from shaftline.workflow.presentation import terminal
from shaftline.workflow.reading.study_file import load_study
from shaftline.workflow.reading.tables import read_table


def command(
    study: StudyFile,
    at_mm: Annotated[
        list[float] | None, Option(help="A station besides the study's; may be repeated.")
    ] = None,
    condition: Annotated[str | None, Option(help="The yard's if omitted.")] = None,
    readings: Annotated[
        Path | None, Option(metavar="FILE", help="Strain or bridge output (CSV or XLSX).")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Predict bending moment and strain at gauges, and turn their readings into moments."""
    batch = Batch(load_study(study))
    more = {f"{x_mm:g}": Gauge.model_construct(x_mm=x_mm) for x_mm in at_mm or ()}
    stations = plan.yard_of(batch.study).gauges | more
    if not stations:
        raise InputError("give --at-mm, or add `yard.gauges` to the study")
    condition = plan.condition_of(batch.study, condition, at_rest=False)
    expected = {name: gauges.expected(batch, gauge, condition) for name, gauge in stations.items()}
    measured = {} if readings is None else _measured(batch, stations, condition, readings)
    warnings = [w for name, g in stations.items() for w in gauges.siting_warnings(batch, name, g)]
    warnings += [
        f"the readings of '{name}' lie up to {found['misfit_microstrain']:.1f} µm/m off the fit; "
        "check their angles, and look for drift or for torque left by the turning gear"
        for name, found in measured.items()
        if not found["consistent"]
    ]
    if as_json:
        result = {"condition": condition, "gauges": expected, "measured": measured}
        terminal.print_json(
            {"format": FORMAT, "name": batch.study.name, **result, "warnings": warnings}
        )
        return
    terminal.show(tables.gauges(f"Expected in {condition}", expected))
    if measured:
        terminal.show(tables.gauges("Measured", measured))
    terminal.say("\nSagging is positive. Strain is that at the bottom (side strain: to port).")
    terminal.warn(*warnings)


def _measured(
    batch: Batch[Study], stations: dict[str, Gauge], condition: str, path: Path
) -> dict[str, Any]:
    rows = read_table(path, gauges.GaugeReading)
    each_row(rows, lambda r: gauges.strain_of(plan.named("gauge", r.gauge, stations), r))
    own = {name: [row.value for row in rows if row.value.gauge == name] for name in stations}
    with blamed_on(path):
        return {
            name: gauges.measured(batch, stations[name], condition, readings)
            for name, readings in own.items()
            if readings
        }
