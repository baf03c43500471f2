"""A study as YAML that needs no other file, and that reads back as the same study."""

from typing import Any, Literal, get_args, get_origin

import numpy as np
import yaml

from shaftline.core.sections.fields import Section
from shaftline.core.study import Study

_WIDTH = 200
_LARGEST_WHOLE = 1e15


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def represent_text(self, text: str) -> yaml.ScalarNode:
        """Quote whatever a reader might take for a number, or lose a character of."""
        bare = text[:1].isalpha() and text.isprintable()
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=None if bare else '"')


_Dumper.add_representer(str, _Dumper.represent_text)


def dump_study(study: Study) -> str:
    """Keys left at their defaults stay left out."""
    parts = []
    for key, value in _plain(study).items():
        nested = isinstance(value, dict | list)
        text = yaml.dump(
            {key: value},
            Dumper=_Dumper,
            default_flow_style=None if nested else False,
            sort_keys=False,
            allow_unicode=True,
            width=_WIDTH,
        )
        parts.append(f"\n{text}" if nested else text)
    return "".join(parts)


def _plain(value: Any) -> Any:
    if isinstance(value, Section):
        return {key: _plain(entry) for key, entry in value if _is_written(value, key)}
    if isinstance(value, dict):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, np.generic | np.ndarray):
        return _plain(value.item())
    if isinstance(value, float) and value.is_integer() and abs(value) < _LARGEST_WHOLE:
        return int(value)
    return value


def _is_written(section: Section, key: str) -> bool:
    field = type(section).model_fields[key]
    tells_kind = get_origin(field.annotation) is Literal and len(get_args(field.annotation)) == 1
    return tells_kind or key in section.model_fields_set
