"""The sizes of clusters: the largest, the mean of the others, and the local ones."""

import pandas as pd
from matplotlib.figure import Figure

from swperc.figures import canvas

_CASE = ["model", "k", "phi", "p_fixed"]


def draw_sizes(table: pd.DataFrame, curves: pd.DataFrame) -> Figure:
    if table.empty:
        return canvas.empty("cluster sizes")
    figure, panels = canvas.panels(2, columns=2, height=3.1)
    for number, (case, line) in enumerate(table.groupby(_CASE)):
        look, label = canvas.look(number), canvas.case_label(*case)
        curve = canvas.rows_where(curves, **dict(zip(_CASE, case, strict=True)))
        for axes, name in zip(panels, ["largest_share", "mean_size"], strict=True):
            axes.plot(curve["p"], curve[f"{name}_exact"], color=look["color"])
            named = {"label": label} if name == "largest_share" else {}
            canvas.points(axes, line["p"], line[name], line[f"{name}_sem"], look, **named)
    panels[0].set(xlabel="$p$", ylabel="largest cluster's share of all sites", ylim=(-0.03, 1.03))
    panels[1].set(xlabel="$p$", ylabel="mean size of the other clusters", ylim=(0.8, None))
    panels[1].set_yscale("log")
    bars, labels = panels[0].get_legend_handles_labels()
    shown = slice(canvas.MOST_LEGEND_ENTRIES)
    figure.legend(bars[shown], labels[shown], loc="outside upper center", ncols=3)
    return figure


def draw_local_counts(table: pd.DataFrame) -> Figure:
    if table.empty or not (table["per_site"] > 0).any():
        return canvas.empty("small local clusters")
    figure, (axes,) = canvas.panels(1, columns=1, height=3.3)
    for number, ((model, k, p_fixed, p), line) in enumerate(
        table.groupby(["model", "k", "p_fixed", "p"])
    ):
        look, seen = canvas.look(number), line[line["per_site"] > 0]
        label = f"{model}, $k={k}$, $p={p:g}$" + canvas.fixed_label(model, p_fixed)
        axes.plot(line["size"], line["per_site_exact"], color=look["color"])
        canvas.points(axes, seen["size"], seen["per_site"], seen["per_site_sem"], look, label=label)
    axes.set(yscale="log", xlabel="size $i$", ylabel="local clusters per site, $N_i/L$")
    axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    canvas.legend(axes)
    return figure
