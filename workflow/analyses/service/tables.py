"""Wear allowances and a reviewed log, as people read them."""

import datetime
from collections.abc import Iterator, Mapping

from shaftline.core.results.service import ServiceReview, WearOutlook
from shaftline.core.results.wear import WearAllowance
from shaftline.core.service.trends import Trend
from shaftline.workflow.presentation.blocks import Block, Paragraph
from shaftline.workflow.presentation.table import Cell, Mark, Table
from shaftline.workflow.reading.quantities import quantity

_UNITS = {"pct": "%", "C": "°C"}
_ENDED_BY = {
    "liner": "None, until the liner is worn through",
    "solver": "None so far; the line cannot be solved with more wear",
}


def name_and_unit(measure: str) -> tuple[str, str]:
    if measure.endswith("_min"):
        return quantity(measure.removesuffix("_min")).name.capitalize(), "min"
    found = quantity(measure)
    name = "Wear-down" if found.name == "wear" else found.name.capitalize()
    return name, _UNITS.get(found.unit or "", found.unit or "")


def allowances(found: Mapping[str, WearAllowance]) -> Table:
    header = "Allowance\nmm"
    return Table(
        "Wear allowance",
        ["Bearing", header, "First check to fail"],
        [[name, each.wear_mm, _ended_by(each)] for name, each in found.items()],
        note="The wear-down since new up to which every required check is met. One bearing wears "
        "at a time, in all conditions.",
        model=next(iter(found.values())).model,
        decimals={header: 3},
    )


def _ended_by(allowance: WearAllowance) -> Cell:
    if allowance.check is None:
        return _ENDED_BY[allowance.limited_by]
    if allowance.limited_by == "fails_already":
        return Mark(f"{allowance.check.plain_title} (fails already)", "bad")
    return allowance.check.plain_title


def blocks(review: ServiceReview, months: int) -> Iterator[Block]:
    if review.allowances:
        yield allowances(review.allowances)
    if review.wear:
        yield _outlooks(review.wear)
    yield _trends(review)
    if review.analysis_gaps:
        rows = [
            [
                g.bearing,
                str(g.start),
                Mark("overdue", "bad") if g.is_open else str(g.end),
                (g.end - g.start).days,
            ]
            for g in review.analysis_gaps
        ]
        title = f"Oil analyses more than {months} months apart"
        yield Table(title, ["Bearing", "Analysis", "Next", "Days"], rows)
    yield Paragraph(f"\n{_verdict(review)}")


def _outlooks(wear: Mapping[str, WearOutlook]) -> Table:
    headers = ["Bearing", "Last read", "Wear-down\nmm", "Limit\nmm", "Rate\nmm/year"]
    fitted = [each.projection for each in wear.values() if each.projection]
    note = (
        f"A straight line through the readings, with a {fitted[0].confidence_pct:g} % confidence "
        "interval. It holds while the duty stays the same."
        if fitted
        else ""
    )
    return Table(
        "When the wear allowance is used up",
        [*headers, "Earliest", "Expected", "Latest"],
        [_outlook(name, each) for name, each in wear.items()],
        note=note,
        decimals=dict.fromkeys(headers[2:], 3),
    ).without_empty_columns()


def _outlook(bearing: str, outlook: WearOutlook) -> list[Cell]:
    wear = Mark(outlook.wear_mm, "bad") if outlook.used_up else outlook.wear_mm
    known: list[Cell] = [bearing, str(outlook.date), wear, outlook.limit_mm]
    if (fitted := outlook.projection) is None:
        return [*known, None, None, "used up" if outlook.used_up else "no projection", None]
    days = (fitted.earliest, fitted.expected, fitted.latest)
    return [*known, fitted.rate_mm_year, *map(_day, days)]


def _day(date: datetime.date | None) -> str:
    return "not in sight" if date is None else str(date)


def _trends(review: ServiceReview) -> Table:
    headers = ["Bearing", "Measure", "Readings", "Last read", "Last", "Min", "Max", "State"]
    rows: list[list[Cell]] = [
        [
            t.bearing,
            "{} ({})".format(*name_and_unit(t.measure)),
            len(t.dates),
            str(t.dates[-1]),
            t.values[-1],
            t.min,
            t.max,
            _state(t),
        ]
        for t in review.trends
    ]
    note = "Limits are those under `service` in the study. Take those on oil from its maker."
    return Table("Trends", headers, rows, note=note).without_empty_columns()


def _state(trend: Trend) -> Cell:
    if trend.is_outside_now:
        return Mark("beyond its limit", "bad")
    if trend.outside:
        return Mark(f"was beyond it on {trend.outside[-1]}", "caution")
    return (
        Mark("no limit", "quiet")
        if trend.min is None and trend.max is None
        else Mark("within", "good")
    )


def _verdict(review: ServiceReview) -> str:
    faults = [
        *(
            f"the wear allowance of {name} is used up"
            for name, w in review.wear.items()
            if w.used_up
        ),
        *(
            f"{name_and_unit(t.measure)[0].lower()} of {t.bearing} is beyond its limit"
            for t in review.trends
            if t.is_outside_now
        ),
        *(f"an oil analysis of {g.bearing} is overdue" for g in review.analysis_gaps if g.is_open),
    ]
    return f"On {review.end}: {'; '.join(faults) or 'no last reading is beyond a limit'}."
