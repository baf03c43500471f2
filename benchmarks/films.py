"""Film solutions, beside ROSS bringing a journal to equilibrium."""

import math

import shaftline
from benchmarks.timing import STUDIES, Race, require, seconds
from shaftline.core.alignment.models import state_of
from shaftline.core.batch import Batch
from shaftline.core.bearing.single import SingleBearing, solve_bearing

# Butenschoen's table at L/D 1.
_SOMMERFELD, _ECCENTRICITY = 1.3146, 0.6
_DIAMETER, _RADIAL_CLEARANCE, _SPEED, _VISCOSITY = 0.1, 1e-4, 157.1, 0.1
_LOAD = _SOMMERFELD * _DIAMETER**2 * _VISCOSITY * _SPEED / (2 * _RADIAL_CLEARANCE / _DIAMETER) ** 2


def races() -> list[Race]:
    ours, theirs = _our_eccentricity(), _ross_eccentricity()
    require(abs((1 - ours) / (1 - _ECCENTRICITY) - 1) < 0.01, f"our eccentricity is {ours}")
    # ROSS clips negative pressures where the table ends the film by Reynolds' condition.
    require(abs(theirs / _ECCENTRICITY - 1) < 0.05, f"ROSS's eccentricity is {theirs}")
    ross = seconds(_ross_eccentricity, runs=3)
    agreement = f"eccentricity {ours:.4f}, ROSS {theirs:.4f}, table {_ECCENTRICITY}"
    solin = shaftline.load_study(STUDIES / "solin" / "aligned.yaml")

    def coupled(condition: str) -> Race:
        time_s = seconds(lambda: state_of(Batch(solin), "film", condition))
        return Race(f"shaft and elastic film, {condition}", time_s, "ROSS", ross, 10, "")

    return [
        Race("a rigid film", seconds(_our_eccentricity, calls=10), "ROSS", ross, 200, agreement),
        *map(coupled, ("ahead", "turn_port", "astern")),
    ]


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
