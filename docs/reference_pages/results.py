"""The JSON of a solved design, from the records that it is made of."""

from collections.abc import Iterator
from dataclasses import fields

from reference_pages.markdown import own_docstring, table
from reference_pages.python import attributes, records_in
from shaftline.core.results.solution import Solution


def page() -> Iterator[str]:
    yield "# Results of one design"
    yield (
        "These are the keys that `shaftline solve --json` prints; `chocks --json` prints the "
        "foundation's. The other commands print the records of their [functions](python.md)."
    )
    for kind in dict.fromkeys(records_in(Solution)):
        shown = {f.name: f.metadata for f in fields(kind) if not f.metadata.get("hidden")}
        rows = (
            (
                "its keys" if shown[name].get("inline") else f"`{shown[name].get('key', name)}`",
                *rest,
            )
            for name, *rest in attributes(kind)
            if name in shown
        )
        yield f"## `{kind.__name__}`"
        yield own_docstring(kind)
        yield table(("Key", "Type", "Meaning"), rows)
