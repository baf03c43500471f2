"""What varies along the shaft, in panels under its drawing."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shaftline.core.alignment.curves import curves
from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.batch import Batch
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.workflow.analyses.alignment.elevation import Elevation, stacked
from shaftline.workflow.presentation import style

VERTICAL = {
    "deflection_mm": "Deflection\n(mm)",
    "slope_mrad": "Slope\n(mrad)",
    "moment_kNm": "Moment\n(kNm)",
    "shear_kN": "Shear force\n(kN)",
    "bending_stress_MPa": "Bending stress\n(MPa)",
}
EQUIVALENT = {"equivalent_stress_MPa": "Equivalent\nstress (MPa)"}
SIDE = {
    "side_deflection_mm": "Side deflection\n(mm)",
    "side_slope_mrad": "Side slope\n(mrad)",
    "side_moment_kNm": "Side moment\n(kNm)",
    "side_shear_kN": "Side shear\n(kN)",
}
# In mm on the paper.
_LEFT, _WIDTH, _GAP, _RULER, _LEGEND_ROW = 21.0, 158.0, 2.5, 11.0, 4.5
_LEGEND_COLUMNS = 4


def along_the_shaft(
    batch: Batch[Study],
    model: Model,
    conditions: Sequence[str],
    panels: Mapping[str, str],
    *,
    panel_mm: float = 20,
    loads: bool = False,
) -> Figure:
    """A panel for each of `panels`, a column of `curves` with its label; a curve a condition."""
    length = line_of(batch).beam.profile.length.item()
    elevation = Elevation(batch, 0, length, _WIDTH, loads=loads)
    heights = [elevation.height, *(panel_mm for _ in panels)]
    legend = _LEGEND_ROW * -(-len(conditions) // _LEGEND_COLUMNS)
    with style.canvas(style.PAGE, sum(heights) + _GAP * len(panels) + _RULER + legend) as figure:
        top, *rest = stacked(figure, heights, gap=_GAP, left=_LEFT, width=_WIDTH)
        elevation.draw(top)
        top.set_axis_off()
        for axes, (key, title) in zip(rest, panels.items(), strict=True):
            _frame(axes, batch, title)
            axes.set_xlim(top.get_xlim())
            for index, condition in enumerate(conditions):
                _curve(axes, batch, model, condition, key, index)
        rest[-1].tick_params(bottom=True, labelbottom=True)
        rest[-1].set_xlabel("Distance from the aft end (m)", labelpad=2)
        names = [style.label(condition, 18) for condition in conditions]
        lines = rest[-1].get_legend_handles_labels()[0]
        figure.legend(lines, names, loc="lower center", ncols=_LEGEND_COLUMNS, borderaxespad=0)
    return figure


def _frame(axes: Axes, batch: Batch[Study], title: str) -> None:
    """The upright lines are the bearings, in place of a grid."""
    axes.grid(False, axis="x")
    axes.tick_params(bottom=False, labelbottom=False)
    axes.locator_params(axis="y", nbins=5, steps=[1, 2, 5, 10])
    axes.set_ylabel(title)
    axes.yaxis.set_label_coords(-13 / _WIDTH, 0.5)
    axes.margins(y=0.08)
    axes.axhline(0, color=style.GREY, linewidth=0.5, zorder=1)
    centres, whole_height = line_of(batch).centres.x[0], axes.get_xaxis_transform()
    axes.vlines(
        centres, 0, 1, transform=whole_height, color=style.LIGHT, lw=0.7, zorder=0, gid="bearings"
    )


def _curve(
    axes: Axes, batch: Batch[Study], model: Model, condition: str, key: str, index: int
) -> None:
    along, look = batch.once(curves, model, condition), style.line(index)
    axes.plot(
        along["x_mm"][0] * MM,
        along[key][0],
        label=style.label(condition, 18),
        linewidth=1.1,
        **look,
    )
    if key.endswith("deflection_mm"):
        loading = loading_of(batch, condition)
        seats = loading.side_positions if key in SIDE else loading.heights
        centres = line_of(batch).centres.x[0]
        axes.plot(
            centres,
            seats[0] / MM,
            "o",
            color=look["color"],
            mfc="white",
            ms=3,
            mew=0.7,
            gid=f"{condition}: bearings",
        )
