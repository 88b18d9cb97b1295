"""What the paper says, what we measure, and a verdict by a stated rule."""

import pandas as pd

from swperc.analysis.claims import outbreaks, thresholds
from swperc.analysis.claims.verdicts import NotCoveredError, Tables

CLAIMS = thresholds.CLAIMS + outbreaks.CLAIMS


def judge(tables: Tables) -> pd.DataFrame:
    rows = []
    for claim in CLAIMS:
        try:
            holds, measured = claim.test(tables)
            verdict = "holds" if holds else "does not hold"
        except NotCoveredError as gap:
            measured, verdict = str(gap), "not tested"
        rows.append([claim.name, claim.paper, measured, verdict, claim.rule])
    return pd.DataFrame(rows, columns=["claim", "paper", "measured", "verdict", "rule"])
