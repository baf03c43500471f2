"""One look for every figure, and saving that gives the same bytes each time.

Nothing here uses pyplot, and matplotlib's settings are as they were when a function returns.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.collections import Collection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from shaftline.core.errors import InputError
from shaftline.workflow.files import write_bytes
from shaftline.workflow.presentation.formatting import shortened

# Widths in mm: the text of an A4 page, and one column of two.
PAGE = 180.0
COLUMN = 88.0

# Okabe and Ito's colours, which the colour-blind can tell apart.
BLUE, RED, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
PURPLE, SKY = "#cc79a7", "#56b4e9"
INK, GREY, LIGHT = "#1b2733", "#6b7785", "#dde3e9"
MET, FAILS = BLUE, RED
SEQUENTIAL, DIVERGING = "viridis", "RdBu"

_COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, INK, SKY)
_DASHES = ("-", (0, (5, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (1, 1)), (0, (3, 1, 1, 1, 1, 1)))
_MARKERS = "osD^vPX<"
_MM_PER_INCH = 25.4
_DENSE = 1000  # points or cells beyond which a layer is smaller as pixels
_NO_DATES: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}
_LOOK: dict[str, Any] = {
    "text.parse_math": False,
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans", "Arial"],
    "text.color": INK,
    "axes.titlesize": 8.5,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,  # not searched for, since no ticks stand on top
    "axes.titlelocation": "left",
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=_COLOURS),
    "grid.color": LIGHT,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "patch.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    "image.cmap": SEQUENTIAL,
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "legend.handlelength": 2.6,
    "svg.fonttype": "none",  # the reader's own fonts then supply any script
    "svg.hashsalt": "shaftline",
    "pdf.fonttype": 42,
    **{f"{a}tick.color": GREY for a in "xy"},
    **{f"{a}tick.labelcolor": INK for a in "xy"},
    **{f"{a}tick.labelsize": 7.5 for a in "xy"},
    **{f"{a}tick.major.width": 0.6 for a in "xy"},
}


@contextmanager
def canvas(width_mm: float, height_mm: float) -> Iterator[Figure]:
    """An empty figure with constrained layout. The style holds for what is drawn in the block."""
    with _styled():
        size = (width_mm / _MM_PER_INCH, height_mm / _MM_PER_INCH)
        figure = Figure(figsize=size, dpi=72, layout="constrained")
        FigureCanvasSVG(figure)  # text is measured as it will be written
        yield figure
        for axes in figure.axes:
            _write_logarithms_plainly(axes)
            for spine in axes.spines.values():
                spine.set_in_layout(False)
            for layer in filter(_is_dense, axes.collections):
                layer.set_rasterized(True)


def width_of(figure: Figure) -> float:
    """In mm."""
    return figure.get_figwidth() * _MM_PER_INCH


def placed(figure: Figure, left: float, top: float, width: float, height: float) -> Axes:
    """Axes at an exact place, in mm from the figure's top left corner. A figure of such axes needs
    no layout, and is drawn in half the time."""
    figure.set_layout_engine("none")
    across, down = figure.get_size_inches() * _MM_PER_INCH
    return figure.add_axes(
        (left / across, 1 - (top + height) / down, width / across, height / down)
    )


def label(name: object, longest: float = 28) -> str:
    """A user's name fit for a legend or a tick."""
    text = shortened(name, longest)
    # Legends leave out whatever starts with an underscore.
    return f"\N{ZERO WIDTH SPACE}{text}" if text.startswith("_") else text


def line(index: int) -> dict[str, Any]:
    """Colour and dashes of the nth curve, so that curves differ in grey too."""
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def points(index: int) -> dict[str, Any]:
    """Colour and marker of the nth set of points."""
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def legend(figure: Figure, columns: int = 4) -> None:
    """One legend under the figure for all its axes, each label once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, text in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(text, handle)
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def save(figure: Figure, path: Path, *, dpi: int = 300) -> None:
    """Write SVG, PDF or PNG, as the suffix says."""
    write_bytes(path, _rendered(figure, format_of(path), dpi))


def format_of(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _NO_DATES:
        raise InputError(f"{path}: a figure is saved as .svg, .pdf or .png")
    return kind


def inline_svg(figure: Figure, key: str) -> str:
    """An <svg> element whose ids differ from those of any figure with another `key`."""
    svg = _rendered(figure, "svg", 170, {"svg.hashsalt": key}).decode()
    svg = re.sub(r'<g id="[^"]*"', "<g", svg[svg.index("<svg") :])
    # The page's own type. It is narrower than the one that was measured, so all still fits.
    svg = svg.replace("'DejaVu Sans', 'Arial'", "Arial, 'Liberation Sans'")
    return re.sub(r"\s*\n\s*", " ", svg)


def _rendered(figure: Figure, kind: str, dpi: int, settings: dict[str, Any] | None = None) -> bytes:
    buffer = io.BytesIO()
    with _styled(settings), _ticks_remembered(figure):
        if (engine := figure.get_layout_engine()) is not None:
            engine.execute(figure)
            # Left to `savefig`, it would draw everything twice, and shift it at each saving.
            figure.set_layout_engine(None)
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_NO_DATES[kind])
    return buffer.getvalue()


@contextmanager
def _ticks_remembered(figure: Figure) -> Iterator[None]:
    """Matplotlib places an axis's ticks afresh some ten times while it lays out and draws, which
    is a quarter of its time. They change only with the axis's range and length."""

    def remembering(axis: Axis, place: Callable[[], object]) -> Callable[[], object]:
        placed = lru_cache(maxsize=1)(lambda *_: place())
        return lambda: placed(*axis.get_view_interval(), axis.get_tick_space())

    all_axes = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    for axis in all_axes:
        if (place := getattr(axis, "_update_ticks", None)) is not None:
            vars(axis)["_update_ticks"] = remembering(axis, place)
    try:
        yield
    finally:
        for axis in all_axes:
            vars(axis).pop("_update_ticks", None)


@contextmanager
def _styled(settings: dict[str, Any] | None = None) -> Iterator[None]:
    with matplotlib.style.context(["default", _LOOK, settings or {}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not sup")
        yield


def _write_logarithms_plainly(axes: Axes) -> None:
    """The usual labels of a logarithmic axis are mathtext, which is switched off."""
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
            axis.set_major_formatter(_PlainLogarithms())
        if isinstance(axis.get_minor_formatter(), ticker.LogFormatterMathtext):
            axis.set_minor_formatter(_PlainLogarithms())


class _PlainLogarithms(ticker.LogFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{x:g}" if super().__call__(x, pos) else ""


def _is_dense(layer: Collection) -> bool:
    if isinstance(layer, QuadMesh):
        return True
    offsets: Any = layer.get_offsets()
    return max(len(offsets), len(layer.get_paths())) > _DENSE
