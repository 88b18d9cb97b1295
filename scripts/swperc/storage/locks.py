"""File locks that the operating system releases when their holder dies, however it dies."""

import sys
from pathlib import Path
from typing import IO

if sys.platform != "win32":
    import fcntl


class LockHeldError(Exception):
    """Another process holds the lock."""


def lock(path: Path, *, wait: bool, shared: bool = False) -> IO[str]:
    """Lock ``path`` until the returned file is closed.

    Raises OSError where the file system has no locks.
    """
    if sys.platform == "win32":
        raise OSError("file locks are not supported on Windows")
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("a+")
    try:
        kind = fcntl.LOCK_SH if shared else fcntl.LOCK_EX
        fcntl.flock(file, kind | (0 if wait else fcntl.LOCK_NB))
    except OSError as error:
        file.close()
        if isinstance(error, BlockingIOError):
            raise LockHeldError(path) from None
        raise
    return file
