"""The film and the pressure over the unrolled bore."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from shaftline.core.arrays import Array
from shaftline.core.bearing.results import BearingMap
from shaftline.workflow.presentation import style

_FILM, _PRESSURE = "Film (µm)", "Pressure (MPa)"
_ALONG, _ANGLE = "From the aft end (mm)", "Angle (°)"
# In mm on the paper.
_LEFT, _GAP, _BAR, _RIGHT, _PANEL, _TITLE, _RULER = 16.0, 10.5, 2.5, 19.0, 38.0, 6.0, 10.0


def fields(maps: Mapping[str, BearingMap], *, film: bool) -> Figure:
    """A column for each condition. A row of films, if wanted, stands above one of pressures, and
    each row has one scale."""
    rows = [(_draw_film, _film_scale, _FILM)] * film
    rows.append((_draw_pressure, _pressure_scale, _PRESSURE))
    width = (style.PAGE - _LEFT - _RIGHT + _GAP) / len(maps) - _GAP
    with style.canvas(style.PAGE, len(rows) * (_TITLE + _PANEL) + _RULER) as figure:
        for row, (draw, scale_of, quantity) in enumerate(rows):
            top, scale = _TITLE + row * (_TITLE + _PANEL), scale_of(maps.values())
            for column, (name, solved) in enumerate(maps.items()):
                axes = style.placed(figure, _LEFT + column * (width + _GAP), top, width, _PANEL)
                mesh = draw(axes, solved, scale)
                axes.set_title(style.label(name, width / 1.8), fontsize=7.5, pad=4)
                last = quantity == _PRESSURE
                axes.set(xlabel=_ALONG * last, ylabel=_ANGLE * (column == 0))
                axes.tick_params(labelbottom=last, labelleft=last or column == 0)
            bar = style.placed(figure, style.PAGE - _RIGHT + _BAR, top, _BAR, _PANEL)
            bar.set_label("<colorbar>")
            _colour_bar(mesh, quantity, bar)
    return figure


def film_map(axes: Axes, solved: BearingMap, title: str) -> None:
    _colour_bar(_draw_film(axes, solved, _film_scale([solved])), _FILM)
    axes.set(title=title, xlabel=_ALONG, ylabel=_ANGLE)


def pressure_map(axes: Axes, solved: BearingMap, title: str) -> None:
    _colour_bar(_draw_pressure(axes, solved, _pressure_scale([solved])), _PRESSURE)
    axes.set(title=title, xlabel=_ALONG, ylabel=_ANGLE)


def _film_scale(maps: Iterable[BearingMap]) -> LogNorm:
    films = np.concatenate([each.film_um.ravel() for each in maps])
    return LogNorm(films.min(), max(films.max(), 2 * films.min()))


def _pressure_scale(maps: Iterable[BearingMap]) -> LogNorm:
    """By logarithms, or an edge peak would leave the rest blank."""
    peaks = [max(each.pressure_MPa.max(), 1e-3) for each in maps]
    return LogNorm(min(peaks) / 30, max(peaks), clip=True)


def _draw_film(axes: Axes, solved: BearingMap, scale: LogNorm) -> QuadMesh:
    film = solved.film_um
    mesh = _draw(axes, solved, film, scale, style.SEQUENTIAL, int(film.argmin()))
    axes.set(ylim=(-180, 180), yticks=range(-180, 181, 90))
    return mesh


def _draw_pressure(axes: Axes, solved: BearingMap, scale: LogNorm) -> QuadMesh:
    """Only the arc that bears is shown, since that of a thin film is a few degrees wide."""
    pressure = solved.pressure_MPa
    mesh = _draw(axes, solved, pressure, scale, "YlOrRd", int(pressure.argmax()))
    least = min(0.005 * pressure.max(), mesh.get_clim()[0])
    bearing = solved.angle_deg[pressure.max(axis=1) >= least]
    spare = max(0.15 * np.ptp(bearing), 2)
    axes.set_ylim(max(bearing.min() - spare, -180), min(bearing.max() + spare, 180))
    axes.locator_params(axis="y", nbins=4)
    return mesh


def _draw(
    axes: Axes, solved: BearingMap, field: Array, scale: LogNorm, colours: str, marked: int
) -> QuadMesh:
    angles, along = solved.angle_deg, solved.along_mm
    # The bore is a ring, so the map goes on past the top on either side.
    ring = np.concatenate([angles[-1:] - 360, angles, angles[:1] + 360])
    values = np.vstack([field[-1:], field, field[:1]])
    mesh = axes.pcolormesh(along, ring, values, norm=scale, cmap=colours, shading="gouraud")
    grooves = [(at + turn - w / 2, w) for at, w in solved.grooves_deg for turn in (-360, 0, 360)]
    for start, width in grooves:
        if start < 180 and start + width > -180:
            axes.axhspan(start, start + width, color=style.LIGHT)
    angle, place = np.unravel_index(marked, field.shape)
    axes.plot(
        along[place],
        angles[angle],
        "o",
        gid="extreme",
        mfc="white",
        mec=style.INK,
        clip_on=False,
        zorder=5,
    )
    axes.grid(visible=False)
    axes.set_xlim(along[0], along[-1])
    axes.locator_params(axis="x", nbins=4)
    return mesh


def _colour_bar(mesh: QuadMesh, quantity: str, place: Axes | None = None) -> None:
    """Beside its map, unless it is given a place."""
    figure = mesh.get_figure(root=True)
    assert figure is not None
    bar = figure.colorbar(mesh, place, label=quantity, pad=0.02, aspect=14)
    low, high = mesh.get_clim()
    subs = (1, 2, 5) if high < 100 * low else (1,)
    bar.ax.yaxis.set_major_locator(ticker.LogLocator(subs=subs))
    bar.ax.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    bar.minorticks_off()
