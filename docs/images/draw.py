"""Draw the README's picture from the demo: `python docs/images/draw.py results/solin`."""

import sys
from pathlib import Path

from matplotlib.axes import Axes
from PIL import Image

from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.study import Study
from shaftline.workflow.presentation import style
from shaftline.workflow.run_results import Results

REGIMES = {
    "ahead": "Ahead",
    "turn_port": "Turning to port",
    "turn_starboard": "Turning to starboard",
    "astern": "Astern",
}
LIMIT_UM = 5


def draw(study: Study, title: str, bore: Axes, film: Axes, *, labelled: bool) -> None:
    batch, stern = Batch(study), study.bearings["stern"]
    for index, (condition, words) in enumerate(REGIMES.items()):
        solved = state_of(batch, "film", condition).maps["stern"]
        least = solved.film_um.min(axis=0)
        film.plot(solved.along_mm, least, label=words if labelled else None, **style.line(index))
        look = style.line(index)["color"]
        if least.min() < 20:
            where = solved.along_mm[least.argmin()], least.min()
            film.plot(*where, "o", color=look, markersize=3.5)
            beside = {"xytext": (9, -2.5), "textcoords": "offset points", "color": look}
            film.annotate(f"{least.min():.1f} µm", where, **beside)
    bottom = solved.bore_mm[0] - solved.bore_mm[0][0]
    bore.fill_between(solved.along_mm, -0.1, bottom, color="0.85")
    bore.plot(solved.along_mm, bottom, color="0.2")
    slopes = f"{stern.aft_slope_mrad:.2f} and {stern.slope_mrad:.2f} mm/m"
    bore.set(title=f"{title}: slopes of {slopes}", ylim=(-0.1, 0.9))
    film.axhspan(0, LIMIT_UM, color=style.RED, alpha=0.12, linewidth=0)
    film.text(solved.along_mm[-1] - 10, 1, "under the 5 µm required", ha="right", color="0.3")
    film.set(yscale="log", ylim=(0.7, 500), xlabel="From the bearing's aft end (mm)")


if __name__ == "__main__":
    results, path = Results(Path(sys.argv[1])), Path(__file__).with_name("solin.png")
    with style.canvas(style.PAGE, 85) as figure:
        bores, films = figure.subplots(2, 2, sharex=True, sharey="row", height_ratios=(1, 2.4))
        draw(results.given, "As given", bores[0], films[0], labelled=True)
        draw(results.best, "As designed", bores[1], films[1], labelled=False)
        bores[0].set_ylabel("Bore (mm)")
        films[0].set_ylabel("Least oil film (µm)")
        style.legend(figure)
    style.save(figure, path, dpi=220)
    # A palette makes the file a third of the size.
    Image.open(path).convert("RGB").quantize(128, dither=Image.Dither.NONE).save(
        path, optimize=True
    )
