"""What a reader of the line as built must be told before acting on it."""

from collections.abc import Iterator
from typing import Any

from shaftline.core.yard.least_squares import plausible


def doubts(result: dict[str, Any]) -> Iterator[str]:
    """`result` is the summary of `AsBuilt`."""
    yield from _of_the_readings(result)
    yield from _of_the_offsets(result)
    loads = (entry for table in result["loads"].values() for entry in table.items())
    if names := dict.fromkeys(name for name, load in loads if load["assumes_rigid_bed"]):
        yield (
            f"the loads on {', '.join(names)} follow only if the bed of "
            f"{' and '.join(result['rigid_beds'])} has kept its designed shape, and their "
            "uncertainties do not allow for more; --each-bearing drops that assumption"
        )
    required = [row for row in result["criteria"] if row["required"]]
    if unknown := dict.fromkeys(row["label"] for row in required if not row["determined"]):
        yield (
            f"the readings do not settle every check of {', '.join(unknown)}: the verdict takes "
            "what they do not see, such as the line's slope against the bores, from the design"
        )
    close = [r for r in required if r["determined"] and abs(r["margin"]) < r["margin_uncertainty"]]
    if close:
        titles = "; ".join(row["title"] for row in close)
        yield f"within their uncertainty the readings could pass or fail {titles}"


def _of_the_readings(result: dict[str, Any]) -> Iterator[str]:
    suspects = [row for row in result["readings"] if row["suspect"]]
    advice = "every result here includes it, so measure again or leave it out"
    left = result["chi_square"] - max((row["score"] ** 2 for row in suspects), default=0)
    if suspects and not plausible(left, result["degrees_of_freedom"] - 1):
        titles = ", ".join(row["title"] for row in suspects)
        yield (
            f"the readings disagree, most of all {titles}, and no one of them explains it: check "
            "their signs and units, and the weights in the study; trust no result here until then"
        )
    elif len(suspects) == 1:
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
    if names := result["may_be_unloaded"]:
        mend = "; choose another datum" * any(name in names for name in result["datum"])
        yield f"{', '.join(names)} may carry nothing, and a clear bearing shows in no reading{mend}"


def correction_doubts(built: dict[str, Any], corrected: dict[str, Any]) -> Iterator[str]:
    """Both hold the `criteria` of one study; those as `built` say how well each is known."""
    if not built["consistent"]:
        yield "the correction rests on readings that disagree; settle them before moving anything"
    if any(entry["status"] == "undetermined" for entry in built["offsets"].values()):
        yield (
            "the correction is for only one of the many lines that fit the readings; measure "
            "more before moving anything"
        )
    pairs = zip(built["criteria"], corrected["criteria"], strict=True)
    required = [(before, after) for before, after in pairs if before["required"]]
    guessed = (row["label"] for row, _ in required if not (row["met"] or row["determined"]))
    if labels := ", ".join(dict.fromkeys(guessed)):
        yield f"the correction also mends {labels}, which the readings do not show to fail"
    short = [
        (b, a) for b, a in required if b["determined"] and a["margin"] < b["margin_uncertainty"]
    ]
    if short:
        before, after = max(short, key=lambda pair: pair[0]["margin_uncertainty"])
        yield (
            f"once corrected, the margin of {after['title']} is less than its uncertainty of "
            f"{before['margin_uncertainty']:.3f}; ask for more with --keep-margin"
        )
