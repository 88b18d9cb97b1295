"""Set the exact values beside the simulated ones, and trace the exact curves for the figures."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from swperc.model.limits import MAX_PHI
from swperc.model.point import probabilities
from swperc.theory import exact
from swperc.theory.solvers import ConvergenceError

NO_EPIDEMIC = "no epidemic is possible"
OUT_OF_REACH = (exact.BeyondExactLimit, ConvergenceError)

_LINE = ["model", "k", "phi", "p_fixed"]
_POINTS_PER_DECADE = 10


def rounded(value: float, digits: int = 12) -> float:
    """Drop the digits that depend on the CPU's linear-algebra kernels."""
    return float(f"{value:.{digits}g}")


def _or_nan(function: Callable[..., float], *arguments: Any) -> float:
    try:
        return rounded(function(*arguments))
    except OUT_OF_REACH:
        return math.nan


@cache
def threshold_with_note(model: str, k: int, phi: float, p_fixed: float) -> tuple[float, str]:
    """The exact threshold, or nan and the reason why there is none."""
    try:
        p_c = rounded(exact.exact_threshold(model, k, phi, p_fixed))
    except OUT_OF_REACH as limit:
        if exact.epidemic_possible(model, k, phi, p_fixed) is False:
            return math.nan, NO_EPIDEMIC
        return math.nan, f"no exact value: {limit}"
    return p_c, NO_EPIDEMIC if math.isnan(p_c) else ""


def with_exact(kind: str, means: pd.DataFrame) -> pd.DataFrame:
    if kind == "thresholds":
        found = [threshold_with_note(*line) for line in means[_LINE].itertuples(index=False)]
        table = means.join(pd.DataFrame(found, columns=["p_c_exact", "note"]))
        # The largest jump still lies somewhere, but it marks no threshold.
        table.loc[table["note"] == NO_EPIDEMIC, ["p_c", "p_c_sem"]] = math.nan
        return table
    if kind == "clusters":
        return means.join(_exact_sizes(means))
    if kind == "cluster_counts":
        largest = means["size"].max()
        return means.assign(
            per_site_exact=[
                _or_nan(_local_count, row.k, *_occupation(row), row.size, largest)
                for row in means.itertuples()
            ]
        )
    return means


def _occupation(row: Any) -> tuple[float, float]:
    return probabilities(row.model, row.p, row.p_fixed)


_local_counts = cache(exact.local_cluster_counts)


def _local_count(k: int, p_site: float, p_bond: float, size: int, largest: int) -> float:
    return float(_local_counts(k, p_site, p_bond, largest)[size - 1])


def _exact_sizes(points: pd.DataFrame) -> pd.DataFrame:
    functions = exact.giant_component, exact.mean_cluster_size
    rows = [
        [_or_nan(function, row.k, row.phi, *_occupation(row)) for function in functions]
        for row in points.itertuples()
    ]
    return pd.DataFrame(rows, columns=["largest_share_exact", "mean_size_exact"])


def threshold_curves(points: pd.DataFrame) -> pd.DataFrame:
    """p_c against φ for each (model, k, p_fixed), a little beyond its simulated points."""
    rows = []
    for (model, k, p_fixed), line in points.groupby(["model", "k", "p_fixed"]):
        positive = line["phi"][line["phi"] > 0]
        low, high = np.log10([positive.min(), positive.max()]) if len(positive) else (-4, -4)
        margin = max(0.15, 0.5 - (high - low) / 2)
        count = min(math.ceil(_POINTS_PER_DECADE * (high - low + 2 * margin)) + 1, 200)
        for phi in np.logspace(low - margin, high + margin, count):
            curve_point = model, k, min(rounded(phi), MAX_PHI), p_fixed
            rows.append([*curve_point, threshold_with_note(*curve_point)[0]])
    return pd.DataFrame(rows, columns=[*_LINE, "p_c_exact"])


def critical_lines(points: pd.DataFrame) -> pd.DataFrame:
    """The boundary of the epidemic phase in the (p_site, p_bond) plane, for each (k, φ)."""
    rows = []
    for (k, phi), _ in points.groupby(["k", "phi"]):
        least_p_site = threshold_with_note("site", k, phi, 1.0)[0]
        line = [
            (p_site, threshold_with_note("bond", k, phi, p_site)[0])
            for p_site in (rounded(least_p_site ** (1 - step / 40)) for step in range(1, 41))
        ]
        if not any(math.isnan(p_bond) for _, p_bond in line):
            rows += [[k, phi, *corner] for corner in [(least_p_site, 1.0), *line]]
    return pd.DataFrame(rows, columns=["k", "phi", "p_site", "p_bond"])


def size_curves(points: pd.DataFrame) -> pd.DataFrame:
    """The giant component and the mean cluster size against p, closely spaced near p_c."""
    rows = []
    for line, simulated in points.groupby(_LINE):
        low, high = simulated["p"].min(), simulated["p"].max()
        p_c = threshold_with_note(*line)[0]
        near = p_c + np.array([-1e-2, -5e-3, -2e-3, 1e-9, 2e-3, 5e-3, 1e-2])
        values = [*np.linspace(low, high, 81), *near[(near > low) & (near < high)]]
        rows += [[*line, p] for p in sorted({rounded(p) for p in values})]
    curves = pd.DataFrame(rows, columns=[*_LINE, "p"])
    return curves.join(_exact_sizes(curves))


CURVES = {
    "thresholds": threshold_curves,
    "supplement_thresholds": threshold_curves,
    "phase_diagram": critical_lines,
    "cluster_sizes": size_curves,
}
