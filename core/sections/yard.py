"""Flanges, and how the yard installs and checks the line."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.fields import NonNegative, Number, Positive, Section


class CouplingBolts(Section):
    """Fitted bolts, evenly spaced on one circle."""

    count: int = Field(ge=3, le=1000)
    """The number of bolts."""
    circle_diameter_mm: Positive
    """The diameter of the circle through their centres."""
    diameter_mm: Positive
    """The diameter of a bolt's shank."""
    preload_kN: NonNegative = 0
    """The preload of one bolt."""


class Flexible(Section):
    """A flexible coupling's springs, alike in both planes. Each is rigid if omitted."""

    angular_stiffness_kNm_mrad: NonNegative | None = None
    """The moment for a unit angle between the two halves; 0 is a hinge."""
    radial_stiffness_kN_mm: NonNegative | None = None
    """The force for a unit offset between the two halves."""


class Flange(Section):
    """A coupling. While it is open, a load exactly at its faces is on the aft shaft."""

    x_mm: Number
    """Where the two faces meet."""
    diameter_mm: Positive | None = None
    """Across which the gap is measured; the shaft's greater diameter there if omitted."""
    gap_tolerance_mm: Positive = 0.05
    """How far the gap may be off either way, in both planes. The default is assumed."""
    sag_tolerance_mm: Positive = 0.05
    """How far the sag may be off either way, in both planes. The default is assumed."""
    bolts: CouplingBolts | None = None
    """Its bolts, for the `coupling_bolts` check."""
    flexible: Flexible | None = None
    """The coupling is rigid if omitted."""


class TemporarySupport(Section):
    """A rigid trestle that pushes up and holds the shaft sideways."""

    x_mm: Number
    """Where it stands."""
    offset_mm: Number | None = None
    """The height of the shaft's axis on it; that of the coupled shaft if omitted."""
    side_offset_mm: Number | None = None
    """The shaft's side position on it; that of the coupled shaft if omitted."""


class HoldDown(Section):
    x_mm: Number
    """Where it pulls on the shaft."""
    force_kN: Number
    """Positive down; negative for a jack that lifts with a set force."""


class Stage(Section):
    """One step of the installation. Only what it names is coupled or in place."""

    coupled: list[str] = []
    """The flanges that are bolted up."""
    temporary_supports: list[str] = []
    """The temporary supports that are in place."""
    hold_downs: list[str] = []
    """The hold-downs that are in place."""
    condition: str | None = None
    """The condition of the ship, which is the yard's if omitted."""


class Jack(Section):
    x_mm: Number
    """The position of the jack, and of the dial above it."""
    piston_area_mm2: Positive | None = None
    """The piston's area, which turns pressure into force."""
    tolerance_pct: Positive = 20
    """How far the measured reaction may lie from the design's. Assumed."""
    load_uncertainty_pct: NonNegative = 2
    """Of the pressure gauge or load cell, at 95 %. Assumed."""
    lift_uncertainty_mm: NonNegative = 0.01
    """Of the dial's zero, at 95 %. Assumed."""


class Gauge(Section):
    """Strain gauges along the shaft's surface, wired to read bending."""

    x_mm: Number
    """Where they are glued on."""
    bridge: Literal["quarter", "half", "full"] | None = None
    """One, two or four active gauges. With `gauge_factor`, it turns output into strain."""
    gauge_factor: Positive | None = None
    """The gauges' change of resistance over their strain, from their data sheet."""
    tolerance_pct: Positive = 10
    """Of the moment. A sheet on point supports warns if the contact model's differs by more.
    Assumed."""


class Yard(Section):
    condition: str | None = None
    """In which the line is installed and checked; the first at rest if omitted."""
    temporary_supports: dict[str, TemporarySupport] = {}
    """Trestles that carry the shafts while flanges are open."""
    hold_downs: dict[str, HoldDown] = {}
    """Straps or weights that keep an open shaft from tipping."""
    stages: dict[str, Stage] = {}
    """If omitted there is one, `open`: no flange coupled, every support and hold-down in place."""
    dial_tolerance_mm: Positive = 0.03
    """How far a dial's top plus bottom may lie from its port plus starboard. Assumed."""
    jacks: dict[str, Jack] = {}
    """By the bearing that each one checks."""
    gauges: dict[str, Gauge] = {}
    """Stations where strain is measured."""
    movable: list[str] = []
    """The bearings and groups that a correction may move."""
