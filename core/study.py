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
    document: Document | None = None
    criteria: list[AnyCriterion] | None = None
    """Exactly the checks applied; a default set if omitted."""

    variables: dict[str, Variable] = {}
    """By dotted path into this study."""
    objectives: list[Objective] = []
    tolerances: dict[str, Tolerance] = {}
    """By dotted path into this study."""
    robustness: Robustness | None = None
    sweep: Sweep | None = None
    search: Search | None = None
    sensitivity: Sensitivity | None = None

    service: Service | None = None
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
    return sweep_model(study) == "linear" != study.deciding_model()
