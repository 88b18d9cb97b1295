"""Trim the start-up that every simulation job pays. Only for a process that does nothing else."""

import gc
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_CHECKED_NUMBA = "0.68."  # the short cut relies on Numba's internals; other releases go without


@contextmanager
def quick_imports() -> Iterator[None]:
    """Import the kernels inside this block."""
    sys.modules["scipy"] = None  # type: ignore[assignment]  # Numba would load it, for BLAS
    gc.disable()
    import numba
    from numba.core.caching import Cache

    if numba.__version__.startswith(_CHECKED_NUMBA):
        Cache.load_overload = _without_compiler(Cache.load_overload)  # type: ignore[method-assign]
    yield
    gc.freeze()
    gc.enable()


def _without_compiler(load: Callable[..., Any]) -> Callable[..., Any]:
    """Numba imports its whole compiler before it reads its cache, but needs only its runtime."""
    from numba.core.runtime import rtsys

    def load_quickly(cache: Any, signature: Any, context: Any) -> Any:
        context.refresh = lambda: rtsys.initialize(context)
        try:
            return load(cache, signature, context)
        finally:
            del context.refresh  # a kernel that is not cached gets the whole compiler

    return load_quickly
