"""Numba's compiler for the films' inner loops, with a cache wherever one can be written.

A kernel is cached until its own file changes, so it may use no kernel or constant of another file.
Each is called with one set of types only: contiguous arrays, and floats where it takes floats.
"""

import os
import stat
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., object])

_CONFIG: Any = numba.config
# Sums may be reordered, but infinities and NaN keep their meaning: they tell of a failed solve.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz"},
    "no_cfunc_wrapper": True,
}


def kernel(function: _Function) -> _Function:
    """Compiled when first called. The cache lies beside the source, or else in the user's cache
    folder, or else among the temporary files. Failing all these, each process compiles anew."""
    with suppress(RuntimeError):
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    usual = _CONFIG.CACHE_DIR
    try:
        _CONFIG.CACHE_DIR = str(_private_temporary_folder())
        return cast(_Function, numba.njit(cache=True, **_OPTIONS)(function))
    except (OSError, RuntimeError):
        return cast(_Function, numba.njit(**_OPTIONS)(function))
    finally:
        _CONFIG.CACHE_DIR = usual


def inlined(function: _Function) -> _Function:
    """For kernels alone to call."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(**options)(function))


def _private_temporary_folder() -> Path:
    """The cache holds code that is run, so nobody else may be able to write there."""
    if not hasattr(os, "getuid"):
        return Path(tempfile.gettempdir(), "shaftline-kernels")
    folder = Path(tempfile.gettempdir(), f"shaftline-kernels-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is not private")
    return folder
