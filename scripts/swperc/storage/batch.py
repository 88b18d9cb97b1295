"""A batch: consecutive runs of one point, stored as one checksummed JSON file."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from swperc.model.limits import InputError
from swperc.model.point import Point
from swperc.model.sources import SIMULATION, source_hash
from swperc.storage.files import FORMAT_VERSION, checksum, read_versioned, write_whole

RUNS_FOLDER = "results/runs"


@dataclass(frozen=True)
class Batch:
    """Its path names all that its values depend on, so a file that exists is never stale."""

    kind: str
    point: Point
    start: int
    stop: int
    code: str = field(default_factory=lambda: source_hash(*SIMULATION))

    @property
    def runs(self) -> range:
        return range(self.start, self.stop)

    @property
    def path(self) -> str:
        folder = f"{RUNS_FOLDER}/{self.code}/{self.kind}/{self.point.name}"
        return f"{folder}/{self.start}-{self.stop - 1}.json"

    @classmethod
    def from_path(cls, path: str) -> "Batch":
        code, kind, point, runs = PurePath(path.removesuffix(".json")).parts[-4:]
        first, last = map(int, runs.split("-"))
        return cls(kind, Point.from_name(point), first, last + 1, code)

    def header(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "point": self.point.parameters(),
            "first_run": self.start,
            "runs": len(self.runs),
            "code": self.code,
        }


def _canonical(document: dict[str, Any]) -> bytes:
    return json.dumps(document, sort_keys=True, separators=(",", ":")).encode()


def write_batch(batch: Batch, values: Iterable[Any]) -> None:
    plain = [None if isinstance(value, float) and math.isnan(value) else value for value in values]
    document = {"format_version": FORMAT_VERSION, **batch.header(), "values": plain}
    write_whole(
        batch.path, _canonical(document | {"sha256": checksum(_canonical(document))}) + b"\n"
    )


def read_batch(path: str | Path) -> dict[str, Any]:
    """Open a file from ``results/runs``, written by this release or an earlier one.

    Returns
    -------
    dict
        ``kind``, ``point`` (the parameters), ``first_run``, ``runs``, and ``values`` with one
        item for each run; also ``format_version`` and ``code``, the hash of the kernels' source.

    Raises
    ------
    ValueError
        If the file is damaged or altered, or comes from a later release.
    """
    document = read_versioned(Path(path))
    if document.pop("sha256", None) != checksum(_canonical(document)):
        raise InputError(f"{path} has been altered: its checksum does not match")
    return document


def read_values(path: str) -> list[Any]:
    """The values of a batch, provided that it is the one that its path names."""
    document = read_batch(path)
    if any(document.get(key) != value for key, value in Batch.from_path(path).header().items()):
        raise InputError(f"{path} holds other runs than its name says: it was copied or moved")
    return list(document["values"])
