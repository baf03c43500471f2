"""The Solin line built and solved in two finite element packages, in N and mm.

They get the vertical plane alone and judge no criterion, so they do less than Shaftline does.
"""

from dataclasses import dataclass

import numpy as np

from shaftline.core.alignment.line import line_of
from shaftline.core.alignment.loading import loading_of
from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.study import Study


@dataclass(frozen=True)
class Frame:
    """Plain lists, made before the clock starts. Elements are (E, G, A, I, load down)."""

    x: list[float]
    elements: list[tuple[float, ...]]
    supports: dict[int, float]
    loads: list[tuple[int, float, float]]
    shear_coefficient: float


def frame_of(study: Study, condition: str) -> Frame:
    """A node at every step, load and bearing; a cone is a cylinder of its mean diameter."""
    batch = Batch(study)
    line, loading = line_of(batch), loading_of(batch, condition)
    profile = line.beam.profile
    forces, couples = loading.up.loads
    x = np.unique(np.concatenate([[0], profile.end[0], line.centres.x[0], forces.at.x[0]]).round(9))
    middles = ((x[:-1] + x[1:]) / 2)[None, :]
    pieces = profile.select(profile.segment_at(middles))
    section, (dry, buoyancy) = pieces.sections(middles), pieces.weights(middles)
    properties = (
        section.youngs_modulus / 1e6,
        section.shear_modulus / 1e6,
        section.area * 1e6,
        section.second_moment * 1e12,
        (dry - buoyancy) / 1e3,
    )

    def nodes(places: Array) -> list[int]:
        return [int(np.abs(x - place).argmin()) for place in places[0]]

    heights, moments = (loading.heights[0] * 1e3).tolist(), (couples.values[0] * 1e3).tolist()
    return Frame(
        x=(x * 1e3).tolist(),
        elements=[tuple(row) for row in np.concatenate(properties).T.tolist()],
        supports=dict(zip(nodes(line.centres.x), heights, strict=True)),
        loads=list(zip(nodes(forces.at.x), forces.values[0].tolist(), moments, strict=True)),
        shear_coefficient=float(section.shear_coefficient[0, 0]),
    )


def opensees_reactions(frame: Frame) -> list[float]:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, x in enumerate(frame.x):
        ops.node(node, x, 0.0)
    ops.fix(0, 1, 0, 0)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for n, (youngs, shear, area, inertia, load) in enumerate(frame.elements):
        sheared = frame.shear_coefficient * area
        ops.element("ElasticTimoshenkoBeam", n, n, n + 1, youngs, shear, area, inertia, sheared, 1)
        ops.eleLoad("-ele", n, "-type", "-beamUniform", -load)
    for node, force, couple in frame.loads:
        ops.load(node, 0.0, force, -couple)
    for node, height in frame.supports.items():
        ops.sp(node, 2, height)
    ops.constraints("Transformation")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    return [ops.nodeReaction(node, 2) for node in frame.supports]


def pycba_reactions(frame: Frame) -> list[float]:
    from pycba import BeamAnalysis

    youngs, shear, area, inertia, weights = np.array(frame.elements).T
    restraints: list[int] = [0] * (2 * len(frame.x))
    moved: list[float | None] = [None] * (2 * len(frame.x))
    for node, height in frame.supports.items():
        restraints[2 * node], moved[2 * node] = -1, height
    loads = [[span + 1, 1, weight] for span, weight in enumerate(weights) if weight]
    for node, force, couple in frame.loads:
        loads += [[node + 1, 2, -force, 0], [node + 1, 4, -couple, 0]]
    beam = BeamAnalysis(
        np.diff(frame.x),
        youngs * inertia,
        restraints,
        loads,
        D=moved,
        GAv=frame.shear_coefficient * shear * area,
    )
    beam.analyze(npts=4)
    return list(beam.beam_results.R)
