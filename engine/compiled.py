"""The decorator for the few kernels that a profile showed must be compiled."""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

import numba

P = ParamSpec("P")
R = TypeVar("R")


def compiled(kernel: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, and keep the machine code for later processes where that is allowed."""
    try:
        return numba.njit(kernel, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:
        # Numba found no folder that it may write to.
        return numba.njit(kernel, nogil=True, error_model="numpy")
