"""Objectives other than the margin, for offsets that have margin to spare."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

from shaftline.core.alignment.line import line_of
from shaftline.core.arrays import Array, columns
from shaftline.core.batch import Batch
from shaftline.core.criteria.criterion import Criterion
from shaftline.core.criteria.finding import Finding
from shaftline.core.results.assessment import criteria_of
from shaftline.core.results.responses import response_of
from shaftline.core.sections.fields import Model
from shaftline.core.study import Study
from shaftline.core.units import MM

_SIZE = "offset_size_mm"


@dataclass(frozen=True)
class Secondary:
    """A response to improve while the margin keeps a floor: the epsilon-constraint method."""

    response: str
    """`margin_LABEL`, which is raised, or any name that `responses.reading` knows."""
    maximise: bool = False
    """For a reading."""
    keep: float = 0.0
    """The margin that must be left, if so much can be had."""
    share: float = 0.0
    """Of what can be had above `keep`, the part that must be left too."""

    def floor(self, best: float) -> float:
        return min(best, self.keep + self.share * (best - self.keep))

    def criterion(self, study: Study) -> tuple[str, Criterion]:
        """With its label: the criterion whose margin rises as the response improves."""
        for label, criterion in criteria_of(study).items():
            if self.response == f"margin_{label}":
                return label, criterion
        return f"objective {self.response}", _Response(check=self.response, maximise=self.maximise)


class _Response(Criterion):
    """A reading against a limit of zero, so that its margin is the reading or its negative."""

    maximise: bool

    def findings(self, batch: Batch, model: Model) -> Iterator[Finding]:
        # The largest offset has corners, which its affine parts do not.
        by_parts = self.check == _SIZE and not self.maximise
        terms = (
            _offsets_mm(batch)
            if by_parts
            else (response_of(cast(Batch[Study], batch), model, self.check),)
        )
        yield Finding(self.check, None, terms, "min" if self.maximise else "max", 0.0, "", "")


def _offsets_mm(batch: Batch) -> tuple[Array, ...]:
    seats = line_of(batch).seats.values()
    return columns(s.offset / MM for s in seats), columns(s.side_offset / MM for s in seats)
