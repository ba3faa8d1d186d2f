"""Array types, and the decorator for compiled loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use, and keep the result on disk."""
    return cast("_Function", numba.njit(cache=True, error_model="numpy")(function))


def vector_kernel(function: _Function) -> _Function:
    """As `kernel`, but sums may be reordered so that they vectorise."""
    options = {"reassoc", "contract", "nsz"}
    return cast(
        "_Function", numba.njit(cache=True, error_model="numpy", fastmath=options)(function)
    )


def no_values() -> Floats:
    """Return the empty array that stands for "not given" in an event."""
    return np.empty(0, np.float32)
