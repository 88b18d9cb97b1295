"""The record of a run: what was asked for, which code answered, and what came out."""

import json
import platform
import subprocess
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from swperc import __version__
from swperc.model.limits import InputError
from swperc.model.sources import PACKAGE, SIMULATION, source_hash
from swperc.storage.files import (
    FORMAT_VERSION,
    NewerFormatError,
    checksum,
    read_versioned,
    write_whole,
)

RECORDS = {"paper": "provenance.json", "supplement": "supplement_provenance.json"}

_LIBRARIES = ("llvmlite", "matplotlib", "numba", "numpy", "pandas", "scipy", "snakemake", "sympy")


@cache
def library_versions() -> dict[str, str]:
    return {name: metadata.version(name) for name in _LIBRARIES}


def write_record(path: Path, settings: Mapping[str, Any], outputs: Iterable[Path]) -> None:
    record = {
        "format_version": FORMAT_VERSION,
        "config": settings,
        "versions": {"swperc": __version__, "python": platform.python_version()}
        | library_versions(),
        "source_hash": source_hash(),
        "simulation_hash": source_hash(*SIMULATION),
        **_revision(),
        "sha256": {
            output.relative_to(path.parent).as_posix(): checksum(output.read_bytes())
            for output in sorted(outputs)
        },
    }
    write_whole(path, json.dumps(record, indent=1) + "\n")


def refuse_newer_results(folder: Path) -> None:
    """Stop before this release overwrites the tables of a later one."""
    for name in RECORDS.values():
        try:
            read_versioned(folder / name)
        except NewerFormatError:
            raise
        except InputError:
            continue  # no record yet, or a damaged one


def _revision() -> dict[str, Any]:
    """The commit of the checkout or of the git install; None for a wheel or an archive."""
    checkout = PACKAGE.parents[1]

    def git(*arguments: str) -> str:
        command = ["git", "-C", str(checkout), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    with suppress(OSError, subprocess.CalledProcessError, metadata.PackageNotFoundError, KeyError):
        if (checkout / ".git").exists():
            changes = git("status", "--porcelain", "--", "scripts", "workflow", "Snakefile")
            return {"commit": git("rev-parse", "HEAD"), "uncommitted_changes": bool(changes)}
        origin = json.loads(metadata.distribution("swperc").read_text("direct_url.json") or "{}")
        return {"commit": origin["vcs_info"]["commit_id"], "uncommitted_changes": False}
    return {"commit": None, "uncommitted_changes": None}
