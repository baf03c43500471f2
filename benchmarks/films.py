"""Film solutions, beside the release and beside ROSS bringing a journal to equilibrium."""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np
import yaml

import shaftline
from benchmarks.release import RELEASE, Side, sides
from benchmarks.timing import STUDIES, Race, require
from shaftline.core.bearing.single import SingleBearing, solve_bearing
from shaftline.core.sections.paths import locate

# Butenschoen's table at L/D 1.
_SOMMERFELD, _ECCENTRICITY = 1.3146, 0.6
_DIAMETER, _RADIAL_CLEARANCE, _SPEED, _VISCOSITY = 0.1, 1e-4, 157.1, 0.1
_LOAD = _SOMMERFELD * _DIAMETER**2 * _VISCOSITY * _SPEED / (2 * _RADIAL_CLEARANCE / _DIAMETER) ** 2

REGIMES = STUDIES / "solin" / "regimes.yaml"
_RANGES = {
    "bearings.intermediate.offset_mm": 0.1,
    "groups.engine.offset_mm": 0.1,
    "groups.engine.tilt_mrad": 0.03,
    "bearings.stern.slope_mrad": 0.03,
    "bearings.stern.aft_slope_mrad": 0.03,
}
_DESIGNS, _ROUNDS = 128, 4


def races() -> list[Race]:
    """All in processor time."""
    return [*beside_the_release(), _beside_ross()]


def beside_the_release(regimes: Path = REGIMES) -> list[Race]:
    with tempfile.TemporaryDirectory() as scratch, sides() as (ours, theirs):
        study = Path(scratch, "regimes.yaml")
        designs = write_as_released(regimes, study)
        cold = [(ours.timed(study, None)[0], theirs.timed(study, None)[0]) for _ in range(8)]
        one, other = map(median, zip(*cold[1:], strict=True))
        return [
            Race("regimes.yaml from cold", one, RELEASE, other, 3, ""),
            _close_designs(ours, theirs, study, designs),
        ]


def _close_designs(ours: Side, theirs: Side, study: Path, designs: dict[str, list[float]]) -> Race:
    """We score them all in each round. The release takes them one by one, so a share a round."""
    times, total, cold = [], 0.0, []
    for first in range(_ROUNDS):
        seconds, warm = ours.timed(study, designs)
        times.append(seconds)
        total += theirs.timed(study, {p: v[first::_ROUNDS] for p, v in designs.items()})[0]
    for row in range(_DESIGNS):
        cold += ours.timed(study, {p: [v[row]] for p, v in designs.items()})[1]
    apart = np.abs(np.array(warm) - np.array(cold)).max()
    require(apart < 0.01, f"warm and cold margins lie {apart} apart")
    agreement = f"warm and cold margins within {apart:.4f}"
    return Race(f"score of {_DESIGNS} close designs", median(times), RELEASE, total, 20, agreement)


def write_as_released(source: Path, target: Path) -> dict[str, list[float]]:
    """Leaves out the keys that the release lacks, none of which bears on a film. Returns the
    designs, which are spread evenly about the study's own."""
    study = shaftline.load_study(source)
    kept = {"format", "gravity_m_s2", "shaft", "drive", "loads", "bearings", "groups", "conditions"}
    propeller = {"x_mm", "diameter_mm", "weight_kN", "thrust_kN"}
    wanted = dict.fromkeys([*kept, "name", "criteria"], True) | {"propeller": propeller}
    given = study.model_dump(mode="json", include=wanted, exclude_unset=True)
    target.write_text(yaml.safe_dump(given, sort_keys=False))
    draws = np.random.default_rng(1).uniform(-0.5, 0.5, (len(_RANGES), _DESIGNS))
    return {
        path: (locate(study, path).value + width * own).tolist()
        for (path, width), own in zip(_RANGES.items(), draws, strict=True)
    }


def _beside_ross() -> Race:
    ours, theirs = _our_eccentricity(), _ross_eccentricity()
    require(abs((1 - ours) / (1 - _ECCENTRICITY) - 1) < 0.01, f"our eccentricity is {ours}")
    # ROSS clips negative pressures where the table ends the film by Reynolds' condition.
    require(abs(theirs / _ECCENTRICITY - 1) < 0.05, f"ROSS's eccentricity is {theirs}")
    rounds = [(_time(_our_eccentricity, 100), _time(_ross_eccentricity, 1)) for _ in range(3)]
    one, other = map(median, zip(*rounds, strict=True))
    agreement = f"eccentricity {ours:.4f}, ROSS {theirs:.4f}, table {_ECCENTRICITY}"
    return Race("a rigid film", one, "ROSS", other, 1000, agreement)


def _time(work: Callable[[], object], calls: int) -> float:
    start = time.process_time()
    for _ in range(calls):
        work()
    return (time.process_time() - start) / calls


def _our_eccentricity() -> float:
    bearing = SingleBearing(
        diameter_mm=_DIAMETER * 1e3,
        length_mm=_DIAMETER * 1e3,
        clearance_mm=2e3 * _RADIAL_CLEARANCE,
        speed_rpm=_SPEED * 30 / math.pi,
        viscosity_Pa_s=_VISCOSITY,
        load_kN=_LOAD / 1e3,
        liner="rigid",
        grooves="none",
    )
    return float(solve_bearing(bearing).film.eccentricity)


def _ross_eccentricity() -> float:
    from ross.bearings.fluid_flow import FluidFlow

    radii = _DIAMETER / 2, _DIAMETER / 2 + _RADIAL_CLEARANCE
    flow = FluidFlow(16, 65, _DIAMETER, _SPEED, 0.0, 0.0, *radii, _VISCOSITY, 860.0, load=_LOAD)
    return float(flow.eccentricity_ratio)
