"""Fingerprints of the source code, so that nothing made by other code is mistaken for current."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]

# Everything that decides the values in a batch of runs.
SIMULATION = ("model/point.py", "simulation")


@cache
def source_hash(*parts: str) -> str:
    """A short hash of the package's files and folders named in ``parts``, or of all of it."""
    digest = hashlib.sha256()
    for root in [PACKAGE / part for part in parts] or [PACKAGE]:
        for path in [root] if root.is_file() else sorted(root.rglob("*")):
            if path.suffix in {".py", ".mplstyle"} and "_workflow" not in path.parts:
                digest.update(path.relative_to(PACKAGE).as_posix().encode())
                digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
