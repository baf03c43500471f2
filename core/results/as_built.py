"""The line as built, found from measurements by the reverse calculation, and judged."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from shaftline.core.arrays import Array
from shaftline.core.batch import Batch
from shaftline.core.errors import SolveError
from shaftline.core.records import HIDDEN, INLINE
from shaftline.core.results.assessment import assess
from shaftline.core.results.verdict import Check, Verdict, judge
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.yard import plan
from shaftline.core.yard.estimates import (
    Estimate,
    FittedReading,
    LoadEstimate,
    OffsetEstimate,
    SlopeEstimate,
)
from shaftline.core.yard.least_squares import determined
from shaftline.core.yard.measurements import PUSHING, Measurement, jack_warnings
from shaftline.core.yard.survey import Survey, best_fits
from shaftline.core.yard.unknowns import Assumptions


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
    bore_slopes: SlopeEstimate | None
    """None if the bores are taken to lie against the datum as designed."""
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
    assumptions: Assumptions | None = None,
    model: Model = "linear",
) -> AsBuilt:
    """Offsets are fitted to the readings by weighted least squares, and the line that they give is
    judged, both in one model."""
    assumptions = assumptions or Assumptions()
    (survey, fit), *others = best_fits(Survey.of(batch, model, readings, assumptions), assumptions)
    estimate, design = Estimate(survey, fit, [other.values for _, other in others]), batch.study
    solved = Batch(built := survey.unknowns.applied(design, fit.values))
    verdict, (offsets, *side_offsets) = judge(solved, model), estimate.offsets()
    result = AsBuilt(
        study=built.model_copy(update={"name": f"{design.name}, as built"}),
        datum=survey.unknowns.datum,
        rigid_beds=survey.unknowns.rigid_beds,
        offsets=offsets,
        side_offsets=side_offsets[0] if side_offsets else None,
        bore_slopes=estimate.slopes(),
        loads={c: estimate.loads(c) for c in survey.conditions or [plan.condition_of(design)]},
        may_be_unloaded=estimate.may_be_unloaded(),
        readings=list(estimate.readings()),
        unseen_directions=max(f.unobserved.shape[1] for f in estimate.linearisations.values()),
        degrees_of_freedom=fit.degrees_of_freedom,
        chi_square=fit.chi_square,
        consistent=fit.consistent(),
        model=model,
        verdict=verdict,
        criteria=list(_estimated(design, solved, estimate.with_bores(), verdict.checks)),
        warnings=[],
    )
    warnings = [
        *estimate.reading_warnings(),
        *survey.model_warnings(),
        *_warnings(result),
        *jack_warnings(batch, model, survey.observations, survey.unknowns.moves(fit.values)),
        *verdict.warnings,
    ]
    return replace(result, warnings=warnings)


def listed(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(names))


def _estimated(
    design: Study, built: Batch, estimate: Estimate, checks: Sequence[Check]
) -> Iterator[EstimatedCheck]:
    survey, values = estimate.survey, estimate.fit.values
    unknowns, fits = survey.unknowns, estimate.linearisations.values()

    def margins(values: Array, *, linearised: bool = False) -> Array:
        batch = Batch(unknowns.applied(design, values), near=built, linearised=linearised)
        return np.array([each.finding.margin.item() for each in assess(batch, survey.model)])

    # Solved as the moved lines are, from a neighbour, so that all have the same kind of mesh.
    unmoved = margins(values)

    def change(way: Array, refit: bool) -> Array:
        """A bedded shaft is not linear, so a long move must be brought back to the readings."""
        try:
            moved = survey.fit(PUSHING, values + way).values if refit else values + way
            return np.abs(margins(moved) - unmoved)
        except SolveError:
            return np.full(len(checks), np.inf)

    uncertainty = np.max([fit.uncertainty(partial(margins, linearised=True)) for fit in fits], 0)
    # A margin is the worst of many places, so a move that is not observed is tried at full size.
    ways = [(way, bool(unknowns.bores)) for fit in fits for way in fit.unobserved.T]
    ways += [(way, False) for way in unknowns.rigid().T]
    changes = [change(sign * way, refit) for way, refit in ways for sign in (1, -1)]
    known = determined(np.max(changes, axis=0), uncertainty)
    known &= estimate.undisputed(margins, uncertainty)
    for check, spread, is_known in zip(checks, uncertainty.tolist(), known.tolist(), strict=True):
        spread = spread if is_known else None
        yield EstimatedCheck(**vars(check), determined=is_known, margin_uncertainty=spread)


def _warnings(built: AsBuilt) -> Iterator[str]:
    if (slopes := built.bore_slopes) and abs(slopes.change_mrad or 0) > (
        slopes.uncertainty_mrad or 0
    ):
        yield (
            f"the bore of {listed(slopes.bearings)} lies {slopes.change_mrad:+.3f} mrad off its "
            "design against the datum: it was bored so, or a bearing of the datum is off the design"
        )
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
