"""The hull's deflection curves, drawn through the bearings."""

from collections.abc import Iterator

import numpy as np

from shaftline.core.alignment.hull import hull_deflection
from shaftline.core.alignment.unloading import outer_bearings
from shaftline.core.batch import Batch
from shaftline.core.units import MM
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Plot

_PLANES = ("Rise (mm)", "To starboard (mm)")
_PLACES, _PANEL_MM = 121, 48


def deflection_curves(batch: Batch) -> Iterator[Plot]:
    """Of each condition that has a curve of its own, with those that it inherits added in."""
    study, x = batch.study, np.linspace(*outer_bearings(batch), _PLACES)
    curves = {
        name: hull_deflection(study.operation(name), x[None], np.zeros((1, 1)))[:2, 0] / MM
        for name, condition in study.conditions.items()
        if condition.hull_deflection
    }
    if not curves:
        return
    planes = _PLANES[: 1 + any(side.any() for _, side in curves.values())]
    with style.canvas(style.PAGE, _PANEL_MM) as figure:
        for plane, label in enumerate(planes):
            axes = figure.add_subplot(1, len(planes), plane + 1)
            for index, (name, both) in enumerate(curves.items()):
                from_chord = both[plane] - np.linspace(both[plane, 0], both[plane, -1], _PLACES)
                axes.plot(x, from_chord, label=style.label(name, 18), **style.line(index))
            axes.set(xlabel="Distance from the aft end (m)", ylabel=label)
        figure.axes[0].legend()
    caption = (
        "The hull's deflection, from the straight line through the aftmost and the foremost "
        "bearing. The rest of each curve only tilts the line as a whole, and changes no load."
    )
    yield Plot(figure, caption, name="hull-deflection")
