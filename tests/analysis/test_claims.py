"""Made-up tables in which every claim holds, and for each claim a change that breaks it."""

import itertools

import numpy as np
import pandas as pd
import pytest

import swperc
from swperc.analysis.claims import CLAIMS, judge


def thresholds(lines, sizes=(10**6,)):
    rows = [(*line, sites) for line in lines for sites in sizes]
    table = pd.DataFrame(rows, columns=["model", "k", "phi", "p_fixed", "sites"])
    table["p_c_exact"] = [swperc.exact_threshold(*row[:4]) for row in rows]
    excess = 0.05 * table["sites"] ** (-1 / 3) * (1 - np.log10(table["phi"]))
    return table.assign(p_c=table["p_c_exact"] + excess, p_c_sem=1e-5, runs=1000)


def outbreaks(model):
    curves, step = [], np.arange(200)
    for (p, share), start in itertools.product(
        [(0.4, 5), (0.45, 55), (0.6, 95)], ["largest_cluster", "random"]
    ):
        new = np.exp(-(((step - 25 / p**1.5) / 12) ** 2))
        new *= share * p * 1e4 / new.sum()
        curve = pd.DataFrame(
            {"step": step, "new_cases": new, "cumulative_percent": new.cumsum() / 1e4}
        )
        curves.append(curve.assign(p=p, index_case=start, new_cases_sem=1.0))
    return pd.concat(curves, ignore_index=True).assign(
        model=model, k=5, phi=0.01, p_fixed=1.0, sites=10**6
    )


@pytest.fixture
def tables():
    curves = [("site", 1), ("site", 5), ("bond", 1)]
    sizes = np.array([10**4, 10**5, 10**6])
    cost = pd.DataFrame({"sites": sizes, "operations": 7.0 * sizes, "operations_sem": 10.0})
    return {
        "thresholds": thresholds([(*c, phi, 1.0) for c in curves for phi in (1e-4, 0.01, 1)]),
        "phase_diagram": thresholds([("site", 1, 0.1, 0.9)]),
        "finite_size": thresholds([("site", 5, 0.01, 1.0)], sizes),
        "extrapolated": thresholds([("site", 5, 0.01, 1.0)]).assign(p_c=0.4011, p_c_sem=1e-4),
        "outbreaks": outbreaks("site"),
        "supplement_outbreaks": outbreaks("bond"),
        "sweep_cost": cost.assign(model="site", k=2, phi=0.01),
    }


def verdicts(tables):
    return judge(tables).set_index("claim")["verdict"]


def test_right_data_pass_every_rule(tables):
    assert set(verdicts(tables)) == {"holds"}


LARGEST, RANDOM = "index_case == 'largest_cluster'", "index_case == 'random'"
SHARE = "cumulative_percent"
FALSIFIERS = [
    ("Simulation agrees with theory", "thresholds", "k == 5 and phi == 1", "p_c", 1.1),
    ("Statistical errors are small", "thresholds", "phi == 1", "p_c_sem", 2000),
    ("The simulation runs high", "thresholds", "phi == 1", "p_c", 0.98),
    ("The excess falls with phi", "thresholds", "phi == 1", "p_c", 1.02),
    ("The excess falls with L", "finite_size", "sites == 1e6", "p_c", 1.02),
    ("Site threshold at k = 5, phi = 0.01", "thresholds", "k == 5", "p_c_exact", 1.003),
    ("Site threshold at k = 5, phi = 0.01", "extrapolated", "k == 5", "p_c", 1.003),
    ("Site and bond thresholds at k = 1", "thresholds", "model == 'bond'", "p_c", 0.9),
    ("Site-bond threshold at k = 1", "phase_diagram", "k == 1", "p_c", 0.9),
    ("Cost of a sweep", "sweep_cost", "sites == 1e6", "operations", 1.3),
    ("Size of epidemics, index case in the largest cluster", "outbreaks", LARGEST, SHARE, 0.8),
    ("Size of epidemics, random index case", "outbreaks", RANDOM, SHARE, 0.8),
    ("Size at p = 0.40, index case in the largest cluster", "outbreaks", LARGEST, SHARE, 3),
    ("Size at p = 0.40, random index case", "outbreaks", RANDOM, SHARE, 0.1),
    ("Speed of epidemics", "outbreaks", "p == 0.6", "step", 3),
    ("Shape of epidemics", "outbreaks", "p == 0.6 and 48 < step < 52", "new_cases", 0),
    ("Shape of epidemics", "outbreaks", "p == 0.6 and step == 0", "new_cases", 1e12),
    ("Bond outbreaks", "supplement_outbreaks", "p == 0.6", "step", 3),
]


@pytest.mark.parametrize(("claim", "name", "rows", "column", "factor"), FALSIFIERS)
def test_wrong_data_fail_a_rule(tables, claim, name, rows, column, factor):
    tables[name].loc[tables[name].eval(rows), column] *= factor
    assert verdicts(tables)[claim] == "does not hold"


def test_every_claim_has_been_shown_to_fail():
    assert {claim for claim, *_ in FALSIFIERS} == {claim.name for claim in CLAIMS}


def test_what_the_grid_does_not_cover_is_not_tested(tables):
    paper = verdicts({name: tables[name] for name in ("thresholds", "outbreaks")})
    assert set(paper[paper == "not tested"].index) == {
        "The excess falls with L",
        "Site-bond threshold at k = 1",
        "Cost of a sweep",
        "Bond outbreaks",
    }
    assert set(verdicts({name: table[:0] for name, table in tables.items()})) == {"not tested"}
