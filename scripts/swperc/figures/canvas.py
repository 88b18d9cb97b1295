"""What all figures share: the style, the look of a series, and reproducible files."""

import io
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from swperc.storage.files import write_whole

STYLE = Path(__file__).with_name("swperc.mplstyle")
PAGE_WIDTH = 7.0
MOST_PANELS = 24
MOST_LEGEND_ENTRIES = 14

_MARKERS = "os^DvPX<>ph"
_DASHES = ["-", (0, (5, 1.2)), (0, (4, 1, 1, 1)), (0, (2.5, 1.2)), (0, (1, 1))]


def save(draw: Callable[[], Figure], paths: Sequence[str]) -> None:
    # "default" first, so that a user's matplotlibrc changes nothing.
    with matplotlib.style.context(["default", STYLE]):
        figure = draw()
        for path in paths:
            kind, content = Path(path).suffix[1:], io.BytesIO()
            undated = {"CreationDate": None} if kind == "pdf" else {}
            figure.savefig(content, format=kind, metadata=undated)
            write_whole(path, content.getvalue())


def look(series: int) -> dict[str, Any]:
    colours = mpl.rcParams["axes.prop_cycle"].by_key()["color"]
    return {"color": colours[series % len(colours)], "marker": _MARKERS[series % len(_MARKERS)]}


def dashed_look(series: int) -> dict[str, Any]:
    return {"color": look(series)["color"], "linestyle": _DASHES[series % len(_DASHES)]}


def points(axes: Axes, x: Any, y: Any, error: Any, style: dict[str, Any], **more: Any) -> None:
    """Simulated values are open symbols with error bars, over the exact lines."""
    axes.errorbar(x, y, error, linestyle="", mfc="white", elinewidth=0.7, zorder=3, **style, **more)


def log_x(axes: Axes) -> None:
    """Over less than two decades, matplotlib's own labels run into each other."""
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    if high < 100 * low:
        axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())


def legend(axes: Axes, **options: Any) -> None:
    bars, labels = axes.get_legend_handles_labels()
    symbols = [bar[0] if isinstance(bar, tuple) else bar for bar in bars]
    if len(labels) > MOST_LEGEND_ENTRIES:
        options["title"] = f"{MOST_LEGEND_ENTRIES} of {len(labels)} series"
    if len(labels) > MOST_LEGEND_ENTRIES // 2:
        options |= {"ncols": 2, "fontsize": 6.5, "title_fontsize": 6.5, "columnspacing": 0.8}
    if labels:
        axes.legend(symbols[:MOST_LEGEND_ENTRIES], labels[:MOST_LEGEND_ENTRIES], **options)


def panels(count: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    shown = min(count, MOST_PANELS)
    columns = min(columns, shown)
    rows = math.ceil(shown / columns)
    figure = Figure(figsize=(PAGE_WIDTH if columns > 1 else 4.2, rows * height))
    if shown < count:
        figure.suptitle(f"The first {shown} of {count} panels; the table has all")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(shown)]


def empty(what: str) -> Figure:
    figure = Figure(figsize=(4.2, 1))
    figure.text(0.5, 0.5, f"This grid has no {what}.", ha="center", va="center")
    return figure


def fixed_label(model: str, p_fixed: float) -> str:
    other = "bond" if model == "site" else "site"
    return "" if p_fixed == 1 else rf", $p_\mathrm{{{other}}}={p_fixed:g}$"


def case_label(model: str, k: int, phi: float, p_fixed: float) -> str:
    return rf"{model}, $k={k}$, $\phi={phi:g}$" + fixed_label(model, p_fixed)


def rows_where(table: pd.DataFrame, **values: Any) -> pd.DataFrame:
    return table[(table[list(values)] == pd.Series(values)).all(axis=1)]
