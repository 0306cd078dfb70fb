"""This decorator marks the functions that numba compiles into the kernel."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}


def compiled(function: F) -> F:
    """Only the kernel can call the compiled function, which spares numba a wrapper for Python."""
    return cast(F, register_jitable(**OPTIONS)(function))
