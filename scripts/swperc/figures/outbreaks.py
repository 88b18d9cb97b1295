"""Figure 3: new cases against time, with the cumulative percentage inset."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swperc.figures import canvas

_STARTS = {"largest_cluster": "index case in the largest cluster", "random": "random index case"}
_CASE = ["model", "k", "phi", "p_fixed"]


def draw(table: pd.DataFrame) -> Figure:
    if table.empty:
        return canvas.empty("outbreaks")
    groups = table.groupby([*_CASE, "index_case"])
    figure, panels = canvas.panels(len(groups), columns=2, height=3.3)
    for axes, ((*case, index_case), curves) in zip(panels, groups, strict=False):
        # Both kinds of index case get the same scales, so that they can be compared.
        both = canvas.rows_where(table, **dict(zip(_CASE, case, strict=True)))
        _draw_panel(axes, curves, both)
        axes.set_title(f"{canvas.case_label(*case)}\n{_STARTS[index_case]}")
    return figure


def _draw_panel(axes: Axes, curves: pd.DataFrame, scales: pd.DataFrame) -> None:
    inset = axes.inset_axes((0.585, 0.585, 0.385, 0.385))
    for number, (p, curve) in enumerate(reversed(list(curves.groupby("p")))):
        look, step = canvas.dashed_look(number), curve["step"]
        mean, sem = curve["new_cases"], curve["new_cases_sem"].fillna(0)
        axes.fill_between(
            step, mean - sem, mean + sem, color=look["color"], alpha=0.25, linewidth=0
        )
        digits = f"{p:.2f}" if p == round(p, 2) else f"{p:g}"
        marker = "o" if len(curve) == 1 else ""
        axes.plot(step, mean, label=f"$p={digits}$", zorder=3, marker=marker, **look)
        # After the last case the total stands.
        total = [*curve["cumulative_percent"], curve["cumulative_percent"].iloc[-1]]
        inset.plot([*step, _last_step(scales) + step.max()], total, zorder=3, **look)
    top, end = max(scales["new_cases"].max(), 1), _last_step(scales)
    axes.set(xlim=(0, end), ylim=(-0.015 * top, 1.08 * top), xlabel="time step", ylabel="new cases")
    total_top = scales["cumulative_percent"].max() or 1
    inset.set(xlim=(0, end), ylim=(-0.03 * total_top, 1.1 * total_top))
    inset.set_ylabel("% of all sites", fontsize=8, labelpad=1)
    inset.tick_params(labelsize=7, length=2)
    canvas.legend(axes, loc="upper right", bbox_to_anchor=(1, 0.52))


def _last_step(table: pd.DataFrame) -> float:
    """Leave the long, flat tail out, and the right half free for the inset."""
    visible = table["step"][table["new_cases"] >= 0.01 * table["new_cases"].max()]
    high = table["step"][table["new_cases"] >= 0.2 * table["new_cases"].max()]
    return max(1.1 * visible.max(), 2.2 * high.max(), 5)
