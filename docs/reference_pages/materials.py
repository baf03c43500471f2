"""The catalogues, with the source of each value."""

from collections.abc import Iterator
from typing import Any

from reference_pages.markdown import table, value_text
from shaftline.core.bearing.materials import LINERS, LUBRICANTS
from shaftline.core.foundation.materials import RESINS
from shaftline.core.sections.catalogue import Catalogue

_CATALOGUES: dict[str, Catalogue[Any]] = {
    "liners": LINERS,
    "lubricants": LUBRICANTS,
    "resins": RESINS,
}


def page() -> Iterator[str]:
    yield "# Materials"
    yield (
        "Under `liners`, `lubricants` and `resins` a study changes any of these values, or adds an "
        "entry of its own. [The keys](keys.md) say what each means."
    )
    for title, catalogue in _CATALOGUES.items():
        yield f"## {title.capitalize()}"
        for name in catalogue.shipped:
            entry = catalogue.look_up({}, name)
            rows = (
                (f"`{key}`", value_text(value), entry.sources[key])
                for key, value in entry.values
                if key in entry.sources
            )
            yield f"### `{name}`"
            yield table(("Key", "Value", "Source"), rows)
