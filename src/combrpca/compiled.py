"""numba's compiler, also where neither the package's folder nor the home can be written."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def jit(**options: Any) -> Callable[[Function], Function]:
    """A decorator like `numba.njit(cache=True, **options)`."""
    decorate = numba.njit(cache=True, **options)
    return lambda function: _with_some_cache(decorate, function)


def import_compiled(name: str) -> Any:
    """Import a library that asks numba for a cache as it loads, as galois does."""
    return _with_some_cache(import_module, name)


def _with_some_cache(action: Callable[[Any], Any], argument: Any) -> Any:
    try:
        return action(argument)
    except RuntimeError as error:
        if "cannot cache" not in str(error):
            raise
    # A folder of this run alone: a shared one could hold another user's code. Workers inherit it.
    folder = os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp(prefix="combrpca-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    numba.config.reload_config()
    return action(argument)
