"""An explanation in an engineer's words, for the terminal and the report alike."""

import math

from shaftline.optim.records import (
    Comparison,
    Conflict,
    Explanation,
    Interval,
    Member,
    Optimality,
    Requirement,
    Window,
)
from shaftline.workflow.presentation.formatting import printed_unit, uncapitalised
from shaftline.workflow.presentation.names import Names

NOTHING_FAILS = "nothing fails this far"
_LISTED = 12
_UNSEEN = 5e-4
"""A smaller change does not show in a printed margin."""
_HOW = {
    "linear programme": "a linear programme",
    "cuts": "a linear programme with cuts for the resultants",
    "successive programmes": "successive programmes",
}


def summary_lines(explanation: Explanation, names: Names) -> list[str]:
    lines = []
    if (optimum := explanation.optimum) is not None:
        lines += optimum_sentences(optimum, names)
    if windows := explanation.windows:
        lines.append("Each offset may lie in this window, with the others as chosen:")
        lines += [
            f"  {names.title(path)}: {_window(window, names)}" for path, window in windows.items()
        ]
    for conflict in explanation.conflicts:
        lines.append(conflict_opening(conflict))
        lines += [f"  {_member(member, conflict, names)}" for member in conflict.checks]
        lines += [f"  {sentence}" for sentence in conflict_sentences(conflict, names)]
    if shortfalls := explanation.shortfalls:
        lines.append("This design would pass if all of these limits moved:")
        lines += [
            f"  {demand(each, names)}; needs {_amount(each.needed, each)}"
            for each in shortfalls[:_LISTED]
        ]
        if len(shortfalls) > _LISTED:
            lines.append(f"  and {len(shortfalls) - _LISTED} more, which the report lists")
    if (robustness := explanation.robustness) is not None:
        lines += robustness_sentences(robustness, names)
    return lines


def optimum_sentences(optimum: Optimality, names: Names) -> list[str]:
    measure = "worst-case margin" if optimum.worst_case else "margin"
    sentences = [f"Offsets: {_verdict(optimum, measure, names)}."]
    if optimum.bound is not None and optimum.status != "traded":
        rivals = "None in range that pass as drawn" if optimum.worst_case else "None in range"
        sentences[0] += f" {rivals} have a {measure} above {optimum.bound:.4g}."
    if (free := optimum.margin_without_steps) is not None:
        sentences.append(f"They lie on their steps; without steps the best margin is {free:.4g}.")
    if ends := optimum.at_range_end:
        whose = "its range" if len(ends) == 1 else "their ranges"
        sentences.append(f"At the end of {whose}: {', '.join(map(names.words, ends))}.")
    return sentences


def _verdict(optimum: Optimality, measure: str, names: Names) -> str:
    status, how = optimum.status, _HOW[optimum.method]
    if optimum.model != "linear" and status in ("searched", "tied"):
        return f"found by {how} in the {optimum.model} model, where no optimum can be proved"
    if status == "proved" and optimum.curved:
        *others, last = (_spoken(label, names) for label in optimum.curved)
        curved = " and ".join(filter(None, (", ".join(others), last)))
        how = f"a linear programme, whose optimum is reached with {curved} checked too"
    if status == "traded" and optimum.best_share is not None:
        share = percent(optimum.best_share)
        return f"not the most robust; others pass over the middle {share} % of the tolerances"
    return {
        "proved": f"proved best for this geometry, by {how}",
        "bounded": "the best found before the programme was cut short; not proved",
        "searched": f"the best found by {how}; not proved",
        "narrowed": "none were found that pass over the whole tolerances, so these pass over the "
        "greatest share of them that was found",
        "tied": f"the most buildable of those that tie with the best {measure} for this geometry, "
        f"{optimum.best_margin:.4g}",
        "traded": f"not those of the best {measure}, which is {optimum.best_margin:.4g} for "
        "this geometry",
    }[status]


def conflict_opening(conflict: Conflict) -> str:
    count = len(conflict.checks)
    none = "No offsets in range meet" if conflict.proved else "No offsets were found that meet"
    if count == 1:
        return f"{none} this check, even on its own:"
    fewest = "No fewer criteria conflict" if conflict.smallest else "None can be left out"
    return f"{none} these {count} checks together. {fewest}:"


def demand(member: Requirement, names: Names) -> str:
    """Such as `least bearing load at main_2 (astern): at least 21.5 kN`."""
    when = "" if member.condition is None else f" ({member.condition})"
    side = "at most" if member.bound == "max" else "at least"
    where = "in the shaft" if member.subject == "shaft" else f"at {member.subject}"
    return f"{_spoken(member.label, names)} {where}{when}: {side} {_amount(member.limit, member)}"


def conflict_sentences(conflict: Conflict, names: Names) -> list[str]:
    sentences = _tug_of_war(conflict.checks, names)
    if len(conflict.checks) > 1:
        sentences.append(f"Shared alike, each limit would have to give {_give(conflict.margin)}.")
    for label, margin in conflict.criteria.items():
        name = _spoken(label, names)
        if margin is None:
            sentences.append(f"Easing {name} alone is not enough: others conflict without it.")
        elif len(conflict.criteria) > 1:
            sentences.append(
                f"With all else kept, every limit of {name} would have to give {_give(margin)}."
            )
        elif _give(margin) != _give(conflict.margin):
            sentences.append(
                f"That is not enough: for {name} to hold everywhere, with the other criteria kept, "
                f"its limits would have to give {_give(margin)}."
            )
    if conflict.wider_ranges_help:
        sentences.append("Wider ranges for the offsets would resolve this conflict.")
    elif conflict.wider_ranges_help is not None:
        sentences.append("Wider ranges would not help: change the geometry, a load or a limit.")
    return sentences


def robustness_sentences(robustness: Comparison, names: Names) -> list[str]:
    sentences = []
    for kind, design in robustness.designs.items():
        name = "The winner"
        if kind != robustness.winner:
            name = f"The {kind} optimum of the same geometry"
        governing = uncapitalised(names.check(design.governing))
        chance, found = design.chance, "exact" if design.exact else "searched"
        sentences.append(
            f"{name} passes in {percent(chance.estimate)} % of {design.samples:,} built "
            f"lines ({percent(chance.low)} to {percent(chance.high)} % at "
            f"{100 * robustness.confidence:g} % confidence). Its worst case ({found}) has "
            f"margin {design.worst_margin:.3f}, governed by {governing}."
        )
        if design.tolerance_share and design.tolerance_share < 1:
            share = percent(design.tolerance_share)
            sentences[-1] += f" It passes throughout the middle {share} % of every range."
        if design.unsolved:
            sentences.append(
                f"{design.unsolved:,} of those lines could not be solved and count as failing: "
                f"{design.unsolved_reason}."
            )
    if len(ranges := [t for t in robustness.tolerances if t.shared_with is None]) > 1:
        dearest = min(ranges, key=lambda each: each.margin_alone)
        if dearest.margin_alone > (robustness.designs[robustness.winner].margin or 0) - _UNSEEN:
            return sentences
        sentences.append(
            f"The tolerance that costs the winner most is that on the {names.words(dearest.path)}: "
            f"on its own it takes the margin to {dearest.margin_alone:.3f}."
        )
    return sentences


def percent(share: float) -> str:
    """With decimals enough that what can fail is never shown as 100, nor what can pass as 0."""
    rare = min(share, 1 - share)
    decimals = 1 if rare <= 0 else max(1, math.ceil(-math.log10(100 * rare)))
    return f"{100 * share:.{decimals}f}"


def inward(window: Interval) -> tuple[float, float]:
    """Its ends to three decimals, rounded so that what is printed still passes."""
    low, high = math.ceil(1e3 * window.min - 1e-6), math.floor(1e3 * window.max + 1e-6)
    return (low / 1e3, high / 1e3) if low <= high else (window.min, window.max)


def _window(window: Window, names: Names) -> str:
    ends = (
        f"{end:.3f} ({uncapitalised(names.check(check or NOTHING_FAILS))})"
        for end, check in zip(inward(window), (window.below, window.above), strict=True)
    )
    return f"{window.value:.3f}, from {' to '.join(ends)}"


def _spoken(label: str, names: Names) -> str:
    return uncapitalised(names.criterion(label))


def _member(member: Member, conflict: Conflict, names: Names) -> str:
    alone = "" if len(conflict.checks) == 1 else "alone, "
    limit = _amount(member.limit_alone, member)
    return f"{demand(member, names)}; {alone}the limit would have to be {limit}"


def _amount(value: float, member: Requirement) -> str:
    return f"{value:.4g} {printed_unit(member.unit)}".rstrip()


def _tug_of_war(members: list[Member], names: Names) -> list[str]:
    """On the offset that the checks pull hardest in opposite directions."""
    slopes = {path: [m.slopes[path] for m in members] for path in members[0].slopes}
    pulls = {path: min(max(each), -min(each)) for path, each in slopes.items()}
    path = max(pulls, key=lambda each: pulls[each], default=None)
    if path is None or pulls[path] <= 0:
        return []
    gains, loses = (pick(members, key=lambda m: m.slopes[path]) for pick in (max, min))
    helped, hurt = (demand(member, names).rpartition(": ")[0] for member in (gains, loses))
    return [f"Raising the {names.words(path)} helps {helped} and hurts {hurt}."]


def _give(margin: float) -> str:
    return f"{-100 * margin:.3g} %" if margin > -1 else f"{-100 * margin:,.0f} %"
