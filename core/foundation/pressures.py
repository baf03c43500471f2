"""The mean pressures that the rules limit: Buotic (2024), equations 6 to 8."""

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.foundation.bolt import Bolt
from shaftline.core.foundation.layout import layout_of
from shaftline.core.foundation.loads import weight_of
from shaftline.core.foundation.materials import foundation_of


def weight_pressure(batch: Batch) -> Array:
    return weight_of(batch.study) / layout_of(batch).net_area


def total_pressure(batch: Batch) -> Array:
    return weight_pressure(batch) * (1 + preload_ratio(batch))


def preload_ratio(batch: Batch) -> Array:
    """The preload of all bolts over the machine's weight."""
    preload = Bolt(foundation_of(batch.study).bolts).preload
    return preload * layout_of(batch).bolts.total / weight_of(batch.study)
