"""Keys that are valid, but do nothing as the study stands, or hardly what was meant.

They only ever draw a warning. The study may have faults besides.
"""

from collections.abc import Iterator

from shaftline.core.bearing.materials import LINERS
from shaftline.core.errors import Problem
from shaftline.core.foundation.materials import RESINS
from shaftline.core.sections.bearings import Bearing
from shaftline.core.sections.fields import unknown
from shaftline.core.shaft.gears import torque_share
from shaftline.core.study import Study

_OF_A_LINER = (
    "offset_of",
    "wall_mm",
    "grooves",
    "groove_count",
    "groove_width_mm",
    "cooling_flow_l_min",
    "heat_transfer_W_m2_K",
    "journal_conductivity_W_m_K",
)
_MOST_TORQUE = 1.05
"""Of the propeller's; the rest is left for losses."""


def ineffective_keys(study: Study) -> Iterator[Problem]:
    yield from _without_a_liner(study)
    yield from _misspelt_materials(study)
    for name, load in study.loads.items():
        if load.mass_kg and "weight_kN" not in load.model_fields_set:
            weightless = "it counts for whirling alone, so the load weighs nothing; give weight_kN"
            yield Problem(("loads", name, "mass_kg"), weightless)
    for name in study.conditions:
        yield from (Problem(("conditions", name), text) for text in _regime(study, name))


def _without_a_liner(study: Study) -> Iterator[Problem]:
    plain = Bearing()
    for name, bearing in study.bearings.items():
        if bearing.liner is None and f"bearings.{name}.liner" not in study.variables:
            for key in (k for k in _OF_A_LINER if getattr(bearing, k) != getattr(plain, k)):
                yield Problem(("bearings", name, key), "it has no effect without a `liner`")


def _misspelt_materials(study: Study) -> Iterator[Problem]:
    """Changes under a name that is not quite the catalogue's make a new material instead."""
    used = {choice for variable in study.variables.values() for choice in variable.choices or ()}
    used |= {bearing.liner or "" for bearing in study.bearings.values()}
    if study.foundation is not None:
        used.add(study.foundation.chocks.resin)
    for section, shipped in (("liners", LINERS.shipped), ("resins", RESINS.shipped)):
        for name, material in getattr(study, section).items():
            if name not in used and name not in shipped and material.based_on is None:
                hint = unknown("catalogue entry", name, shipped)
                yield Problem((section, name), f"nothing uses it, and {hint}")


def _regime(study: Study, name: str) -> Iterator[str]:
    operation = study.operation(name)
    chain = [study.conditions[ancestor] for ancestor in operation.lineage]
    given = {key for condition in chain for key, value in condition if value is not None}
    given |= {path.rpartition(".")[2] for path in study.variables}
    by_torque = bool(study.gears) or any(operation.moment_per_torque)
    if study.conditions[name].hull_deflection and study.shaft is None:
        yield "hull_deflection has no effect without a shaft: it does not bend a foundation"
    if operation.running and "thrust_fraction" not in given:
        if any(operation.thrust_offset):
            yield "thrust_offset_pct bends nothing, as there is no thrust; give thrust_fraction"
        elif by_torque and "torque_fraction" not in given:
            yield "the shaft turns without torque; give thrust_fraction or torque_fraction"
    lined = any(bearing.liner for bearing in study.bearings.values())
    if lined and operation.thrust_fraction and "speed_rpm" not in given:
        yield "it has thrust but no speed_rpm, so it counts as at rest and has no film"
    against = operation.speed * operation.torque_fraction < 0 and "torque_fraction" not in given
    if against and (by_torque or study.foundation is not None):
        yield (
            "torque follows the thrust, and so opposes the rotation; give torque_fraction if it "
            "does not, as with a controllable pitch"
        )
    supplied = sum(torque_share(gear, operation) for gear in study.gears.values())
    if operation.torque_fraction and supplied > _MOST_TORQUE:
        yield (
            f"the meshes engaged supply {supplied:g} times the propeller's torque; check their "
            "torque_share and conditions"
        )
