"""A journal inside its bore, and the film and pressure over the unrolled bore."""

from collections.abc import Mapping

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize, PowerNorm
from matplotlib.figure import Figure

from shaftline.core.arrays import Array
from shaftline.core.bearing.results import BearingMap
from shaftline.workflow.presentation import style

_ALONG = "From the aft end (mm)"
_PAGE_MM = 225
_VIEWS = ("From starboard", "From above")
_SIDES = ("Up (mm)", "To starboard (mm)")


def journals(maps: Mapping[str, BearingMap]) -> Figure:
    """The journal's axis in each condition, inside the room that the clearance leaves it."""
    with style.canvas(style.PAGE, 125) as figure:
        panels = figure.subplot_mosaic([["up", "astern"], ["side", "load"]], width_ratios=(3, 2))
        first = next(iter(maps.values()))
        _room(panels["up"], panels["side"], panels["astern"], first)
        for index, (name, solved) in enumerate(maps.items()):
            look = style.line(index)
            panels["up"].plot(
                solved.along_mm, solved.journal_mm[0], label=style.label(name), **look
            )
            panels["side"].plot(solved.along_mm, solved.journal_mm[1], **look)
            panels["load"].plot(solved.along_mm, solved.line_load_kN_m, **look)
            up, side = solved.journal_mm - solved.bore_mm
            panels["astern"].plot(side, up, marker="o", markevery=[0], markersize=3.5, **look)
        panels["load"].set(title="Load along it", xlabel=_ALONG, ylabel="Load (kN/m)")
        _scale_loads(panels["load"], maps)
        style.legend(figure, 5)
    return figure


def fields(maps: Mapping[str, BearingMap], *, film: bool) -> Figure:
    """A row for each condition, of film and pressure; without `film`, of pressure alone."""
    rows = len(maps) if film else -(-len(maps) // 2)
    with style.canvas(style.PAGE, min(8 + 48 * rows, _PAGE_MM)) as figure:
        for index, (name, solved) in enumerate(maps.items()):
            title = style.label(name, 24)
            if film:
                film_map(figure.add_subplot(rows, 2, 2 * index + 1), solved, f"{title}: film")
            axes = figure.add_subplot(rows, 2, 2 * index + 2 if film else index + 1)
            pressure_map(axes, solved, f"{title}: pressure")
    return figure


def film_map(axes: Axes, solved: BearingMap, title: str) -> None:
    film = solved.film_um
    scale = LogNorm(film.min(), max(film.max(), 2 * film.min()))
    _map(axes, solved, film, scale, style.SEQUENTIAL, "Film (µm)", int(film.argmin()))
    axes.set(title=title, ylim=(-180, 180), yticks=range(-180, 181, 90))


def pressure_map(axes: Axes, solved: BearingMap, title: str) -> None:
    """Only the arc that bears is shown, since that of a thin film is a few degrees wide."""
    pressure = solved.pressure_MPa
    # By its square root, or an edge peak would leave the rest blank.
    scale = PowerNorm(0.5, 0, max(pressure.max(), 1e-3))
    _map(axes, solved, pressure, scale, "YlOrRd", "Pressure (MPa)", int(pressure.argmax()))
    bearing = solved.angle_deg[pressure.max(axis=1) >= 0.005 * pressure.max()]
    spare = max(0.15 * np.ptp(bearing), 2)
    axes.set(title=title, ylim=(max(bearing.min() - spare, -180), min(bearing.max() + spare, 180)))


def _map(
    axes: Axes,
    solved: BearingMap,
    field: Array,
    scale: Normalize,
    colours: str,
    quantity: str,
    marked: int,
) -> None:
    angles, along = solved.angle_deg, solved.along_mm
    # The bore is a ring, so the map goes on past the top on either side.
    ring = np.concatenate([angles[-1:] - 360, angles, angles[:1] + 360])
    values = np.vstack([field[-1:], field, field[:1]])
    mesh = axes.pcolormesh(along, ring, values, norm=scale, cmap=colours, shading="gouraud")
    bar = axes.figure.colorbar(mesh, ax=axes, label=quantity, pad=0.02, aspect=14)
    bar.ax.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    if isinstance(scale, LogNorm):
        narrow = field.max() < 100 * field.min()
        bar.ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if narrow else (1,)))
        bar.ax.yaxis.set_minor_formatter(ticker.NullFormatter())
    for middle, width in solved.grooves_deg:
        for centre in (middle - 360, middle, middle + 360):
            axes.axhspan(centre - width / 2, centre + width / 2, color=style.LIGHT)
    angle, place = np.unravel_index(marked, field.shape)
    axes.plot(along[place], angles[angle], "o", mfc="white", mec=style.INK, clip_on=False, zorder=5)
    axes.grid(visible=False)
    axes.set(xlabel=_ALONG, ylabel="Angle (°)", xlim=(along[0], along[-1]))


def _scale_loads(axes: Axes, maps: Mapping[str, BearingMap]) -> None:
    """By logarithms, where an edge bears many times the mean."""
    peak = max(each.line_load_kN_m.max() for each in maps.values())
    mean = max(
        np.trapezoid(each.line_load_kN_m, each.along_mm) / each.along_mm[-1]
        for each in maps.values()
    )
    if peak > 8 * mean:
        axes.set(yscale="log", ylim=(mean / 20, 1.5 * peak))
    else:
        axes.set_ylim(bottom=0)


def _room(up: Axes, side: Axes, astern: Axes, solved: BearingMap) -> None:
    along, clearance = solved.along_mm, solved.clearance_mm
    for axes, bore, view, label in zip((up, side), solved.bore_mm, _VIEWS, _SIDES, strict=True):
        axes.fill_between(
            along,
            bore - clearance,
            bore + clearance,
            facecolor=style.LIGHT,
            edgecolor=style.GREY,
            alpha=0.6,
            label="Clearance",
        )
        axes.set(title=view, xlabel=_ALONG, ylabel=label)
    side.invert_yaxis()
    turn = np.linspace(0, 2 * np.pi, 181)
    circle = clearance * np.cos(turn), clearance * np.sin(turn)
    astern.fill(*circle, facecolor=style.LIGHT, edgecolor=style.GREY, alpha=0.6)
    astern.set(title="From astern", xlabel=_SIDES[1], ylabel=_SIDES[0])
    astern.set_aspect("equal", adjustable="datalim")
