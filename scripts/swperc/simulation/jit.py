"""How kernels are compiled: once per version of the source, and by one process at a time."""

import atexit
import os
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numba

from swperc.model.sources import SIMULATION, source_hash
from swperc.storage.locks import lock


def _cache_folder() -> Path:
    # Numba notices edits only in a kernel's own file, and ignores the bounds-check flag.
    name = source_hash(*SIMULATION) + ("-checked" if os.environ.get("NUMBA_BOUNDSCHECK") else "")
    user_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache / "swperc").absolute() / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="swperc-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


_CACHE = _cache_folder()
_thread = threading.local()
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_njit: Any = partial(numba.njit, **_OPTIONS)


@contextmanager
def _compiler_turn() -> Iterator[None]:
    """Jobs that start together take turns, so all but the first find the kernel cached."""
    with ExitStack() as turn:
        if not getattr(_thread, "compiling", False):  # a kernel compiles those that it calls
            with suppress(OSError):
                turn.enter_context(lock(_CACHE / "lock", wait=True))
            _thread.compiling = True
            turn.callback(setattr, _thread, "compiling", False)
        yield


def kernel(function: Callable[..., Any]) -> Any:
    """Compile and cache a loop. No fastmath: every CPU must give the same bytes."""
    settings: Any = numba.config
    others_cache, settings.CACHE_DIR = settings.CACHE_DIR, str(_CACHE)
    try:
        compiled = _njit(function, cache=True)
    finally:
        settings.CACHE_DIR = others_cache
    compiled.compile = _compiler_turn()(compiled.compile)
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    """A step that only kernels call. LLVM copies it into them, so it needs no cache."""
    return _njit(function, forceinline=True, no_cpython_wrapper=True)
