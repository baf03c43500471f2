"""Which model a yard's sheet takes when neither the study nor the caller names one."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from shaftline.core.study import Study
from shaftline.core.yard.boring import lined_bearings
from shaftline.core.yard.models import USE_CONTACT

_Arguments = ParamSpec("_Arguments")
_Sheet = TypeVar("_Sheet")


def contact_where_points_are_off(
    sheet_of: Callable[_Arguments, _Sheet],
) -> Callable[_Arguments, _Sheet]:
    """Point supports, unless the contact model shows them to be off by more than the tolerance."""

    @wraps(sheet_of)
    def chosen(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Sheet:
        sheet = sheet_of(*arguments, **options)
        study: Any = arguments[0] if arguments else options["study"]
        off = [text for text in _warnings(sheet) if text.endswith(USE_CONTACT)]
        if not off or options.get("model") or study.model or not _same_line_in_both(study):
            return sheet
        options["model"] = "contact"
        reasons = [
            f"{text.removesuffix(USE_CONTACT)}; so the contact model is used" for text in off
        ]
        return _with_warnings(sheet_of(*arguments, **options), reasons)

    return chosen


def _same_line_in_both(study: Study) -> bool:
    """An offset of the bore is the shaft's height on point supports, but not in the contact model.
    The two then describe different lines, and only the user can say which was built."""
    lined = lined_bearings(study)
    return bool(lined) and all(study.bearings[name].offset_of == "shaft" for name in lined)


def _warnings(sheet: Any) -> list[str]:
    return list(getattr(sheet, "built", sheet).warnings)


def _with_warnings(sheet: _Sheet, first: list[str]) -> _Sheet:
    own: Any = sheet
    if hasattr(own, "built"):
        own = replace(own, built=_with_warnings(own.built, first))
    else:
        own = replace(own, warnings=[*first, *own.warnings])
    warned: _Sheet = own
    return warned
