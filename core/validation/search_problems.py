"""What can be wrong in `variables`, `objectives`, `sweep` and `sensitivity`."""

from collections.abc import Iterator, Mapping

import numpy as np

from shaftline.core.batch import Batch
from shaftline.core.errors import InputError, Keys, Problem, SolveError
from shaftline.core.results.assessment import criteria_of, needs_higher_model
from shaftline.core.results.responses import response_of
from shaftline.core.sections.fields import unknown, unknown_names
from shaftline.core.sections.paths import Slot, locate, replaced
from shaftline.core.sections.search import Range, Value, Variable
from shaftline.core.sections.sensitivity import Factor, Sensitivity
from shaftline.core.sections.tolerances import value_in_force
from shaftline.core.study import Study
from shaftline.core.validation.design_problems import design_problems
from shaftline.core.validation.path_problems import path_fault

_SETTINGS = frozenset(
    {
        "format",
        "name",
        "variables",
        "objectives",
        "sweep",
        "search",
        "sensitivity",
        "robustness",
        "model",
    }
)
_MOST_STEPS = 10**9
_MOST_MAPPED = 2_000_000
_MOST_SOLVED_SINGLY = 100_000


def problems(study: Study) -> Iterator[Problem]:
    yield from _ranges(study, study.variables, ("variables",))
    for path, variable in study.variables.items():
        yield from (problem.under("variables", path) for problem in _when(study, variable))
        if variable.choices is not None and variable.points is not None:
            yield Problem(("variables", path, "points"), "a grid takes every choice; leave it out")
    yield from _objectives(study)
    if study.sensitivity is not None:
        yield from (p.under("sensitivity") for p in _sensitivity(study, study.sensitivity))
    yield from _responses(study)


def _ranges(study: Study, ranges: Mapping[str, Range], keys: Keys) -> Iterator[Problem]:
    for path, given in ranges.items():
        yield from (problem.under(*keys, path) for problem in _range(study, path, given))


def _range(study: Study, path: str, given: Range) -> Iterator[Problem]:
    try:
        slot = locate(study, path)
    except InputError as error:
        yield Problem((), str(error))
        return
    labels = slot.keys[0] == "criteria" and slot.keys[-1] in ("check", "name")
    bounded = any(number is not None for number in (given.min, given.max, given.step))
    if slot.keys[0] in _SETTINGS or labels:
        yield Problem((), f"'{path}' is not part of the design; choose a field that is")
    elif fault := path_fault(study, slot):
        yield Problem((), fault)
    elif isinstance(given, Factor) and given.plus_minus is not None:
        if bounded or given.choices is not None:
            yield Problem(("plus_minus",), "give it alone, without min, max, step or choices")
        elif not slot.continuous:
            yield Problem(("plus_minus",), "this field is not a real number; give its range")
        elif path not in study.variables and value_in_force(study, slot) is None:
            yield Problem(("plus_minus",), "the study gives this field no value; give min and max")
    elif given.choices is not None and not bounded:
        yield from _choices(study, slot, given.choices)
    elif given.choices is None and given.min is not None and given.max is not None:
        yield from _bounds(slot, given.min, given.max, given.step)
    else:
        yield Problem((), "give either both min and max (with an optional step), or choices")


def _bounds(slot: Slot, least: float, most: float, step: float | None) -> Iterator[Problem]:
    for key, bound in (("min", least), ("max", most)):
        try:
            parsed = slot.parse(bound)
        except InputError as error:
            yield Problem((key,), str(error))
            continue
        if isinstance(parsed, str | bool):
            yield Problem((), "this field is not a number; give choices in place of min and max")
            return
    if least > most:
        yield Problem(("min",), f"min ({least:g}) is above max ({most:g}); swap them")
    elif step is not None and not (slot.continuous or step.is_integer()):
        yield Problem(("step",), "this field is a whole number; give a whole step")
    elif step is not None and least < most and step > (most - least) * (1 + 1e-9):
        yield Problem(("step",), f"it is more than max - min ({most - least:g}); make it smaller")
    elif step is not None and most - least > step * _MOST_STEPS:
        yield Problem(("step",), "it is too fine to matter; leave it out")


def _choices(study: Study, slot: Slot, choices: list[Value]) -> Iterator[Problem]:
    seen = set()
    for index, choice in enumerate(choices):
        try:
            value = slot.parse(choice)
        except InputError as error:
            yield Problem(("choices", index), str(error))
            continue
        if value in seen:
            yield Problem(("choices", index), f"'{choice}' is listed twice; remove one")
        elif isinstance(value, str) and value != slot.value:
            # Only a fault in the name itself: any other may go away as other variables change.
            for problem in design_problems(replaced(study, {slot.path: value})):
                if problem.keys == slot.keys and f"'{value}'" in problem.message:
                    yield Problem(("choices", index), problem.message)
        seen.add(value)


def _when(study: Study, variable: Variable) -> Iterator[Problem]:
    controls = {p: v.choices for p, v in study.variables.items() if v.choices and not v.when}
    for path, values in variable.applies_to.items():
        keys = ("when", path)
        if path not in study.variables:
            yield Problem(keys, unknown("variable", path, study.variables))
        elif path not in controls:
            yield Problem(keys, "name a variable that has `choices` and no `when` of its own")
        elif not values:
            yield Problem(keys, "list at least one of its choices")
        else:
            for value in (value for value in values if value not in controls[path]):
                yield Problem(keys, unknown("choice", str(value), map(str, controls[path])))


def _objectives(study: Study) -> Iterator[Problem]:
    names = [objective.response for objective in study.objectives]
    for index, name in enumerate(names):
        if name in names[:index]:
            yield Problem(("objectives", index), f"'{name}' is listed twice; remove one")
        elif name in study.variables and study.variables[name].when:
            message = f"'{name}' has a `when`, so some designs lack it; choose another objective"
            yield Problem(("objectives", index), message)


def _sensitivity(study: Study, section: Sensitivity) -> Iterator[Problem]:
    yield from _ranges(study, section.variables, ("variables",))
    varied = section.variables or study.variables
    if not varied:
        yield Problem((), "nothing varies; add `variables` here or to the study")
    for index, pair in enumerate(section.maps or ()):
        yield from unknown_names(("maps", index), "variable", pair, varied)
        if pair[0] == pair[1]:
            yield Problem(("maps", index), "name two different variables")
    if section.samples and (section.samples < 16 or section.samples.bit_count() > 1):
        nearest = max(16, 2 ** round(float(np.log2(section.samples))))
        yield Problem(("samples",), f"give 0, or a power of two from 16 up, such as {nearest}")
    yield from _size(study, section, len(varied))


def _size(study: Study, section: Sensitivity, variables: int) -> Iterator[Problem]:
    maps = int(variables > 1) if section.maps is None else len(section.maps)
    mapped = maps * section.points**2
    if (cells := mapped * len(section.responses)) > _MOST_MAPPED:
        message = f"the maps would have {cells:,} cells, and may have {_MOST_MAPPED:,}"
        yield Problem((), f"{message}; lower `points`")
    designs = mapped + variables * section.points + (variables + 2) * section.samples
    if designs > _MOST_SOLVED_SINGLY and (section.model != "linear" or needs_higher_model(study)):
        message = f"a higher model would solve {designs:,} designs, one at a time"
        yield Problem(
            (), f"{message}; lower `samples` or `points`, to {_MOST_SOLVED_SINGLY:,} in all"
        )


def _responses(study: Study) -> Iterator[Problem]:
    asked: dict[Keys, str] = {
        ("objectives", index): each.response for index, each in enumerate(study.objectives)
    }
    for key, section in (("sweep", study.sweep), ("sensitivity", study.sensitivity)):
        names = [] if section is None else section.responses
        asked |= {(key, "responses", index): name for index, name in enumerate(names)}
    of_criteria = [
        f"{kind}_{label}" for kind in ("margin", "value") for label in criteria_of(study)
    ]
    batch = Batch(study, 1)
    for keys, name in asked.items():
        if name == "margin" or name in of_criteria:
            continue
        if name.startswith(("margin_", "value_")):
            yield Problem(keys, unknown("response", name, of_criteria))
        elif _of_higher_model(study, keys) or design_problems(study):
            continue
        elif fault := _unreadable(batch, name):
            yield Problem(keys, fault)


def _of_higher_model(study: Study, keys: Keys) -> bool:
    """Such a response takes too long to look for here; the analysis reports it if unknown."""
    section = study.sensitivity
    return keys[0] == "sensitivity" and section is not None and section.model != "linear"


def _unreadable(batch: Batch[Study], name: str) -> str | None:
    """Which responses there are depends on the study, so the given design is asked for it."""
    variable = batch.study.variables.get(name)
    if variable is not None and not any(isinstance(c, str) for c in variable.choices or ()):
        return None
    try:
        with np.errstate(all="ignore"):
            response_of(batch, "linear", name)
    except InputError as error:
        return str(error)
    except (SolveError, np.linalg.LinAlgError):
        return None
    return None
