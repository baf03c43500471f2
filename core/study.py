"""A whole study: a shaft line, a foundation, or both."""

from shaftline.core.criteria.kinds import AnyCriterion
from shaftline.core.sections.base import BaseStudy
from shaftline.core.sections.document import Document
from shaftline.core.sections.fields import Model
from shaftline.core.sections.search import Objective, Search, Sweep, Variable
from shaftline.core.sections.sensitivity import Sensitivity
from shaftline.core.sections.service import Service
from shaftline.core.sections.tolerances import Robustness, Tolerance


class Study(BaseStudy):
    """A checked study of a shaft line, a foundation, or both. Its attributes are the keys of the
    study file, and it cannot be changed in place."""

    document: Document | None = None
    """The text of the report's title block."""
    criteria: list[AnyCriterion] | None = None
    """Exactly these checks are applied. A default set is applied if the key is omitted."""

    variables: dict[str, Variable] = {}
    """The fields that a sweep or a search may change, each under its dotted path."""
    objectives: list[Objective] = []
    """What the search improves among the designs that pass. It raises the margin if none is
    given."""
    tolerances: dict[str, Tolerance] = {}
    """How far fields may be off as built or in service, each under its dotted path."""
    robustness: Robustness | None = None
    """How the search and the report use the tolerances."""
    sweep: Sweep | None = None
    """A sample of designs, which is scored before the search."""
    search: Search | None = None
    """The trials that improve on the sweep, and how the winner is picked."""
    sensitivity: Sensitivity | None = None
    """Curves, maps and Sobol indices of how the responses depend on the fields."""

    service: Service | None = None
    """The limits that `shaftline service` sets a log against."""
    columns: dict[str, str] = {}
    """For tables headed in words that Shaftline does not know: each header's text, and the key
    that it gives, or `note`. A unit in the header is converted; without one it is the key's."""


def is_robust(study: Study) -> bool:
    """Whether designs are judged by their worst case over the tolerances."""
    return bool(study.tolerances) and (study.robustness or Robustness()).optimise == "worst_case"


def for_run(study: Study) -> Study:
    """As `shaftline run` takes it: judged by the film model, unless it names another."""
    return study if study.model else study.model_copy(update={"model": "film"})


def sweep_model(study: Study) -> Model:
    return (study.sweep or Sweep()).model or "linear"


def screens(study: Study) -> bool:
    """Whether a linear sweep only screens designs for a higher model."""
    return study.shaft is not None and sweep_model(study) == "linear" != study.deciding_model()
