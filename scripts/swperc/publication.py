"""Copy a run into paper/published/, and check later runs against it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from swperc.analysis import verification
from swperc.analysis.verification import DIFFERENT, IDENTICAL, NOT_COMPARABLE, Outcome
from swperc.config import grid
from swperc.storage.files import checksum, read_versioned, write_whole
from swperc.storage.provenance import RECORDS
from swperc.storage.tables import read_table
from swperc.tables.typesetting import typeset

Record = dict[str, Any]

# The datasets behind each table that is not a dataset itself.
_SOURCES = {
    "claims": list(grid.PAPER_DATASETS),
    "supplement_claims": list(grid.DATASETS),
    "extrapolated": ["finite_size"],
    "bond_formula": [],
}


def publish(results: Path, published: Path) -> None:
    """Copy the records, the tables, the PNG figures and the manuscript."""
    names = [*RECORDS.values(), "manuscript.pdf"]
    for record in RECORDS.values():
        names += [n for n in read_versioned(results / record)["sha256"] if not n.endswith(".pdf")]
    for name in names:
        write_whole(published / name, (results / name).read_bytes())


def verify(record_path: Path, published: Path) -> Iterator[tuple[str, Outcome]]:
    """The outcome for each table that the published twin of a run's record lists."""
    ours, theirs = read_versioned(record_path), read_versioned(published / record_path.name)
    same_numbers = _random_numbers(ours) == _random_numbers(theirs)
    outcomes: dict[str, Outcome] = {}
    for name in sorted(name for name in theirs["sha256"] if name.startswith("tables/")):
        our_file, their_file = record_path.parent / name, published / name
        if difference := _config_difference(our_file.stem, ours["config"], theirs["config"]):
            outcome = Outcome(NOT_COMPARABLE, f"the config differs: {difference}")
        elif not their_file.exists() or checksum(their_file.read_bytes()) != theirs["sha256"][name]:
            outcome = Outcome(DIFFERENT, "the published copy fails its own checksum")
        elif not our_file.exists():
            outcome = Outcome(DIFFERENT, "this run has no such table")
        elif name.endswith(".csv"):
            outcome = verification.compare_tables(our_file, their_file, same_numbers)
        else:
            outcome = _compare_tex(our_file, their_file, outcomes[our_file.stem])
        outcomes[our_file.stem] = outcome
        yield name, outcome


def _random_numbers(record: Record) -> tuple[int, str]:
    return record["config"]["seed"], record["simulation_hash"]


def _config_difference(table: str, ours: Record, theirs: Record) -> str:
    """The seed and runs_per_job do not count: a table must not depend on them beyond noise."""
    for dataset in _SOURCES.get(table, [table]):
        for key in ("sites", "runs"):
            if ours[key] != theirs[key]:
                return f"{key} is {ours[key]}, not {theirs[key]}"
        grids = [
            [(sample.point, sample.runs) for sample in grid.samples(config | {"seed": 0}, dataset)]
            for config in (ours, theirs)
        ]
        if grids[0] != grids[1]:
            return f"the points of {dataset}"
    return ""


def _compare_tex(ours: Path, theirs: Path, source: Outcome) -> Outcome:
    """A typeset table is as good as its CSV file, provided that it shows that file."""
    if ours.read_bytes() == theirs.read_bytes():
        return Outcome(IDENTICAL)
    if source.verdict == DIFFERENT:
        return Outcome(DIFFERENT, "its CSV file differs")
    if ours.read_bytes() != typeset(ours.stem, read_table(ours.with_suffix(".csv"))).encode():
        return Outcome(DIFFERENT, "it does not show the numbers of its CSV file")
    return Outcome(verification.WITHIN_ERRORS, "it shows its CSV file, which passes")
