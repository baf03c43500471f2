"""The whirling of one design in one condition, in the units that the names carry."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from shaftline.core.arrays import Array, scalar
from shaftline.core.batch import Batch
from shaftline.core.errors import InputError
from shaftline.core.records import FORMAT, HIDDEN
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.fields import Model, unknown
from shaftline.core.shaft.stations import Stations
from shaftline.core.shaft.supports import PointSupports
from shaftline.core.units import HZ, KN, MM, RPM
from shaftline.core.whirling.inertia import inertia_warnings, missing_inertias, usual_orders
from shaftline.core.whirling.modes import DIRECTIONS, Direction, PlaneModes, Rotor
from shaftline.core.whirling.rotor import FreeShaft
from shaftline.core.whirling.separation import running_speed
from shaftline.core.whirling.supports import Support, supports_in

Plane: TypeAlias = Literal["both", "up", "side"]

_LISTED_MODES, _SHAPES = 3, 4
_BEYOND = 1.5
"""Higher modes are listed, and the diagram is drawn, up to so many times the top speed."""
_SHAPE_POINTS, _CAMPBELL_POINTS = 161, 41
_SAME = 1e-6
"""Frequencies of the two planes that differ by less than this share are one pair."""
_LOWERED = 0.9


@dataclass(frozen=True)
class CriticalSpeed:
    """The shaft speed at which one order of excitation meets one whirling frequency."""

    order: int
    """The number of excitations in a revolution."""
    direction: Direction
    """`forward` whirls with the shaft's rotation, and `backward` against it."""
    mode: int
    """The mode's number, counted from 1 in each direction."""
    speed_rpm: float
    """The critical speed."""


@dataclass(frozen=True)
class WhirlingSupport:
    """A bearing that carries load. A stiffness is that of its seating, its film and its liner in
    series, without the hull's flexibility, and None where they are rigid."""

    x_mm: float
    """Where it holds the shaft."""
    stiffness_kN_mm: float | None
    """Its vertical stiffness."""
    side_stiffness_kN_mm: float | None
    """Its stiffness sideways."""


@dataclass(frozen=True)
class ModeShape:
    """A natural mode at rest, scaled to a greatest deflection of 1."""

    frequency_Hz: float
    """Its natural frequency."""
    plane: Plane
    """The plane in which it moves."""
    deflection: Array
    """Its deflection at each of the analysis's `x_mm`."""


@dataclass(frozen=True)
class StiffnessCase:
    """The first critical speeds of one order, with every seating and the hull so much stiffer."""

    stiffness_factor: float
    """What the stiffnesses are multiplied by."""
    order: int
    """The order of the excitation."""
    forward_rpm: float | None
    """Its first forward critical speed, if it has one."""
    backward_rpm: float | None
    """Its first backward critical speed, if it has one."""


@dataclass(frozen=True)
class Campbell:
    """The whirling frequencies against the shaft's speed. Each table is (speeds, modes)."""

    speed_rpm: Array
    """The shaft speeds."""
    forward_Hz: Array
    """The frequencies of forward whirl at those speeds."""
    backward_Hz: Array
    """The frequencies of backward whirl at those speeds."""


@dataclass(frozen=True, eq=False)
class WhirlingAnalysis:
    """Undamped natural frequencies and critical speeds. Made by `whirl`."""

    format: int
    """The version of the result's format."""
    name: str
    """The study's name."""
    model: Model
    """The model that found the supports."""
    condition: str
    """The condition whose loaded bearings hold the shaft."""
    running_rpm: tuple[float, ...]
    """The speeds of all the study's conditions and its rated speed, rising."""
    frequencies_Hz: tuple[float, ...]
    """The natural frequencies at rest, rising. A mode that is alike in both planes stands once."""
    critical_speeds: tuple[CriticalSpeed, ...]
    """The first three modes of each order and direction, and any other near the running range."""
    supports: Mapping[str, WhirlingSupport]
    """The bearings that hold the shaft, by name."""
    unloaded: tuple[str, ...]
    """The bearings that carry no load, and so do not hold the vibrating shaft."""
    support_stiffness: tuple[StiffnessCase, ...]
    """The first critical speeds with the supports half as stiff, as given, and twice as stiff."""
    x_mm: Array
    """The places along the shaft at which the mode shapes are given."""
    mode_shapes: tuple[ModeShape, ...]
    """The shapes of the lowest modes."""
    warnings: tuple[str, ...]
    """What is doubtful about the input or the result."""
    campbell: Campbell = field(metadata=HIDDEN)
    """The curves of the Campbell diagram. They are no part of the JSON."""


def fastest_condition(study: BaseStudy) -> str:
    """The first of the fastest; in a study at rest, the first."""
    return max(study.conditions, key=lambda name: abs(scalar(study.operation(name).speed)))


def whirling_of(batch: Batch, model: Model, condition: str | None = None) -> WhirlingAnalysis:
    """Of a batch of one, in its fastest condition unless another is named."""
    study = batch.study
    condition = fastest_condition(study) if condition is None else condition
    if condition not in study.conditions:
        raise InputError(unknown("condition", condition, study.conditions))
    for message in missing_inertias(study):
        raise InputError(message)
    shaft = FreeShaft.of(study, condition, scalar(study.operation(condition).immersion))
    supports = dict(next(supports_in(batch, model, condition)))
    rotor, running, orders = shaft.rotor(supports), _running_speeds(study), usual_orders(study)
    top = _BEYOND * max(running, default=0)
    critical = tuple(_critical_speeds(rotor, orders, top))
    order = orders[:2][-1]
    x = np.linspace(0, shaft.beam.profile.length.item(), _SHAPE_POINTS)
    frequencies = _frequencies(rotor, top * orders[-1])
    first = min(each.speed_rpm for each in critical if each.order == order) * RPM
    return WhirlingAnalysis(
        format=FORMAT,
        name=study.name,
        model=model,
        condition=condition,
        running_rpm=tuple(round(speed / RPM, 9) for speed in running),
        frequencies_Hz=tuple((frequencies / HZ).tolist()),
        critical_speeds=critical,
        supports={name: _described(support) for name, support in supports.items()},
        unloaded=tuple(name for name in study.bearings if name not in supports),
        support_stiffness=tuple(
            _stiffness_case(rotor if factor == 1 else shaft.rotor(supports, factor), factor, order)
            for factor in (0.5, 1.0, 2.0)
        ),
        x_mm=x / MM,
        mode_shapes=_mode_shapes(shaft, supports, rotor, x),
        warnings=(
            *batch.flags,
            *inertia_warnings(study),
            *_of_rigid_supports(shaft, supports, rotor),
            *_of_high_modes(rotor, top * orders[-1]),
        ),
        campbell=_campbell(rotor, max(top, min(_BEYOND * first, 2 * top or np.inf))),
    )


def _running_speeds(study: BaseStudy) -> list[float]:
    speeds = [running_speed(study, name) for name in study.conditions]
    speeds.append(None if study.drive is None else study.drive.speed_rpm * RPM)
    return sorted({scalar(speed) for speed in speeds if speed is not None})


def _listed(values: Array, wanted: float, trusted: float, least: int = _LISTED_MODES) -> Array:
    """The first, however high, and of those that can be trusted the next few and the wanted."""
    count = max(least, np.count_nonzero(values <= wanted))
    return values[: max(1, min(count, np.count_nonzero(values <= trusted)))]


def _frequencies(rotor: Rotor, wanted: float) -> Array:
    both = np.sort(np.concatenate([rotor.up.frequencies, rotor.side.frequencies]))
    distinct = both[np.diff(both, prepend=0) > _SAME * both]
    return _listed(distinct, wanted, rotor.highest_frequency, 2 * _LISTED_MODES)


def _critical_speeds(rotor: Rotor, orders: tuple[int, ...], top: float) -> Iterator[CriticalSpeed]:
    for order in orders:
        for direction, speeds in rotor.critical_speeds(order).items():
            listed = _listed(speeds, top, rotor.highest_frequency / order)
            for mode, speed in enumerate(listed.tolist(), 1):
                yield CriticalSpeed(order, direction, mode, speed / RPM)


def _described(support: Support) -> WhirlingSupport:
    totals = np.add(support.compliance, support.film_compliance).tolist()
    up, side = (round(MM / KN / total, 9) if total else None for total in totals)
    return WhirlingSupport(support.x / MM, up, side)


def _stiffness_case(rotor: Rotor, factor: float, order: int) -> StiffnessCase:
    speeds = rotor.critical_speeds(order)
    forward, backward = (float(speeds[d][0] / RPM) if len(speeds[d]) else None for d in DIRECTIONS)
    return StiffnessCase(factor, order, forward, backward)


def _mode_shapes(
    shaft: FreeShaft, supports: Mapping[str, Support], rotor: Rotor, x: Array
) -> tuple[ModeShape, ...]:
    """Each is the shaft's deflection under its own inertia forces."""
    at, inertia = Stations(shaft.beam, x), np.hstack([shaft.inertia.mass, shaft.inertia.diametral])
    up, side = shaft.held(supports)
    planes: dict[Plane, tuple[PointSupports, PlaneModes]] = {"both": (up, rotor.up)}
    if not rotor.is_isotropic:
        planes = {"up": (up, rotor.up), "side": (side, rotor.side)}
    shapes = []
    for plane, (held, modes) in planes.items():
        curves = shaft.bent(held, modes.shapes[:, :_SHAPES].T * inertia).deflection(at)
        for frequency, curve in zip(modes.frequencies.tolist(), curves, strict=False):
            scaled = curve / curve[np.abs(curve).argmax()]
            shapes.append(ModeShape(frequency / HZ, plane, scaled))
    return tuple(sorted(shapes, key=lambda shape: shape.frequency_Hz)[:_SHAPES])


def _campbell(rotor: Rotor, top: float) -> Campbell:
    spins = np.linspace(0, top, _CAMPBELL_POINTS)
    # At rest the orbits are lines, which have no direction, so the curves start just above it.
    found = [rotor.whirl_frequencies(max(spin, 1e-3 * top)) for spin in spins]
    forward, backward = (
        np.array([each[d][: min(len(other[d]) for other in found)] for each in found]) / HZ
        for d in DIRECTIONS
    )
    trusted = rotor.highest_frequency / HZ
    return Campbell(
        spins / RPM, *(t[:, t[0] <= max(trusted, t[0, 0])] for t in (forward, backward))
    )


def _of_rigid_supports(
    shaft: FreeShaft, supports: Mapping[str, Support], rotor: Rotor
) -> Iterator[str]:
    """With the stiffness at which they would lower the first frequency by a tenth."""
    on_hull = () if shaft.hull is None else shaft.hull.bearings
    rigid = [n for n, s in supports.items() if s.compliance[0] == 0 and n not in on_hull]
    if not rigid:
        return

    def lowered(compliance: float) -> float:
        """(w0 / w)^2 - 1, which by Dunkerley's rule grows about as the compliance does."""
        springs = {
            name: replace(supports[name], compliance=(compliance, compliance)) for name in rigid
        }
        softer = shaft.rotor({**supports, **springs})
        return float(rotor.up.frequencies[0] / softer.up.frequencies[0]) ** 2 - 1

    compliance, wanted = 1e-9, _LOWERED**-2 - 1
    for _ in range(30):
        ratio = wanted / max(lowered(compliance), wanted / 100)
        # Half steps, since the mode that is lowest may change on the way.
        compliance *= ratio if 0.5 < ratio < 2 else ratio**0.5
        if abs(ratio - 1) < 0.01:
            break
    stiffness = float(f"{MM / KN / compliance:.2g}")
    yield (
        f"rigid supports overstate the whirling frequencies ({', '.join(rigid)}): at "
        f"{stiffness:,g} kN/mm the first would be a tenth lower. Give their stiffness_kN_mm, which "
        "the yard or the maker of the engine or gearbox supplies"
    )


def _of_high_modes(rotor: Rotor, wanted: float) -> Iterator[str]:
    if wanted > rotor.highest_frequency:
        yield (
            f"only the whirling modes up to {rotor.highest_frequency / HZ:.0f} Hz are calculated, "
            f"and the highest order reaches {wanted / _BEYOND / HZ:.0f} Hz at the top speed"
        )
