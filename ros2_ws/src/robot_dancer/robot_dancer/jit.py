"""Decorators that compile hot loops with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])
_NEWEST_NUMBA_TRIED = (0, 68)


def _quick_cache_class() -> Any:
    """Return a cache that reads a kernel without loading the compiler, which costs 0.5 s.

    It leans on numba's private names. On a newer numba, or if they are gone, this returns None
    and numba's own cache is used.
    """
    if numba.version_info.short > _NEWEST_NUMBA_TRIED:
        return None
    try:
        from numba.core.caching import FunctionCache
        from numba.core.runtime import rtsys
    except ImportError:
        return None

    class QuickCache(FunctionCache):  # type: ignore[misc]
        def load_overload(self, sig: object, target_context: object) -> object:
            rtsys.initialize(target_context)
            with self._guard_against_spurious_io_errors():
                return self._load_overload(sig, target_context)

    return QuickCache


_QUICK_CACHE = _quick_cache_class()


def _compiled(function: _Function, **options: Any) -> _Function:
    compiled: Any = numba.njit(cache=True, error_model="numpy", **options)(function)
    if _QUICK_CACHE:
        compiled._cache = _QUICK_CACHE(function)
    return cast("_Function", compiled)


def kernel(function: _Function) -> _Function:
    """Compile on first use, and keep the result on disk."""
    return _compiled(function)


def vector_kernel(function: _Function) -> _Function:
    """As `kernel`, but sums may be reordered so that they vectorise."""
    return _compiled(function, fastmath={"reassoc", "contract", "nsz"})
