"""One design, the fields that are varied about it, and the scoring of the variations."""

from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

import numpy as np

from shaftline.core.errors import InputError
from shaftline.core.results.assessment import needs_higher_model
from shaftline.core.sections.paths import locate
from shaftline.core.sections.sensitivity import Factor, Sensitivity
from shaftline.core.sections.tolerances import value_in_force
from shaftline.core.study import Study
from shaftline.optim.batches import design_count
from shaftline.optim.mapping import Mapper
from shaftline.optim.scoring import score
from shaftline.optim.space import (
    Axis,
    Design,
    Space,
    Table,
    axis_of,
    is_empty,
    space_of,
    with_design,
)
from shaftline.optim.sweep import joined

_CHUNK = 8192
_COUPLED_CHUNK = 64
"""Each design starts from the nearest before it in its chunk, whichever worker has that."""


@dataclass(frozen=True)
class Experiment:
    study: Study
    settings: Sensitivity
    space: Space
    centre: Design
    """Each varied field in the design that is studied, where it has a value of the axis's kind."""
    mapper: Mapper

    @property
    def responses(self) -> list[str]:
        return list(dict.fromkeys(self.settings.responses))

    def scores(self, variations: list[Table]) -> list[Table]:
        """For each table, with its columns in place of the centre's values."""
        coupled = self.settings.model != "linear" or needs_higher_model(self.study)
        size = _COUPLED_CHUNK if coupled else _CHUNK
        chunks = [_split(self._designs(varied), size) for varied in variations]
        work = partial(_scores, self.study, self.settings)
        parts = iter(self.mapper(work, list(chain.from_iterable(chunks))))
        return [joined(list(islice(parts, len(own)))) for own in chunks]

    def notes(self, varied: Table, found: Table) -> list[str | None]:
        """For each design, why its figures are missing, in doubt, or not what its row suggests."""
        dependent = [path for path in varied if self.space.axes[path].when]
        applied = self._designs(varied)

        def note(row: int) -> str | None:
            unused = (
                f"{p} does not apply to this choice" for p in dependent if is_empty(applied[p][row])
            )
            return found["error"][row] or found["warning"][row] or next(unused, None)

        return [note(row) for row in range(design_count(varied))]

    def _designs(self, varied: Table) -> Table:
        count = design_count(varied)
        held = {path: np.repeat(c, count) for path, c in self.space.table([self.centre]).items()}
        return self.space.applying(held | varied)


def experiment_of(study: Study, winner: Design, mapper: Mapper) -> Experiment:
    settings = study.sensitivity or Sensitivity()
    about = with_design(study, winner) if settings.about == "winner" else study
    if settings.variables:
        base = about
        space = Space({path: _axis(about, path, f) for path, f in settings.variables.items()})
    else:
        # A variable that does not apply to a choice falls back on the value given, as in a sweep.
        base, space = study, space_of(study)
    if not space.axes:
        raise InputError("sensitivity: nothing varies; add `variables` there or to the study")
    values = {path: value_in_force(about, locate(about, path)) for path in space.axes}
    centre = {
        path: axis.plain(v) for path, axis in space.axes.items() if axis.fits(v := values[path])
    }
    return Experiment(base, settings, space, centre, mapper)


def _axis(about: Study, path: str, factor: Factor) -> Axis:
    if factor.plus_minus is None:
        return axis_of(about, path, factor)
    middle = value_in_force(about, locate(about, path))
    if not isinstance(middle, int | float):
        raise InputError(f"sensitivity: {path} has no number to vary about; give its min and max")
    return Axis(path, "float", middle - factor.plus_minus, middle + factor.plus_minus)


def _scores(study: Study, settings: Sensitivity, designs: Table) -> Table:
    found = score(study, designs, model=settings.model, responses=settings.responses)
    kept = ("feasible", "margin", "error", "warning", *settings.responses)
    return {name: found[name] for name in kept}


def _split(designs: Table, size: int) -> list[Table]:
    starts = range(0, design_count(designs), size)
    return [{path: column[at : at + size] for path, column in designs.items()} for at in starts]
