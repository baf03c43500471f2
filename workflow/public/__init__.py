"""Design a ship's propulsion shaft line. The names here are the public API; see docs/python.md.

Everything under `shaftline.core`, `shaftline.optim` and `shaftline.workflow` is private.
"""
# ruff: noqa: F405

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shaftline.core.errors import InputError, InputWarning, ShaftlineError, SolveError

if TYPE_CHECKING:
    from shaftline.workflow.api import *  # noqa: F403

__all__ = [
    "InputError",
    "InputWarning",
    "Optimum",
    "ServiceReview",
    "ShaftlineError",
    "Solution",
    "SolveError",
    "Study",
    "WearAllowance",
    "WhirlingAnalysis",
    "boring",
    "change",
    "gapsag",
    "gauges",
    "jack",
    "load_study",
    "make_study",
    "optimise",
    "reverse",
    "save_study",
    "score",
    "sensitivity",
    "service",
    "solve",
    "sweep",
    "whirl",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        # On first use, since every command passes through this module and few need pandas.
        if name in __all__:
            return getattr(import_module("shaftline.workflow.api"), name)
        raise AttributeError(f"module 'shaftline' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
