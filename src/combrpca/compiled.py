"""numba's compiler, with a cache wherever one can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def jit(**options: Any) -> Callable[[Function], Function]:
    """A decorator like `numba.njit(cache=True, **options)` that works on a read-only install."""

    def compile_on_first_call(function: Function) -> Function:
        try:
            return cast(Function, numba.njit(cache=True, **options)(function))
        except RuntimeError:  # Neither the package's folder nor the home can be written.
            return cast(Function, numba.njit(**options)(function))

    return compile_on_first_call
