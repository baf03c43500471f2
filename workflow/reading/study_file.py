"""Placeholder reader."""

import csv
from pathlib import Path

import yaml
from pydantic import ValidationError

from shaftline.core.errors import InputError
from shaftline.core.study.consistency import problems
from shaftline.core.study.study import Study


def load_study(path: str | Path) -> Study:
    path = Path(path)
    raw = yaml.safe_load(path.read_text(encoding="utf-8"))
    if isinstance(table := raw.get("shaft", {}).get("segments"), str):
        with (path.parent / table).open() as file:
            raw["shaft"]["segments"] = list(csv.DictReader(file))
    try:
        study = Study.model_validate(raw)
    except ValidationError as error:
        raise InputError(str(error)) from None
    if found := problems(study):
        raise InputError("\n".join(map(str, found)))
    return study
