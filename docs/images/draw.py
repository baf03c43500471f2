"""Draw the README's picture: `python docs/images/draw.py results/solin/best.yaml`."""

import sys
from pathlib import Path

from PIL import Image

from shaftline.core.batch import Batch
from shaftline.workflow.analyses.alignment.curves import VERTICAL, along_the_shaft
from shaftline.workflow.presentation import style
from shaftline.workflow.reading.study_file import load_study

if __name__ == "__main__":
    batch, path = Batch(load_study(sys.argv[1])), Path(__file__).with_name("solin.png")
    panels = {key: VERTICAL[key] for key in ("deflection_mm", "moment_kNm")}
    conditions = ["cold", "laden", "ahead", "astern"]
    figure = along_the_shaft(batch, "linear", conditions, panels, panel_mm=24, loads=True)
    style.save(figure, path, dpi=220)
    # A palette makes the file a third of the size.
    Image.open(path).convert("RGB").quantize(128, dither=Image.Dither.NONE).save(
        path, optimize=True
    )
