"""Expand settings into datasets: the points behind each table, and the jobs behind each point."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from swperc.config.settings import Settings
from swperc.config.values import located
from swperc.model import limits
from swperc.model.point import Point
from swperc.storage.batch import Batch

MAX_JOBS = 200_000  # for one table
SWEEP_COST_RUNS = 5
SMALLEST_SUPPLEMENT_RING = 100

# For each table: the list in the config that it comes from, and what its runs measure.
PAPER_DATASETS = {
    "thresholds": ("thresholds", "thresholds"),
    "outbreaks": ("outbreaks", "outbreaks"),
}
SUPPLEMENT_DATASETS = {
    "supplement_thresholds": ("thresholds", "thresholds"),
    "supplement_outbreaks": ("outbreaks", "outbreaks"),
    "phase_diagram": ("phase_diagram", "thresholds"),
    "cluster_sizes": ("cluster_sizes", "clusters"),
    "local_clusters": ("local_clusters", "cluster_counts"),
    "finite_size": ("extrapolation", "thresholds"),
    "sweep_cost": ("sweep_cost", "operations"),
}
DATASETS = PAPER_DATASETS | SUPPLEMENT_DATASETS


@dataclass(frozen=True, order=True)
class Sample:
    """The runs of one point."""

    point: Point
    runs: int
    runs_per_job: int


def measurement(dataset: str) -> str:
    return DATASETS[dataset][1]


def combinations(settings: Settings, dataset: str) -> list[dict[str, Any]]:
    """The distinct combinations of a dataset's axes, without size or seed."""
    part = settings if dataset in PAPER_DATASETS else settings["supplement"]
    found = {
        tuple(zip(entry, values, strict=True))
        for entry in part[DATASETS[dataset][0]]
        for values in itertools.product(*entry.values())
    }
    return [{"phi": 0.0} | dict(pairs) for pairs in sorted(found)]


def samples(settings: Settings, dataset: str) -> list[Sample]:
    found: dict[Point, Sample] = {}
    jobs, name = 0, DATASETS[dataset][0]
    with located(name if dataset in PAPER_DATASETS else f"supplement: {name}"):
        for axes in combinations(settings, dataset):
            for sites, runs, runs_per_job in _sizes(settings, dataset, axes["k"]):
                point = Point(**axes, sites=sites, seed=settings["seed"])
                found[point] = Sample(point, limits.check_runs(runs), runs_per_job)
                jobs += math.ceil(runs / runs_per_job)
                if jobs > MAX_JOBS:
                    raise limits.InputError(
                        f"runs_per_job is {settings['runs_per_job']}, which makes more than the "
                        f"limit of {MAX_JOBS:,} jobs; raise it, or shrink the grid"
                    )
    return sorted(found.values())


def _sizes(settings: Settings, dataset: str, k: int) -> Iterator[tuple[int, int, int]]:
    sites, runs, runs_per_job = settings["sites"], settings["runs"], settings["runs_per_job"]
    if dataset in PAPER_DATASETS:
        yield sites, runs, runs_per_job
        return
    supplement = settings["supplement"]
    on_ladder = dataset in {"finite_size", "sweep_cost"}
    plain = {"sites_factor": 1, "runs_factor": supplement["runs_factor"]}
    for rung in supplement["ladder"] if on_ladder else [plain]:
        # However far `sites` and `runs` shrink, a ring must hold its k and a mean needs an error.
        ring = max(round(sites * rung["sites_factor"]), SMALLEST_SUPPLEMENT_RING, 4 * k)
        if dataset == "sweep_cost":
            yield ring, SWEEP_COST_RUNS, SWEEP_COST_RUNS
        else:
            factor = rung["runs_factor"]
            yield ring, max(round(runs * factor), 2), math.ceil(runs_per_job * max(factor, 1))


def batches(settings: Settings, dataset: str) -> list[Batch]:
    return [
        Batch(
            measurement(dataset), sample.point, first, min(first + sample.runs_per_job, sample.runs)
        )
        for sample in samples(settings, dataset)
        for first in range(0, sample.runs, sample.runs_per_job)
    ]
