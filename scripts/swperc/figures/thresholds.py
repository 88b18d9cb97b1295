"""Figure 2: the threshold against the density of shortcuts, simulated and exact."""

import math
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swperc.figures import canvas
from swperc.model.limits import MODELS

_PAPER_SERIES = [(1, 1.0), (2, 1.0), (5, 1.0)]  # circles, squares and triangles


def draw(table: pd.DataFrame, curves: pd.DataFrame) -> Figure:
    table = table.dropna(subset="p_c")
    models = [model for model in MODELS if model in set(table["model"])]
    if not models:
        return canvas.empty("thresholds")
    figure = Figure(figsize=(canvas.PAGE_WIDTH if len(models) > 1 else 4.2, 4.0))
    grid = figure.subplots(
        2, len(models), sharex="col", sharey="row", squeeze=False, height_ratios=[3, 1]
    )
    looks = _looks(set(zip(table["k"], table["p_fixed"], strict=True)))
    for model, (main, strip) in zip(models, grid.T, strict=True):
        simulated = canvas.rows_where(table, model=model)
        for (k, p_fixed), line in simulated.groupby(["k", "p_fixed"]):
            curve = canvas.rows_where(curves, model=model, k=k, p_fixed=p_fixed)
            label = f"$k={k}$" + canvas.fixed_label(model, p_fixed)
            _draw_series(main, strip, line, curve, looks[k, p_fixed], label)
        _scale_phi(strip, simulated["phi"], canvas.rows_where(curves, model=model)["phi"])
        main.set(title=f"{model} percolation", ylim=(0, 1.04))
        strip.axhline(0, color="0.5", linewidth=0.6)
        strip.set_xlabel(r"shortcut density $\phi$")
        canvas.legend(main)
    grid[0, 0].set_ylabel("threshold $p_c$")
    grid[1, 0].set_ylabel("simulated\n$-$ exact")
    figure.align_ylabels()
    return figure


def _looks(series: set[tuple[int, float]]) -> dict[tuple[int, float], dict[str, Any]]:
    """The paper's series keep the paper's symbols, and the others take those that are left."""
    numbers = {key: _PAPER_SERIES.index(key) for key in series if key in _PAPER_SERIES}
    free = (number for number in range(len(series) + 3) if number not in numbers.values())
    numbers |= {key: next(free) for key in sorted(series - set(numbers))}
    return {key: canvas.look(number) for key, number in numbers.items()}


def _draw_series(
    main: Axes, strip: Axes, line: pd.DataFrame, curve: pd.DataFrame, look: Any, label: str
) -> None:
    if curve["p_c_exact"].isna().all():
        label += " (no exact curve)"
    main.plot(curve["phi"], curve["p_c_exact"], color=look["color"])
    canvas.points(main, line["phi"], line["p_c"], line["p_c_sem"], look, label=label)
    excess = line["p_c"] - line["p_c_exact"]
    canvas.points(strip, line["phi"], excess, line["p_c_sem"], look, markersize=3)


def _scale_phi(axes: Axes, simulated: pd.Series, traced: pd.Series) -> None:
    if simulated.min() > 0:
        axes.set_xlim(traced.min(), traced.max())
        canvas.log_x(axes)
    else:  # zero has no place on a logarithmic axis
        powers = range(math.floor(math.log10(traced.min())), math.ceil(math.log10(traced.max())))
        stride = math.ceil(len(powers) / 5)
        ticks = [10.0**power for power in powers[::stride]]
        axes.set_xscale("symlog", linthresh=ticks[0], linscale=stride)
        axes.set_xticks([0, *ticks])
        axes.set_xlim(-0.3 * ticks[0], traced.max())
