"""Array types, and the decorator for compiled loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_NEWEST_NUMBA_TRIED = (0, 68)


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """numba loads its whole compiler to read a cached kernel, which costs half a second."""

    def load_overload(self, sig: object, target_context: object) -> object:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def _compiled(function: _Function, **options: Any) -> _Function:
    compiled: Any = numba.njit(cache=True, error_model="numpy", **options)(function)
    if numba.version_info.short <= _NEWEST_NUMBA_TRIED:  # this leans on its private names
        compiled._cache = _QuickCache(function)
    return cast("_Function", compiled)


def kernel(function: _Function) -> _Function:
    """Compile on first use, and keep the result on disk."""
    return _compiled(function)


def vector_kernel(function: _Function) -> _Function:
    """As `kernel`, but sums may be reordered so that they vectorise."""
    return _compiled(function, fastmath={"reassoc", "contract", "nsz"})


def no_values() -> Floats:
    """Return the empty array that stands for "not given" in an event."""
    return np.empty(0, np.float32)
