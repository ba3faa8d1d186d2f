"""Decorators that compile hot loops with numba."""

import functools
import logging
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])
_NEWEST_NUMBA_TRIED = (0, 68)


@functools.cache
def _warn_of_slow_starts() -> None:
    logging.getLogger(__package__).warning(
        "compiled code cannot be kept, so each start is slow; "
        "set NUMBA_CACHE_DIR to a folder of your own that has room"
    )


def _cache_class() -> Any:
    """Return a cache that never stops the program, and spares loading the compiler (0.5 s).

    With nowhere to write, it reads what was compiled before the install was made read-only. It
    never falls back on a shared temporary folder, where another user could plant code.

    It leans on numba's private names. On a newer numba, or if they are gone, this returns None
    and numba's own cache is used.
    """
    if numba.version_info.short > _NEWEST_NUMBA_TRIED:
        return None
    try:
        from numba.core.caching import FunctionCache
        from numba.core.runtime import rtsys

        storage: Any = FunctionCache._impl_class
        in_tree: Any = next(each for each in storage._locator_classes if "InTree" in each.__name__)
    except (ImportError, AttributeError, StopIteration):
        return None

    class ReadOnlyLocator(in_tree):  # type: ignore[misc]
        def ensure_cache_path(self) -> None:
            pass

    class Storage(storage):  # type: ignore[misc]
        _locator_classes = (*storage._locator_classes, ReadOnlyLocator)

    class Cache(FunctionCache):  # type: ignore[misc]
        _impl_class = Storage

        def load_overload(self, sig: object, target_context: object) -> object:
            rtsys.initialize(target_context)
            try:
                return self._load_overload(sig, target_context)
            except (OSError, EOFError, pickle.UnpicklingError):  # as after a power cut
                with suppress(OSError):
                    self.flush()
                return None

        def save_overload(self, sig: object, data: object) -> None:
            try:
                super().save_overload(sig, data)
            except (OSError, EOFError, pickle.UnpicklingError):
                _warn_of_slow_starts()

    return Cache


_CACHE = _cache_class()


def _compiled(function: _Function, **options: Any) -> _Function:
    compiled: Any = numba.njit(error_model="numpy", **options)(function)
    try:
        if _CACHE:
            compiled._cache = _CACHE(function)
        else:
            compiled.enable_caching()
    except RuntimeError:  # numba has found no folder
        _warn_of_slow_starts()
    return cast("_Function", compiled)


def kernel(function: _Function) -> _Function:
    """Compile on first use, and keep the result on disk."""
    return _compiled(function)


def ordered_kernel(function: _Function) -> _Function:
    """As `kernel`, but a product and a sum may be one instruction. Sums keep their order."""
    return _compiled(function, fastmath={"contract"})


def vector_kernel(function: _Function) -> _Function:
    """As `kernel`, but sums may be reordered so that they vectorise."""
    return _compiled(function, fastmath={"reassoc", "contract", "nsz"})
