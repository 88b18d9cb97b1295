"""How simulated thresholds approach the exact ones as the ring grows."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from swperc.figures import canvas

_CASE = ["model", "k", "phi", "p_fixed"]


def draw(ladder: pd.DataFrame, limits: pd.DataFrame) -> Figure:
    ladder = ladder.dropna(subset=["p_c", "p_c_exact"])
    if ladder.empty:
        return canvas.empty("exact thresholds to converge to")
    cases = list(ladder.groupby(_CASE))[: canvas.MOST_PANELS]
    figure = Figure(figsize=(canvas.PAGE_WIDTH, max(3.3, 0.25 * len(cases))))
    approach, landing = figure.subplots(1, 2, width_ratios=[1.7, 1])
    for number, (case, rungs) in enumerate(cases):
        look, excess = canvas.look(number), rungs["p_c"] - rungs["p_c_exact"]
        approach.plot(rungs["sites"], excess, color=look["color"], linewidth=0.5)
        canvas.points(approach, rungs["sites"], excess, rungs["p_c_sem"], look)
        limit = canvas.rows_where(limits, **dict(zip(_CASE, case, strict=True)))
        miss, error = 1e4 * (limit["p_c"] - limit["p_c_exact"]), 1e4 * limit["p_c_sem"]
        canvas.points(landing, miss, [number], None, look, xerr=error)
    sites = np.array([ladder["sites"].min(), ladder["sites"].max()], float)
    highest = (ladder["p_c"] - ladder["p_c_exact"]).abs().max() or 1
    guide = 1.4 * highest * (sites / sites[0]) ** (-1 / 3)
    approach.plot(sites, guide, "--", color="0.45", label="slope $-1/3$")
    approach.set(yscale="log", xlabel="sites $L$", ylabel="simulated $-$ exact $p_c$")
    canvas.log_x(approach)
    canvas.legend(approach)
    landing.axvline(0, color="0.5", linewidth=0.6)
    landing.set_yticks(range(len(cases)), [canvas.case_label(*case) for case, _ in cases])
    landing.set(ylim=(len(cases) - 0.5, -0.5), xlabel=r"(extrapolated $-$ exact) $\times\,10^4$")
    landing.tick_params(axis="y", length=0, labelleft=False, labelright=True)
    return figure
