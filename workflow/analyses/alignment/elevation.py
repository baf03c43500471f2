"""The shaft to scale, with its bearings and loads."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from scipy.optimize import isotonic_regression

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.study import Study
from shaftline.core.units import MM
from shaftline.workflow.presentation import style
from shaftline.workflow.presentation.formatting import text_width

# Lengths here are mm on the paper, but for positions along the shaft, which are in m.
_FONT_PT = 7
_LETTER, _LINE = 1.55, 3.1
_SHELL, _LEADER, _ARROW, _THICKEST = 1.6, 4.0, 6.0, 22.0
_MARGIN, _RULER, _TALLEST = 3.0, 10.0, 215.0
_BEARINGS_A_STRIP, _DIAMETERS_A_STRIP, _MOST_STRIPS = 14, 70, 4
_STEEL = "#c5ced8"


@dataclass(frozen=True)
class _Callouts:
    """Names along one side of the shaft, upright if they do not fit side by side."""

    x: Array
    texts: list[str]
    upright: bool

    @classmethod
    def of(cls, named: Sequence[tuple[float, str]], room: float) -> "_Callouts":
        """Where even upright names cannot all stand, every second or third is given."""
        ordered = sorted(named)[:: math.ceil(len(named) * _LINE / room) or 1]
        texts = [text for _, text in ordered]
        upright = sum(_width(text) + _LETTER for text in texts) > room
        if upright:
            texts = [text.replace("\n", ", ") for text in texts]
        return cls(np.array([x for x, _ in ordered]), texts, upright)

    @property
    def depth(self) -> float:
        depths = (_width(t) if self.upright else _LINE * (t.count("\n") + 1) for t in self.texts)
        return max(depths, default=-_LEADER) + _LEADER + 1

    def draw(self, axes: Axes, scale: float, height: float) -> None:
        """Outwards from `height`, each as near its place as its neighbours allow."""
        if not self.texts:
            return
        widths = [_LINE if self.upright else _width(text) + _LETTER for text in self.texts]
        places = _spread(self.x, np.array(widths) / scale, *axes.get_xlim())
        end = height + math.copysign(_LEADER, height)
        for x, place, text in zip(self.x, places, self.texts, strict=True):
            axes.plot([x, place], [height, end], color=style.GREY, linewidth=0.4)
            axes.text(
                place,
                end + math.copysign(0.4, height),
                text,
                ha="center",
                va="bottom" if height > 0 else "top",
                rotation=90 * self.upright,
                fontsize=_FONT_PT,
            )


class Elevation:
    """The stretch from `aft` to `fore`, seen from starboard, for axes `width` mm wide."""

    def __init__(
        self, batch: Batch[Study], aft: float, fore: float, width: float, *, loads: bool = True
    ) -> None:
        self._study, line = batch.study, line_of(batch)
        self._profile, self._seats = line.beam.profile, line.seats
        thickest = _greatest_diameter(batch)
        self._scale = min((width - 2 * _MARGIN) / (fore - aft), _THICKEST / thickest)
        self._radius = thickest * self._scale / 2
        self.limits = tuple((aft + fore + side * width / self._scale) / 2 for side in (-1, 1))

        def here(named: list[tuple[float, str]]) -> _Callouts:
            return _Callouts.of([(x, text) for x, text in named if aft <= x <= fore], width)

        names = self._seats if loads else self._ends_of_beds()
        self._below = here([(self._seats[n].x.item(), style.label(n, 20)) for n in names])
        self._marks = self._loads() if loads else []
        self._above = here([(x, text) for x, text, _ in self._marks])
        self._top = self._radius + _ARROW
        self._bottom = self._radius + _SHELL + 1
        self._span = (
            -max(self._bottom + self._below.depth, self._top),
            self._top + self._above.depth,
        )
        self.height = self._span[1] - self._span[0]

    def draw(self, axes: Axes) -> None:
        axes.set(xlim=self.limits, ylim=self._span, yticks=[])
        axes.grid(False)
        axes.spines["left"].set_visible(False)
        self._draw_propeller(axes)
        self._draw_segments(axes)
        self._draw_bearings(axes)
        self._draw_loads(axes)
        self._below.draw(axes, self._scale, -self._bottom)
        self._above.draw(axes, self._scale, self._top)

    def _ends_of_beds(self) -> Iterator[str]:
        """With every bearing that is on none, so that each name can stand near its place."""
        beds: dict[tuple[str | None, str], list[str]] = {}
        for name in sorted(self._seats, key=lambda name: self._seats[name].x.item()):
            group = self._study.bearings[name].group
            beds.setdefault((group, "" if group else name), []).append(name)
        for members in beds.values():
            yield from dict.fromkeys([members[0], members[-1]])

    def _loads(self) -> list[tuple[float, str, str]]:
        """Each with its place, its name and a marker: an arrow for a weight, or else a dot."""
        study = self._study
        loads = [(g.x_mm, f"{style.label(name, 20)}\nmesh", "o") for name, g in study.gears.items()]
        for name, load in study.loads.items():
            weight, text = float(load.weight_kN), style.label(name, 20)
            marker = "v" if weight > 0 else "^" if weight < 0 else "o"
            loads.append((load.x_mm, f"{text}\n{abs(weight):.5g} kN" if weight else text, marker))
        if (propeller := study.propeller) is not None:
            by_mass = propeller.weight_kN is None
            size = f"{propeller.mass_kg:.6g} kg" if by_mass else f"{propeller.weight_kN:.5g} kN"
            text = "propeller" if propeller.weight_kN == 0 else f"propeller\n{size}"
            loads.append((propeller.x_mm, text, ""))
        return [(float(x_mm * MM), text, marker) for x_mm, text, marker in loads]

    def _draw_segments(self, axes: Axes) -> None:
        profile = self._profile
        x = np.ravel([profile.start[0], profile.end[0]], order="F")
        diameter = np.ravel([profile.aft_diameter[0], profile.fore_diameter[0]], order="F")
        sleeve, bore = np.repeat(profile.sleeve[0], 2), np.repeat(profile.bore[0], 2)
        layers = (diameter + 2 * sleeve, style.ORANGE), (diameter, _STEEL), (bore, "white")
        for (across, colour), present in zip(layers, (sleeve, diameter, bore), strict=True):
            if present.any():
                radius = across * self._scale / 2
                there = present > 0
                axes.fill_between(x, -radius, radius, there, fc=colour, ec=style.INK, lw=0.35)
        axes.axhline(0, color=style.GREY, linewidth=0.35, dashes=(22, 5, 4, 5))

    def _draw_bearings(self, axes: Axes) -> None:
        """Shells of true length, or a knife edge for a bearing that has none."""
        shapes = []
        for seat in self._seats.values():
            x, half = seat.x.item(), seat.length.item() / 2
            inner = seat.diameter.item() * self._scale / 2
            if half == 0:
                foot, base = 1.2 / self._scale, -inner - _SHELL - 0.6
                shapes.append([(x, -inner), (x - foot, base), (x + foot, base)])
            else:
                outer = inner + _SHELL
                shell = [(x - half, inner), (x + half, inner), (x + half, outer), (x - half, outer)]
                shapes += [shell, [(along, -up) for along, up in shell]]
        axes.add_collection(PolyCollection(shapes, fc=style.BLUE, lw=0), autolim=False)
        centres = [seat.x.item() for seat in self._seats.values()]
        axes.vlines(centres, -self._bottom, 0, color=style.GREY, linewidth=0.4, zorder=0)

    def _draw_propeller(self, axes: Axes) -> None:
        """A symbol: at its true size it would fill the page."""
        if self._study.propeller is not None:
            turn = np.linspace(0, 2 * np.pi, 61)
            x = self._study.propeller.x_mm * MM + 1.7 * np.sin(2 * turn) / self._scale
            axes.fill(x, self._top * np.sin(turn), fc="#ecd9a8", ec=style.INK, lw=0.45)

    def _draw_loads(self, axes: Axes) -> None:
        for x, _, marker in self._marks:
            if marker:
                radius = self._profile.journal_diameter_at(np.array([[x]])).item() * self._scale / 2
                ends = [radius + 0.8, self._top][:: -1 if marker == "^" else 1]
                axes.plot([x, x], ends, color=style.RED, lw=0.9, marker=marker, markevery=[0])


def drawing(batch: Batch[Study]) -> Figure:
    """A long line, or one with many bearings, is cut into strips at one scale."""
    length = line_of(batch).beam.profile.length.item()
    wanted = max(
        len(batch.study.bearings) / _BEARINGS_A_STRIP,
        length / _greatest_diameter(batch) / _DIAMETERS_A_STRIP,
    )
    for count in range(min(math.ceil(wanted), _MOST_STRIPS), 0, -1):
        cuts = np.linspace(0, length, count + 1)
        strips = [Elevation(batch, cuts[i], cuts[i + 1], style.PAGE) for i in range(count)]
        heights = [strip.height for strip in strips]
        if sum(heights) + count * _RULER <= _TALLEST:
            break
    with style.canvas(style.PAGE, sum(heights) + count * _RULER) as figure:
        for strip, axes in zip(strips, stacked(figure, heights, gap=_RULER), strict=True):
            strip.draw(axes)
            axes.set_xlabel("Distance from the aft end (m)", labelpad=1)
    return figure


def stacked(
    figure: Figure, heights: Sequence[float], *, gap: float, left: float = 0, width: float = 0
) -> list[Axes]:
    """Axes from the top down at exact sizes in mm, which a drawing to scale needs."""
    tops = np.cumsum([0, *np.add(heights[:-1], gap)])
    return [
        style.placed(figure, left, top, width or style.width_of(figure), height)
        for top, height in zip(tops, heights, strict=True)
    ]


def _greatest_diameter(batch: Batch[Study]) -> float:
    profile = line_of(batch).beam.profile
    return float(
        np.max(np.maximum(profile.aft_diameter, profile.fore_diameter) + 2 * profile.sleeve)
    )


def _width(text: str) -> float:
    return _LETTER * text_width(text)


def _spread(wanted: Array, widths: Array, low: float, high: float) -> Array:
    """The centres nearest those wanted, in least squares, at which nothing overlaps."""
    packed = np.cumsum(widths) - widths / 2
    slack = isotonic_regression(wanted - packed).x
    return np.asarray(packed + np.clip(slack, low, high - widths.sum()))
