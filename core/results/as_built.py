"""The line as built, found from measurements by the reverse calculation, and judged."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.records import HIDDEN, INLINE
from shaftline.core.results.assessment import assess
from shaftline.core.results.verdict import Check, Verdict, judge
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.estimates import Estimate, FittedReading, LoadEstimate, OffsetEstimate
from shaftline.core.yard.least_squares import determined
from shaftline.core.yard.measurements import Measurement
from shaftline.core.yard.survey import Survey, best_fits

_MARGIN_STEP_MM = 0.01
"""Well above the noise of a criterion that is judged by an iterated model."""


@dataclass(frozen=True, kw_only=True)
class EstimatedCheck(Check):
    determined: bool
    """Whether the readings settle it."""
    margin_uncertainty: float | None


@dataclass(frozen=True)
class AsBuilt:
    """The line that explains a set of readings. Uncertainties are at 95 %."""

    study: Study = field(repr=False, metadata=HIDDEN)
    """As built. What the readings do not determine is as near to the design as they allow."""
    datum: tuple[str, str]
    rigid_beds: list[str]
    offsets: Mapping[str, OffsetEstimate]
    side_offsets: Mapping[str, OffsetEstimate] | None
    loads: Mapping[str, Mapping[str, LoadEstimate]]
    """By condition and bearing."""
    may_be_unloaded: list[str]
    readings: list[FittedReading]
    unseen_directions: int
    degrees_of_freedom: int
    chi_square: float
    consistent: bool
    model: Model
    verdict: Verdict = field(metadata=INLINE)
    criteria: list[EstimatedCheck]
    warnings: list[str]


def reverse_calculation(
    batch: Batch[Study],
    readings: Sequence[Measurement],
    datum: tuple[str, str] | None = None,
    *,
    each_bearing: bool = False,
) -> AsBuilt:
    """Offsets are fitted to the readings by weighted least squares, against the line through the
    two `datum` bearings as designed: the aftmost and the foremost unless named. A group is a rigid
    bed unless `each_bearing`."""
    (survey, fit), *others = best_fits(Survey.of(batch, readings, datum), each_bearing=each_bearing)
    estimate, design = Estimate(survey, fit, [other.values for _, other in others]), batch.study
    built = survey.unknowns.applied(design, fit.values)
    verdict, (offsets, *side_offsets) = judge(Batch(built)), estimate.offsets()
    result = AsBuilt(
        study=built.model_copy(update={"name": f"{design.name}, as built"}),
        datum=survey.unknowns.datum,
        rigid_beds=survey.unknowns.rigid_beds,
        offsets=offsets,
        side_offsets=side_offsets[0] if side_offsets else None,
        loads={c: estimate.loads(c) for c in survey.conditions or [plan.condition_of(design)]},
        may_be_unloaded=estimate.may_be_unloaded(),
        readings=list(estimate.readings()),
        unseen_directions=max(f.unobserved.shape[1] for f in estimate.linearisations.values()),
        degrees_of_freedom=fit.degrees_of_freedom,
        chi_square=fit.chi_square,
        consistent=fit.consistent(),
        model="linear",
        verdict=verdict,
        criteria=list(_estimated(design, estimate, verdict.checks)),
        warnings=[],
    )
    of_jacks = (each.warning for each in survey.observations if each.warning)
    warnings = [*estimate.reading_warnings(), *_warnings(result), *of_jacks, *verdict.warnings]
    return replace(result, warnings=warnings)


def listed(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(names))


def _estimated(
    design: Study, estimate: Estimate, checks: Sequence[Check]
) -> Iterator[EstimatedCheck]:
    unknowns, values = estimate.survey.unknowns, estimate.fit.values
    fits = estimate.linearisations.values()

    def margins(values: Array) -> Array:
        batch = Batch(unknowns.applied(design, values))
        return np.array([each.finding.margin.item() for each in assess(batch)])

    uncertainty = np.max([fit.uncertainty(margins, _MARGIN_STEP_MM) for fit in fits], axis=0)
    # A margin is the worst of many places, so a move that is not observed is tried at full size.
    ways = np.hstack([unknowns.rigid(), *(fit.unobserved for fit in fits)]).T
    tried = np.array([margins(values + way) for way in (*ways, *-ways)])
    known = determined(np.abs(tried - margins(values)).max(axis=0), uncertainty)
    known &= estimate.undisputed(margins, uncertainty)
    for check, spread, is_known in zip(checks, uncertainty.tolist(), known.tolist(), strict=True):
        spread = spread if is_known else None
        yield EstimatedCheck(**vars(check), determined=is_known, margin_uncertainty=spread)


def _warnings(built: AsBuilt) -> Iterator[str]:
    for words, table in (("offset", built.offsets), ("side offset", built.side_offsets or {})):
        if names := listed(name for name in table if table[name].status == "undetermined"):
            yield f"the readings cannot determine the {words} of {names}"
    if names := listed(built.may_be_unloaded):
        mend = "; choose another datum" * any(name in built.may_be_unloaded for name in built.datum)
        yield f"{names} may carry nothing, and a clear bearing shows in no reading{mend}"
    loads = (entry for table in built.loads.values() for entry in table.items())
    if names := listed(name for name, load in loads if load.assumes_rigid_bed):
        yield (
            f"the loads on {names} follow only if the bed of {' and '.join(built.rigid_beds)} has "
            "kept its designed shape, and their uncertainties do not allow for more; "
            "--each-bearing drops that assumption"
        )
    required = [check for check in built.criteria if check.required]
    if names := listed(check.label for check in required if not check.determined):
        yield (
            f"the readings do not settle every check of {names}: the verdict takes what they do "
            "not see, such as the line's slope against the bores, from the design"
        )
    if close := [c.title for c in required if abs(c.margin) < (c.margin_uncertainty or 0)]:
        yield f"within their uncertainty the readings could pass or fail {'; '.join(close)}"
