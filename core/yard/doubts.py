"""What a reader of the line as built must be told before acting on it."""

from collections.abc import Iterator
from typing import Any


def doubts(result: dict[str, Any]) -> Iterator[str]:
    """`result` is the summary of `AsBuilt`."""
    yield from _of_the_readings(result)
    yield from _of_the_offsets(result)
    required = [row for row in result["criteria"] if row["required"]]
    if unknown := dict.fromkeys(row["label"] for row in required if not row["determined"]):
        yield (
            f"the readings do not settle {', '.join(unknown)} everywhere; there the verdict takes "
            "what they do not see, such as the line's slope against the bores, from the design"
        )
    close = [r for r in required if r["determined"] and abs(r["margin"]) < r["margin_uncertainty"]]
    if close:
        titles = "; ".join(row["title"] for row in close)
        yield f"within their uncertainty the readings could pass or fail {titles}"


def _of_the_readings(result: dict[str, Any]) -> Iterator[str]:
    suspects = [row for row in result["readings"] if row["suspect"]]
    advice = "every result here includes it, so measure again or leave it out"
    if len(suspects) == 1:
        row = suspects[0]
        values = f"it reads {row['value']:g} where they imply {row['implied_by_the_rest']:.4g}"
        yield f"{row['title']} disagrees with the rest: {values}; {advice}"
    elif suspects:
        titles = ", ".join(row["title"] for row in suspects)
        yield f"one of {titles} disagrees with the rest, and they cannot tell which; {advice}"
    elif not result["consistent"]:
        yield "the readings scatter more than their uncertainties allow: intervals are too narrow"
    elif not result["degrees_of_freedom"]:
        yield "no reading is checked by another, so a wrong one would not show"


def _of_the_offsets(result: dict[str, Any]) -> Iterator[str]:
    for key, words in (("offsets", "offset"), ("side_offsets", "side offset")):
        table = result[key] or {}
        if unknown := [name for name, entry in table.items() if entry["status"] == "undetermined"]:
            yield f"the readings cannot determine the {words} of {', '.join(unknown)}"
    for name, entry in result["offsets"].items():
        if entry["status"] == "at_most":
            yield f"'{name}' may carry nothing, and could then lie any lower than is given"
    for name in result["datum"]:
        own = [table[name] for table in result["loads"].values()]
        if all(
            e["reaction_kN"] is not None and e["reaction_kN"] <= e["uncertainty_kN"] for e in own
        ):
            yield f"'{name}' may carry nothing, which makes it a poor datum; choose another"
