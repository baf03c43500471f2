"""What the user asks of a run, on the command line or through Snakemake's --config."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, field_validator
from pydantic_core import PydanticCustomError

from shaftline.core.errors import InputError
from shaftline.core.sections.fields import Section, unknown
from shaftline.optim.cluster.pool import WAIT_S
from shaftline.optim.cluster.processes import default_workers

_ADDRESS = re.compile(r"([a-z]+://)?[^\s/]+:(?P<port>\d{1,5})(/\S*)?")
_LAST_PORT = 65_535
_MOST_WORKERS = 512


class Request(Section):
    study: list[Path] = Field(min_length=1)
    out: Path | None = None
    workers: int = Field(default_factory=default_workers, ge=1, le=_MOST_WORKERS)
    scheduler: str | None = None
    wait_s: float = Field(default=WAIT_S, ge=0)

    @field_validator("scheduler")
    @classmethod
    def _address_or_file(cls, given: str) -> str:
        if given.endswith(".json"):
            return str(Path(given).absolute())
        if (found := _ADDRESS.fullmatch(given)) is None or int(found["port"]) > _LAST_PORT:
            raise PydanticCustomError(
                "address", "give tcp://HOST:PORT, or a scheduler's .json file"
            )
        return given

    @classmethod
    def configured(cls, config: Mapping[str, Any], typed: Sequence[str] | None = None) -> "Request":
        """`typed` are the KEY=VALUE of --config. Snakemake has read `[a, b]` in them as a list,
        but also a path such as `2024.10` as a number."""
        given = {key: value for key, value in config.items() if value is not None}
        for key in given:
            if key not in cls.model_fields:
                raise InputError(f"--config: {unknown('key', key, cls.model_fields)}")
        if "study" not in given:
            raise InputError("name the study: snakemake --cores 2 --config study=PATH")
        texts = {key: text for key, _, text in (entry.partition("=") for entry in typed or ())}
        for key in given.keys() & texts.keys() & {"study", "out", "scheduler"}:
            if not isinstance(given[key], list if key == "study" else str):
                given[key] = texts[key].strip("'\"")
        if not isinstance(given["study"], list):
            given["study"] = [given["study"]]
        for key in ("study", "out"):
            for path in given["study"] if key == "study" else [given.get(key, "")]:
                if not isinstance(path, str):
                    raise InputError(f"{key}: a path was read as {path!r}; put it in quotes")
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults = (f"--config {fault['loc'][0]}: {fault['msg']}" for fault in error.errors())
            raise InputError("\n".join(faults)) from None
