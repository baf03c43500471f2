"""Lines that the tests of whirling share."""

from shaftline.core.batch import Batch
from shaftline.core.whirling.analysis import whirling_of
from support import changed, shipped


def solin(**bearings):
    """Published Solin on springs of 2,000 kN/mm, with a propeller of assumed inertia."""
    study = shipped("solin/published.yaml")
    given = study.model_dump(exclude_unset=True)
    return changed(
        study,
        propeller=given["propeller"]
        | {"mass_kg": 14446, "blades": 4, "polar_inertia_kg_m2": 25170.7},
        bearings={
            name: bearing | {"stiffness_kN_mm": 2000} | bearings.get(name, {})
            for name, bearing in given["bearings"].items()
        },
    )


def whirl(study, model="linear", condition=None):
    return whirling_of(Batch(study), model, condition)


def critical(result, order, direction, mode=1):
    [speed] = [
        each.speed_rpm
        for each in result.critical_speeds
        if (each.order, each.direction, each.mode) == (order, direction, mode)
    ]
    return speed
