"""Figures saved for a publication, each with the numbers that it shows."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from matplotlib import collections, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from shaftline.core.arrays import Array
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.blocks import Plot
from shaftline.workflow.presentation.spreadsheets import refuse_foreign, write_csv
from shaftline.workflow.presentation.table import Cell, Table

_Series: TypeAlias = tuple[Artist, str, Array]
"""What draws it, its label, and a row of x, y and value for each point."""

_HEADERS = ("panel", "series", "x_axis", "x", "x_name", "y_axis", "y", "y_name", "scale", "value")


def save_with_data(figure: Figure, path: Path, data: Table | None = None) -> list[Path]:
    """`plot.svg`, `.pdf` or `.png`, and `plot-data.csv` beside it."""
    style.format_of(path)
    table, beside = data or data_of(figure), path.with_name(f"{path.stem}-data.csv")
    refuse_foreign(beside, table)
    style.save(figure, path)
    write_csv(beside, table)
    return [path, beside]


def save_plots(plots: Iterable[Plot], folder: Path, suffix: str) -> list[Path]:
    """Numbered as in the report, with their captions in `figures.csv`."""
    index = folder / "figures.csv"
    headers = ("figure", "file", "data", "model", "caption")
    refuse_foreign(index, Table("figures", headers, []))
    files: list[Path] = []
    rows: list[list[Cell]] = []
    for number, plot in enumerate(plots, 1):
        words = plot.name or "-".join(re.findall("[a-z0-9]+", plot.caption.lower())[:5])
        files += save_with_data(plot.figure, folder / f"{number:02}-{words}.{suffix}", plot.data)
        rows.append([number, files[-2].name, files[-1].name, plot.model, plot.caption])
    write_csv(index, Table("figures", headers, rows))
    return [*files, index]


def data_of(figure: Figure) -> Table:
    """Every curve, point, bar and map, a row a point. A level line has only its x or its y."""
    panels = [axes for axes in figure.axes if axes.axison and axes.get_label() != "<colorbar>"]
    legend = {
        _look(line): _label(line) for a in panels for line in a.lines if _one_line(line.get_label())
    }
    rows: list[list[Cell]] = []
    for number, axes in enumerate(panels, 1):
        title = f"{number} {axes.get_title('left') or axes.get_title()}".strip()
        across = _one_line(axes.get_xlabel() or _shared_label(a.get_xlabel() for a in panels))
        up = _one_line(axes.get_ylabel() or _shared_label(a.get_ylabel() for a in panels))
        x_names, y_names = _tick_names(axes.xaxis), _tick_names(axes.yaxis)
        for count, (artist, label, points) in enumerate(_series(axes), 1):
            scale = _scale_of(artist, figure)
            label = label or legend.get(_look(artist)) or scale
            if not label and not np.nan_to_num(points).any():
                continue  # a line at zero
            label = label or f"unnamed {count}"
            rows += (
                [title, label, across, x, _at(x_names, x), up, y, _at(y_names, y), scale, value]
                for x, y, value in points.tolist()
            )
    return Table("data", _HEADERS, rows)


def _scale_of(artist: Artist, figure: Figure) -> str:
    """The label of the colour bar that it is read by, which several maps may share."""
    norm = getattr(artist, "norm", None)
    layers = (layer for axes in figure.axes for layer in axes.collections if layer.norm is norm)
    return next((_one_line(each.colorbar.ax.get_ylabel()) for each in layers if each.colorbar), "")


def _series(axes: Axes) -> Iterator[_Series]:
    for line in axes.lines:
        yield line, _label(line), _points(axes, line, line.get_xydata())
    for bars in axes.containers:
        if isinstance(bars, BarContainer) and len(bars):
            places = np.array([bar.get_center() for bar in bars])
            places[:, int(bars.orientation == "vertical")] = bars.datavalues
            yield bars[0], _one_line(bars.get_label() or ""), _points(axes, bars[0], places)
    for patch in (each for each in axes.patches if _label(each)):
        outline = patch.get_patch_transform().transform(patch.get_path().vertices)
        if patch.get_data_transform() == axes.transData:
            yield patch, _label(patch), _with_values(outline, None)
    for layer in axes.collections:
        yield layer, _label(layer), _of_layer(axes, layer)


def _of_layer(axes: Axes, layer: collections.Collection) -> Array:
    values = layer.get_array()
    if isinstance(layer, collections.PathCollection):
        return _with_values(layer.get_offsets(), values)
    if isinstance(layer, collections.QuadMesh | collections.PolyQuadMesh):
        nodes = np.asarray(layer.get_coordinates())
        if values is not None and values.size != nodes[..., 0].size:
            nodes = (nodes[:-1, :-1] + nodes[1:, 1:]) / 2
        return _with_values(nodes, values)
    outlines = [np.asarray(path.vertices) for path in layer.get_paths()]
    if values is not None and np.size(values) == len(outlines):
        values = np.repeat(values, list(map(len, outlines)))
        return _with_values(np.vstack(outlines), values)
    return _points(axes, layer, np.vstack([np.empty((0, 2)), *outlines]))


def _points(axes: Axes, artist: Artist, places: ArrayLike) -> Array:
    """Without a coordinate that only spans the panel."""
    points = _with_values(places, None)
    in_data = artist.get_transform().contains_branch_seperately(axes.transData)
    points[:, :2] = np.where(in_data, points[:, :2], np.nan)
    return points


def _with_values(places: ArrayLike, values: ArrayLike | None) -> Array:
    places = np.ma.filled(np.ma.asarray(places, dtype=float), np.nan).reshape(-1, 2)
    third: ArrayLike = (
        np.nan if values is None else np.ma.asarray(values, dtype=float).filled(np.nan).ravel()
    )
    return np.column_stack([places, np.broadcast_to(third, len(places))])


def _tick_names(axis: Axis) -> dict[float, str]:
    """Of an axis whose places stand for names."""
    locator, formatter = axis.get_major_locator(), axis.get_major_formatter()
    named = isinstance(formatter, ticker.FuncFormatter | ticker.FixedFormatter)
    if not (named and isinstance(locator, ticker.FixedLocator)):
        return {}
    return {float(at): _one_line(formatter(at, n)) for n, at in enumerate(locator())}


def _at(names: dict[float, str], place: float) -> str | None:
    return next((name for at, name in names.items() if abs(at - place) < 0.5), None)


def _shared_label(labels: Iterable[str]) -> str:
    """Panels that share an axis label it once."""
    given = set(filter(None, labels))
    return given.pop() if len(given) == 1 else ""


def _look(artist: Artist) -> Any:
    """What tells a curve in the legend, where only one panel labels it."""
    return str((artist.get_color(), artist.get_linestyle())) if isinstance(artist, Line2D) else None


def _label(artist: Artist) -> str:
    """A `gid` names what has no entry in the legend."""
    return _one_line(artist.get_label()) or _one_line(artist.get_gid() or "")


def _one_line(label: object) -> str:
    text = "" if label is None or str(label).startswith("_") else str(label)
    return " ".join(text.replace("\N{ZERO WIDTH SPACE}", "").split())
