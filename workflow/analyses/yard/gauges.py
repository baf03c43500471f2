"""`shaftline gauges`: what strain gauges should read, and the moments that their readings show."""

from pathlib import Path
from typing import Annotated

from typer import Option

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT
from shaftline.core.sections.yard import Gauge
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
    expected = {name: gauges.expected_strain(batch, g, condition) for name, g in stations.items()}
    rows = (
        [] if readings is None else read_table(readings, gauges.GaugeReading, batch.study.columns)
    )
    each_row(rows, lambda r: gauges.strain_of(plan.named("gauge", r.gauge, stations), r))
    with blamed_on(readings or study):
        measured = {
            name: gauges.measured_strain(batch, gauge, expected[name], own)
            for name, gauge in stations.items()
            if (own := [row.value for row in rows if row.value.gauge == name])
        }
    warnings = [w for name, g in stations.items() for w in gauges.siting_warnings(batch, name, g)]
    warnings += [
        f"the readings of '{name}' lie up to {found.misfit_microstrain:.1f} µm/m off the fit; "
        "check their angles, and look for drift or for torque left by the turning gear"
        for name, found in measured.items()
        if not found.consistent
    ]
    if as_json:
        result = {"gauges": expected, "measured": measured, "warnings": warnings}
        heading = {"format": FORMAT, "name": batch.study.name, "condition": condition}
        terminal.print_json(heading, result)
    else:
        terminal.show(*tables.gauges(condition, expected, measured))
        terminal.warn(*warnings)
