"""The critical line in the plane of the two probabilities."""

import pandas as pd
from matplotlib.figure import Figure

from swperc.figures import canvas


def draw(table: pd.DataFrame, lines: pd.DataFrame) -> Figure:
    table = table.dropna(subset="p_c")
    if table.empty:
        return canvas.empty("points on a critical line")
    groups = table.groupby("phi")
    figure, panels = canvas.panels(len(groups), columns=2, height=3.9)
    for axes, (phi, simulated) in zip(panels, groups, strict=False):
        for number, (k, own) in enumerate(simulated.groupby("k")):
            look, line = canvas.look(number), canvas.rows_where(lines, k=k, phi=phi)
            axes.plot(line["p_site"], line["p_bond"], color=look["color"])
            axes.fill_between(line["p_site"], line["p_bond"], 1, color="0", alpha=0.04, linewidth=0)
            site, bond = own[own["model"] == "site"], own[own["model"] == "bond"]
            canvas.points(axes, site["p_c"], site["p_fixed"], None, look, xerr=site["p_c_sem"])
            canvas.points(
                axes, bond["p_fixed"], bond["p_c"], bond["p_c_sem"], look, label=f"$k={k}$"
            )
        axes.set(xlim=(0, 1.02), ylim=(0, 1.02), aspect="equal")
        axes.set_title(rf"$\phi={phi:g}$; epidemics occur in the shade")
        axes.set_xlabel(r"susceptibility $p_\mathrm{site}$")
        axes.set_ylabel(r"transmissibility $p_\mathrm{bond}$")
        canvas.legend(axes, loc="lower left")
    return figure
