"""The paper's claims on outbreaks."""

from functools import partial

import numpy as np
import pandas as pd

from swperc.analysis.claims.verdicts import PAPER_SITES, SIGMAS, Claim, Finding, Tables, require
from swperc.analysis.comparison import threshold_with_note
from swperc.model.limits import INDEX_CASES

PAPER_CASE = "model == 'site' and k == 5 and phi == 0.01 and p_fixed == 1"
PAPER_EPIDEMIC_P = (0.45, 0.60)
SECOND_PEAK = 0.05  # of the main peak

_LINE = ["model", "k", "phi", "p_fixed"]


def _is_sigmoid(curve: pd.DataFrame) -> bool:
    """The total is S-shaped if new cases rise from a low start to one peak, and fall again."""
    cases = curve["new_cases"].to_numpy()
    peak = int(cases.argmax())
    allowed = SECOND_PEAK * cases[peak] + 2 * SIGMAS * curve["new_cases_sem"].fillna(0).max()
    dips = [np.maximum.accumulate(side) - side for side in (cases[: peak + 1], cases[peak:][::-1])]
    return max(cases[0], cases[-1]) < cases[peak] / 2 and np.concatenate(dips).max() <= allowed


def summaries(tables: Tables) -> pd.DataFrame:
    """One row for each mean outbreak curve."""
    rows = []
    keys = [*_LINE, "p", "index_case", "sites"]
    for name in ("outbreaks", "supplement_outbreaks"):
        for key, curve in tables[name].groupby(keys) if name in tables else ():
            row, total = dict(zip(keys, key, strict=True)), curve["cumulative_percent"].to_numpy()
            row["epidemic"] = row["p"] > threshold_with_note(*key[:4])[0] and total[-1] > 0
            row["percent"] = total[-1]
            row["half_time"] = np.interp(total[-1] / 2, total, curve["step"])
            rows.append(row | {"sigmoid": _is_sigmoid(curve)})
    columns = [*keys, "epidemic", "percent", "half_time", "sigmoid"]
    return pd.DataFrame(rows, columns=columns).drop_duplicates(keys)


def _span(values: pd.Series, digits: int) -> str:
    return " to ".join(dict.fromkeys(f"{x:.{digits}f}%" for x in (values.min(), values.max())))


def _final_size(curves: pd.DataFrame, least: float, most: float, digits: int) -> Finding:
    of_susceptible = curves["percent"] / curves["p"]
    return Finding(
        of_susceptible.between(least, most).all(),
        f"{_span(of_susceptible, digits)} of the susceptible, "
        f"{_span(curves['percent'], digits)} of all sites",
    )


def _paper_curves(tables: Tables, index_case: str) -> pd.DataFrame:
    curves = summaries(tables).query(PAPER_CASE)
    return curves[(curves["index_case"] == index_case) & (curves["sites"] == PAPER_SITES)]


def epidemic_size(tables: Tables, index_case: str) -> Finding:
    curves = _paper_curves(tables, index_case)
    curves = curves[curves["p"].between(*PAPER_EPIDEMIC_P)]
    require(len(curves), "Figure 3's outbreaks at L = 10^6, with p from 0.45 to 0.60")
    return _final_size(curves, 50, 100, 1)


def subcritical_size(tables: Tables, index_case: str) -> Finding:
    curves = _paper_curves(tables, index_case).query("p == 0.4")
    require(len(curves), "Figure 3's outbreak at L = 10^6, p = 0.40")
    return _final_size(curves, 2.5, 10, 2)


def _epidemics(tables: Tables, model: str) -> pd.DataFrame:
    curves = summaries(tables)
    return curves[(curves["model"] == model) & curves["epidemic"].astype(bool)].sort_values("p")


def faster_at_higher_p(tables: Tables, model: str = "site") -> Finding:
    curves = _epidemics(tables, model)
    changes = curves.groupby([*_LINE, "index_case"])["half_time"].diff().dropna()
    hint = ", as in the supplement" if model == "bond" else ""
    require(len(changes), f"{model} outbreaks at two values of p above the threshold{hint}")
    return Finding(
        (changes < 0).all(),
        f"the half-way step comes earlier at {(changes < 0).sum()} of {len(changes)} steps up in p "
        f"(range {curves['half_time'].max():.0f} to {curves['half_time'].min():.0f})",
    )


def sigmoid(tables: Tables, model: str = "site") -> Finding:
    shapes = _epidemics(tables, model)["sigmoid"]
    require(len(shapes), f"{model} outbreaks above the threshold")
    return Finding(shapes.all(), f"{shapes.sum()} of {len(shapes)} curves have a single peak")


def bond_outbreaks_alike(tables: Tables) -> Finding:
    findings = faster_at_higher_p(tables, "bond"), sigmoid(tables, "bond")
    return Finding(
        all(finding.holds for finding in findings),
        "; ".join(finding.measured for finding in findings),
    )


_STARTS = dict(
    zip(INDEX_CASES, ("index case in the largest cluster", "random index case"), strict=True)
)

CLAIMS = [
    *(
        Claim(
            f"Size of epidemics, {words}",
            "50% to 100% of the susceptible",
            "the mean share is in that range at every p from 0.45 to 0.60",
            partial(epidemic_size, index_case=index_case),
        )
        for index_case, words in _STARTS.items()
    ),
    *(
        Claim(
            f"Size at p = 0.40, {words}",
            "about 5% of the susceptible",
            "the mean share is within a factor of 2 of 5%",
            partial(subcritical_size, index_case=index_case),
        )
        for index_case, words in _STARTS.items()
    ),
    Claim(
        "Speed of epidemics",
        "faster at higher p",
        "above the threshold, each step up in p brings forward the step with half of all cases",
        faster_at_higher_p,
    ),
    Claim(
        "Shape of epidemics",
        "the total is a sigmoid",
        "new cases start and end below half their peak, with no dip over 5% of it beyond noise",
        sigmoid,
    ),
    Claim(
        "Bond outbreaks",
        "much like site outbreaks",
        "they pass the rules for speed and shape",
        bond_outbreaks_alike,
    ),
]
