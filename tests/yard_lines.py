"""The yard's results as their commands print them."""

from shaftline.core.records import to_json
from shaftline.core.yard import plan
from shaftline.core.yard.gap_sag import stage_setting


def gap_and_sag(batch):
    return {name: to_json(stage_setting(batch, name)) for name in plan.stages_of(batch.study)}
