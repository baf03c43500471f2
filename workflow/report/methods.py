"""The models, the signs, what is not calculated, and what made the report."""

import platform
from hashlib import sha256
from importlib.metadata import version

from shaftline.workflow.analyses.context import Context
from shaftline.workflow.presentation.blocks import Block, Facts, Heading, Paragraph, Section
from shaftline.workflow.presentation.table import Cell, Table
from shaftline.workflow.writing.study_file import dump_study

TITLE = "Models, signs and versions"
_BEAM = (
    "In all three models the shaft is a beam of cylinders and cones in two planes, with small "
    "deflections and, unless the study turns it off, shear deformation. Its flexibility is "
    "integrated along its length, and every solution is checked for balance of forces and moments."
)
_MODELS = (
    (
        "linear",
        "Each bearing is a point, on a rigid or an elastic support, that pushes and pulls.",
        "Lift-off, and where in a long bearing the load acts. Its film is that of a straight, "
        "aligned journal under the same load.",
    ),
    (
        "contact",
        "Bearings only push. The shaft may lift off and meet the top shell after its clearance, "
        "and it beds into the elastic liner of a long bearing.",
        "The lift of the lubricant on the shaft.",
    ),
    (
        "film",
        "The Reynolds equation around the tilted and curved journal, solved together with the "
        "shaft, with an elastic liner and contact where the film closes.",
        "Loads that change with time, such as those at blade rate.",
    ),
)
_SIGNS = (
    ("Position x", "Forward from the shaft's aft end"),
    ("Offsets, deflections, reactions", "Positive up; side values positive to starboard"),
    ("Weights", "Positive down"),
    ("Slopes and tilts", "Positive when they rise going forward; 1 mrad is 1 mm a metre"),
    ("Bending moment", "Positive when sagging"),
    ("Shear force", "The sum of the upward forces aft of the section"),
    ("Speed", "Positive ahead: clockwise seen from astern, unless the propeller is left-handed"),
)
_FOUNDATION_SIGNS = (
    ("The foundation in plan", "x forward, and y to starboard of the shaft's axis"),
    ("Loads on chocks and bolts", "Positive when they press the machine down"),
)
_LIBRARIES = ("numpy", "scipy", "pydantic", "matplotlib")
_LIBRARIES_OF_A_RUN = ("optuna", "highspy", "dask", "pyarrow", "snakemake")


def sections(context: Context) -> list[Section]:
    blocks: list[Block] = []
    if context.study.shaft is not None:
        headers = ["Model", "What it takes the bearings to be", "What it leaves out"]
        blocks += [Paragraph(_BEAM), Table("The three models of the shaft line.", headers, _MODELS)]
    signs = [
        *(() if context.study.shaft is None else _SIGNS),
        *(() if context.study.foundation is None else _FOUNDATION_SIGNS),
    ]
    blocks += [Heading("Signs"), Facts(signs)]
    blocks += [Heading("Versions"), Facts(_versions(context))]
    return [Section(TITLE, blocks, appendix=True)]


def fingerprint(context: Context) -> str:
    """Tells two printed reports apart when their studies share a name."""
    return sha256(dump_study(context.study).encode()).hexdigest()[:12]


def _versions(context: Context) -> list[tuple[str, Cell]]:
    libraries = _LIBRARIES + (() if context.run is None else _LIBRARIES_OF_A_RUN)
    return [
        ("Shaftline", version("shaftline")),
        ("Python", f"{platform.python_version()} on {platform.system()}"),
        ("Libraries", ", ".join(f"{name} {version(name)}" for name in libraries)),
        ("Fingerprint of the design's input", fingerprint(context)),
    ]
