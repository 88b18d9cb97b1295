"""Tidy up after a run that was killed, so that the same command simply resumes.

Snakemake's own remedy, --unlock and then --rerun-incomplete, works too. It needs the user to
know that no other run is alive, and it recomputes batches that were in fact complete.
"""

import base64
import shutil
import socket
from contextlib import suppress
from pathlib import Path
from typing import IO

from swperc.storage.batch import RUNS_FOLDER
from swperc.storage.files import write_whole
from swperc.storage.locks import LockHeldError, lock

_STATE = Path(".snakemake")
_held: list[IO[str]] = []


def resume_if_abandoned() -> None:
    """Call from the main Snakemake process, in its working directory."""
    alive, host_file = _STATE / "swperc-alive", _STATE / "swperc-host"
    with suppress(OSError):  # without file locks we cannot tell, and leave it to Snakemake
        with suppress(LockHeldError), lock(alive, wait=False):
            host = socket.gethostname()
            # Some network file systems hide one machine's locks from another.
            if not any(_STATE.glob("locks/*")) or host_file.read_text() == host:
                _discard_unfinished()
                write_whole(host_file, host)
        _held.append(lock(alive, wait=True, shared=True))


def _discard_unfinished() -> None:
    markers = _STATE / "incomplete"
    for marker in [path for path in markers.rglob("*") if path.is_file()]:
        # A marker is named after its output in base64; long names are split over @folders.
        name = "".join(part.lstrip("@") for part in marker.relative_to(markers).parts)
        with suppress(ValueError):
            output = base64.urlsafe_b64decode(name).decode()
            # A batch that exists is whole. Any other output may lack its record of parameters.
            if output.startswith("results/") and not output.startswith(RUNS_FOLDER):
                Path(output).unlink(missing_ok=True)
        marker.unlink()
    shutil.rmtree(_STATE / "locks", ignore_errors=True)
