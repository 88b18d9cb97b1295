"""The numbers and verdicts that the manuscript's prose quotes, as LaTeX macros."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from swperc.tables import latex


def _count(value: float) -> str:
    return latex.MISSING if pd.isna(value) else f"{value:,.0f}".replace(",", r"\,")


def macros(settings: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> str:
    limits = tables["extrapolated"].dropna(subset=["p_c", "p_c_exact"])
    misses = (limits["p_c"] - limits["p_c_exact"]).abs()
    counts = tables["local_clusters"].dropna().query("per_site_sem > 0")
    count_sigmas = (counts["per_site"] - counts["per_site_exact"]).abs() / counts["per_site_sem"]
    sizes = tables["cluster_sizes"]
    share_misses = (sizes["largest_share"] - sizes["largest_share_exact"]).abs()
    claims = tables["supplement_claims"]
    values = {
        "Sites": _count(settings["sites"]),
        "Runs": _count(settings["runs"]),
        "Seed": str(settings["seed"]),
        "SupplementRuns": _count(sizes["runs"].max()),
        "ThresholdPoints": _count(len(tables["thresholds"])),
        "SmallestRing": _count(tables["finite_size"]["sites"].min()),
        "LargestRing": _count(tables["finite_size"]["sites"].max()),
        "LimitCases": _count(len(limits)),
        "LargestMiss": latex.general(misses.max(), 2),
        "WithinOneError": _count((misses <= limits["p_c_sem"]).sum()),
        "WithinTwoErrors": _count((misses <= 2 * limits["p_c_sem"]).sum()),
        "LowestExponent": latex.fixed(limits["exponent"].min(), 3),
        "HighestExponent": latex.fixed(limits["exponent"].max(), 3),
        "CountsCompared": _count(len(counts)),
        "CountsWithinTwoErrors": _count((count_sigmas <= 2).sum()),
        "MedianShareMiss": latex.general(share_misses.median(), 1),
        "LargestShareMiss": latex.general(share_misses.max(), 2),
        "Claims": _count(len(claims)),
        "ClaimsHolding": _count((claims["verdict"] == "holds").sum()),
        "ClaimsFailing": _count((claims["verdict"] == "does not hold").sum()),
        "ClaimsUntested": _count((claims["verdict"] == "not tested").sum()),
        "FailedClaims": _items(claims[claims["verdict"] == "does not hold"], "measured"),
        "ClaimRules": _items(claims, "rule"),
    }
    return "".join(f"\\newcommand{{\\{name}}}{{{value}}}\n" for name, value in values.items())


def _items(claims: pd.DataFrame, column: str) -> str:
    lines = [
        rf"\item \emph{{{latex.text(name)}:}} {latex.text(detail)}."
        for name, detail in zip(claims["claim"], claims[column], strict=True)
    ]
    return "\n".join(lines) or r"\item None."
