"""The engine's foundation: the machine, its chocks and its holding-down bolts."""

from typing import Literal

from pydantic import Field

from shaftline.core.sections.catalogue import Material
from shaftline.core.sections.fields import NonNegative, Number, Positive, PositiveFraction, Section

MAX_BOLTS = 1000
USUAL_GROUP = "engine"


class Resin(Material):
    """What chocks are made of. The catalogue's resins carry the Croatian Register of Shipping's
    general limits, which approve no product for a ship: take the limits from its type approval."""

    poured: bool | None = None
    """False for machined chocks, which need no resin and no curing. True if omitted."""
    youngs_modulus_MPa: Positive | None = None
    """In compression."""
    friction: Positive | None = None
    """Against the bedplate and the seating."""
    max_weight_pressure_MPa: Positive | None = None
    """Of the machine's weight alone."""
    min_total_pressure_MPa: Positive | None = None
    """Of weight and preload together."""
    max_total_pressure_MPa: Positive | None = None
    """Of weight and preload together."""
    max_temperature_C: Number | None = None
    """In service."""
    max_length_mm: Positive | None = None
    """Of one chock."""
    settlement_per_height: NonNegative | None = None
    """How far it settles under load, as a share of the chock's height."""
    max_settlement_mm: Positive | None = None
    """Settlement grows with the height up to this."""
    curing: list[tuple[float, Positive]] | None = Field(default=None, min_length=1)
    """Pairs of a temperature in C and the hours needed at or above it."""


class Machine(Section):
    """The engine or gearbox, taken as rigid. A condition loads it through its `thrust_fraction`,
    `torque_fraction`, `heel_deg` and `trim_deg`."""

    mass_kg: Positive
    """With its oil, cooling water and crankshaft."""
    centre_x_mm: Number
    """Of gravity."""
    centre_y_mm: Number = 0
    """Of gravity, to starboard of the shaft's axis."""
    centre_height_mm: NonNegative | None = None
    """Of gravity, above the chocks. Heel, trim and a raked shaft need it."""
    shaft_height_mm: NonNegative | None = None
    """Where thrust acts."""
    thrust_kN: NonNegative | None = None
    """At rated power; the propeller's if omitted. Give 0 for a machine without a thrust bearing."""
    torque_kNm: NonNegative | None = None
    """At rated power; the drive's if omitted. Give it for a geared machine."""
    rotation: Literal["right", "left"] | None = None
    """`right` turns clockwise seen from astern when going ahead. The propeller's if omitted."""
    duty: Literal["main", "auxiliary"] = "main"
    """Decides the range of chock heights."""
    temperature_C: Number | None = None
    """Of the bedplate at the chocks, when running."""
    cold_temperature_C: Number = 20
    """Of the bedplate when it was bolted down. Assumed."""
    expansion_per_K: Positive = 11.5e-6
    """Assumed: steel."""
    bearings: list[str] | None = None
    """The shaft's bearings or groups that it carries; the group `engine` if omitted."""
    origin_x_mm: Number = 0
    """Where the foundation's x = 0 lies along the shaft."""
    offsets: Literal["before_pouring", "seated"] = "before_pouring"
    """Whether the offsets of its bearings are those set before pouring, so that the line is solved
    with them lower; or those wanted once the bolts are tight and the resin has settled, so that the
    machine is set high."""


class Bedplate(Section):
    """The underside of the machine: a foot along each side."""

    aft_end_mm: Number = 0
    """Where it starts."""
    length_mm: Positive
    """Forward from there."""
    width_mm: Positive
    """Over both feet."""
    foot_width_mm: Positive
    """Of one foot; half of `width_mm` for a closed plate."""


class SingleChock(Section):
    """One chock of a plan. Sizes that it leaves out are those under `chocks`."""

    x_mm: Number
    """Its centre."""
    y_mm: Number
    """Its centre, to starboard of the shaft's axis."""
    length_mm: Positive | None = None
    """Its length, fore and aft."""
    width_mm: Positive | None = None
    """Its width, athwartships."""
    height_mm: Positive | None = None
    """Its height."""


class Chocks(Section):
    """A strip along each side, unless `bolts_per_chock` or `plan` is given."""

    resin: str
    """From the catalogue or from `resins`; `steel` for machined chocks."""
    length_mm: Positive | None = None
    """Of one chock; for strips, of all the chocks of one side."""
    width_mm: Positive | None = None
    """Of one chock. It and the length are required, unless each chock of the plan has its own."""
    height_mm: Positive | None = None
    """If omitted, stiffness and volume assume 45 mm, or 25 under an auxiliary machine, and the
    height is not checked."""
    y_mm: Positive | None = None
    """From the shaft's axis to the middle of the chocks; the bolts' own if omitted."""
    bolts_per_chock: int | None = Field(default=None, ge=1)
    """Generates a chock around each so many of `bolts.count`."""
    plan: list[SingleChock] | None = Field(default=None, max_length=MAX_BOLTS)
    """Every chock of both sides."""
    hole_area_mm2: NonNegative | None = None
    """Of all holes and recesses on both sides; that of the bolts' holes if omitted."""


class BoltRow(Section):
    """Bolts of one side, taken together at their mean position."""

    x_mm: Number
    """Their mean position."""
    count: int = Field(default=1, ge=1, le=MAX_BOLTS)
    """On one side."""


class SingleBolt(Section):
    x_mm: Number
    """The position of its axis, fore and aft."""
    y_mm: Number
    """The position of its axis, to starboard of the shaft's."""


class BoltStep(Section):
    """A length of the bolt that stretches."""

    length_mm: Positive
    """The length of this step."""
    kind: Literal["shank", "thread", "engaged"] = "shank"
    """`engaged` is thread inside a nut or a tapped hole: a quarter of it counts."""
    diameter_mm: Positive | None = None
    """If omitted, the shank's own, or the pitch diameter for a thread."""


class Bolts(Section):
    """All alike. Place them by `rows`, `count` or `plan`."""

    thread: str
    """ISO metric: `M68x6`, or `M48` for the coarse pitch, from M6 to M68."""
    smallest_diameter_mm: Positive | None = None
    """Of the shank; the thread's nominal diameter if omitted. Stress is taken at the thinnest of
    this, any step, and the thread's root."""
    shank_ratio: Positive | None = None
    """The shank over the thread's minor diameter, in place of `smallest_diameter_mm`. It suits a
    search over threads."""
    yield_strength_MPa: Positive
    """Of the bolts' steel."""
    preload_kN: Positive
    """Of one bolt, tightened with the machine's weight on the chocks."""
    stiffness_kN_mm: Positive | None = None
    """Of one bolt; from `steps` if omitted. With neither, bolt forces in service are left out."""
    steps: list[BoltStep] | None = Field(default=None, min_length=1, max_length=100)
    """The lengths that stretch."""
    youngs_modulus_MPa: Positive = 210_000
    """As in Buotic (2024)."""

    rows: list[BoltRow] | None = Field(default=None, max_length=MAX_BOLTS)
    """One side; the other mirrors it."""
    count: int | None = Field(default=None, ge=0, le=MAX_BOLTS)
    """Of both sides together, in two equal lines at an even pitch. Beside `rows` it spreads that
    many from the first row to the last, with a warning."""
    pitch_mm: Positive | None = None
    """With `count`. If omitted they spread over `rows`, the bedplate or the strip."""
    middle_x_mm: Number | None = None
    """With `count`: the middle of each line; that of `rows` or the bedplate if omitted, or else
    the centre of gravity."""
    y_mm: Positive | None = None
    """From the shaft's axis to each line of bolts; the middle of the foot if omitted. Heel and
    torque need it."""
    plan: list[SingleBolt] | None = Field(default=None, max_length=MAX_BOLTS)
    """Every bolt of both sides."""

    hole_diameter_mm: Positive | None = None
    """Assumed 1.1 times the thread's diameter if omitted."""
    nut_diameter_mm: Positive | None = None
    """Outside, of its bearing face. Assumed 1.5 times the thread's diameter if omitted."""
    tool_diameter_mm: Positive | None = None
    """Of the socket or tensioner. Assumed 2.5 times the thread's diameter if omitted."""
    friction: PositiveFraction = 0.2
    """In the thread and under the nut: 0.2 for plain steel, 0.1 with paste (Buotic, 2024)."""
    tensioner_area_mm2: Positive | None = None
    """Of the hydraulic tensioner's piston."""
    tensioner_factor: Positive = 1
    """The tensioner's pull over the preload that it leaves, from its maker."""


class Stoppers(Section):
    """What they may carry together, in either direction."""

    end_kN: NonNegative = 0
    """Fore and aft."""
    side_kN: NonNegative = 0
    """Sideways."""


class Pouring(Section):
    temperature_C: Number | None = None
    """Of the chocks while they cure. One at which the resin does not cure is an error."""
    overpour_width_mm: NonNegative = 15
    """Between the foot and the front dam, along each chock. Assumed."""
    overpour_height_mm: NonNegative = 15
    """Above the chock's top. Assumed."""
    waste_pct: NonNegative = 10
    """Left in the cans or spilt. Assumed."""


class Prices(Section):
    """In any one currency."""

    per_litre: NonNegative | None = None
    """Of resin, or of a machined chock."""
    per_litre_of: dict[str, NonNegative] = {}
    """By resin, in place of `per_litre`."""
    per_bolt: NonNegative | None = None
    """With its nuts, drilling and tightening."""
    per_bolt_of: dict[str, NonNegative] = {}
    """By thread, in place of `per_bolt`."""
    per_chock: NonNegative = 0
    """For its dams, or its fitting."""


class Foundation(Section):
    """A machine on chocks and holding-down bolts. In plan, x runs forward and y to starboard of the
    shaft's axis. Heights are above the chocks."""

    machine: Machine
    """The engine or gearbox that stands on the chocks."""
    bedplate: Bedplate | None = None
    """The machine's underside, which chocks and bolts must fit."""
    chocks: Chocks
    """The chocks' material, sizes and places."""
    bolts: Bolts
    """The holding-down bolts' thread, preload and places."""
    stoppers: Stoppers = Stoppers()
    """The end and side stoppers, which take load off the friction."""
    pouring: Pouring = Pouring()
    """How the resin is poured."""
    prices: Prices | None = None
    """The prices from which `foundation.cost` follows."""
