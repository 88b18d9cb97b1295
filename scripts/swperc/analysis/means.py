"""From stored runs to means and their standard errors."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from swperc.model.limits import InputError
from swperc.model.point import Point
from swperc.storage.batch import Batch, read_values
from swperc.storage.files import NewerFormatError

_GRAPH = ["model", "k", "phi", "p_fixed"]

# For each measurement: the columns that name a point, and those that its runs fill.
COLUMNS = {
    "thresholds": ([*_GRAPH, "sites", "runs"], ["p_c", "p_c_sem"]),
    "outbreaks": (
        [*_GRAPH, "p", "index_case", "sites", "runs"],
        ["step", "new_cases", "new_cases_sem", "cumulative_percent", "cumulative_percent_sem"],
    ),
    "clusters": (
        [*_GRAPH, "p", "sites", "runs"],
        ["largest_share", "largest_share_sem", "mean_size", "mean_size_sem"],
    ),
    "cluster_counts": (
        ["model", "k", "p_fixed", "p", "sites", "runs"],
        ["size", "per_site", "per_site_sem"],
    ),
    "operations": (["model", "k", "phi", "sites", "runs"], ["operations", "operations_sem"]),
}


def aggregate(kind: str, batches: Iterable[Batch]) -> pd.DataFrame:
    """One table from exactly these batches, which come sorted by point and run."""
    names, measured = COLUMNS[kind]
    faults: list[str] = []
    frames = []
    for point, group in itertools.groupby(batches, lambda batch: batch.point):
        own = list(group)
        values = _sound_values(own, faults)
        means = dict(zip(measured, _SUMMARIES[kind](point, values), strict=True))
        frames.append(pd.DataFrame(means).assign(**point.parameters(), runs=own[-1].stop))
    if faults:
        advice = "Nothing was averaged. Delete each such file and run the same command again."
        raise InputError("\n".join([*faults, advice]))
    return pd.concat(frames or [pd.DataFrame()], ignore_index=True).reindex(
        columns=names + measured
    )


def _sound_values(batches: list[Batch], faults: list[str]) -> Iterator[Any]:
    """Carry on past a bad file, so that the user hears of all of them at once."""
    for batch in batches:
        try:
            yield from read_values(batch.path)
        except NewerFormatError:
            raise
        except InputError as fault:
            faults.append(str(fault))


def _scalars(_point: Point, values: Iterable[float | None]) -> list[Any]:
    series = pd.Series(list(values), dtype=float)
    return [[series.mean()], [series.sem()]]


def _clusters(point: Point, values: Iterable[list[int]]) -> list[Any]:
    runs = pd.DataFrame(values, columns=["largest", "others", "squares"], dtype=float)
    # A ratio of means: a mean of ratios is biased where a run has only a few other clusters.
    others = runs["others"].mean() or np.nan
    mean_size = runs["squares"].mean() / others
    error = (runs["squares"] - mean_size * runs["others"]).sem() / others
    return [*_scalars(point, runs["largest"] / point.sites), [mean_size], [error]]


def _cluster_counts(point: Point, values: Iterable[list[int]]) -> list[Any]:
    per_site = pd.DataFrame(values, dtype=float) / point.sites
    return [per_site.columns + 1, per_site.mean(), per_site.sem()]


def _outbreaks(point: Point, curves: Iterable[list[int]]) -> list[Any]:
    """Running sums, since a table of runs × steps can outgrow memory when one run lingers."""
    sums, runs = np.zeros((4, 1)), 0
    for curve in curves:
        runs += 1
        if (more := len(curve) - sums.shape[1]) > 0:
            # Earlier runs have ended: no new cases, and their totals stand.
            ended = sums[:, -1:] * np.array([[0], [0], [1], [1]])
            sums = np.hstack([sums, ended.repeat(more, axis=1)])
        new = np.zeros(sums.shape[1])
        new[: len(curve)] = curve
        total = new.cumsum()
        sums += [new, new**2, total, total**2]
    cases, cases_sem = _mean_and_sem(sums[0], sums[1], runs)
    total, total_sem = _mean_and_sem(sums[2], sums[3], runs)
    percent = [100 * column / point.sites for column in (total, total_sem)]
    return [np.arange(cases.size), cases, cases_sem, *percent]


def _mean_and_sem(
    total: NDArray[np.float64], squares: NDArray[np.float64], runs: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    with np.errstate(invalid="ignore", divide="ignore"):  # one run has no error
        mean = total / runs
        return mean, np.sqrt(np.maximum(squares - total * mean, 0) / (runs * (runs - 1)))


_SUMMARIES: dict[str, Any] = {
    "thresholds": _scalars,
    "outbreaks": _outbreaks,
    "clusters": _clusters,
    "cluster_counts": _cluster_counts,
    "operations": _scalars,
}
