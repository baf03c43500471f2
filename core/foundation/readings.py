"""Placeholder."""

from typing import Any

from shaftline.core.batch import Batch


def foundation_readings(batch: Batch) -> dict[str, Any]:
    return {}
