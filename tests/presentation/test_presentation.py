import itertools
import math

import pandas as pd
import pytest

from running import ROOT
from swperc.analysis.comparison import threshold_curves, with_exact
from swperc.figures import canvas
from swperc.figures.catalogue import FIGURES
from swperc.storage.tables import read_table
from swperc.tables import latex
from swperc.tables.typesetting import typeset

TABLES = ROOT / "paper" / "published" / "tables"


def drawn(name, *tables, folder):
    figures = []
    canvas.save(lambda: figures.append(FIGURES[name](*tables)) or figures[0], [f"{folder}/a.png"])
    return figures[0]


def thresholds(*lines):
    means = pd.DataFrame(lines, columns=["model", "k", "phi", "p_fixed"]).assign(
        p_c=0.5, p_c_sem=0.01
    )
    return with_exact("thresholds", means), threshold_curves(means)


def test_figure_2_has_the_papers_panels_and_symbols(tmp_path):
    table = read_table(TABLES / "thresholds.csv")
    site, bond, *strips = drawn("figure2", table, threshold_curves(table), folder=tmp_path).axes
    assert (site.get_title(), bond.get_title()) == ("site percolation", "bond percolation")
    assert [bars[0].get_marker() for bars in site.containers] == ["o", "s", "^"]
    assert [bars[0].get_marker() for bars in bond.containers] == ["o", "s"]
    shown = table.query("model == 'site' and k == 5")
    assert list(strips[0].containers[2][0].get_ydata()) == list(shown["p_c"] - shown["p_c_exact"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("lines", "legend"),
    [
        ([("bond", 2, 0.1, 1.0)], ["$k=2$"]),
        ([("site", 1, 0.0, 1.0)], ["$k=1$"]),
        ([("site", 1, 0.0, 1.0), ("site", 1, 1e4, 1.0)], ["$k=1$"]),
        ([("bond", 9, 0.1, 1.0)], ["$k=9$ (no exact curve)"]),
        ([("bond", 9, 0.0, 1.0), ("bond", 9, 0.1, 1.0)], ["$k=9$ (no exact curve)"]),
        ([("site", 1, 0.01, 0.8), ("site", 3, 0.1, 1.0)], ["$k=3$"]),
    ],
)
def test_figure_2_follows_other_grids(tmp_path, lines, legend):
    main, _ = drawn("figure2", *thresholds(*lines), folder=tmp_path).axes
    assert [text.get_text() for text in main.get_legend().get_texts()] == legend
    assert main.get_xlim()[0] <= lines[-1][2] <= main.get_xlim()[1]


@pytest.mark.parametrize(
    "phis",
    [
        [0.05],
        [0.03, 0.031],
        [2e-6],
        [0.01, 0.1],
        [0.002, 0.04],
        [0, 0.01, 3],
        [0, 1e-8, 100],
        [0, 1e4],
    ],
)
def test_the_labels_of_phi_stay_apart(tmp_path, phis):
    lines = [("site", 1, float(phi), 1.0) for phi in phis]
    _, strip = drawn("figure2", *thresholds(*lines), folder=tmp_path).axes
    low, high = strip.get_xlim()
    boxes = [
        label.get_window_extent()
        for label in strip.get_xticklabels(which="both")
        if label.get_text() and low <= label.get_position()[0] <= high
    ]
    assert len(boxes) >= 2
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


@pytest.mark.filterwarnings("error")
def test_figure_3_draws_an_outbreak_that_never_starts(tmp_path):
    table = read_table(TABLES / "outbreaks.csv")[:1].assign(new_cases=0.0, cumulative_percent=0.0)
    (axes,) = drawn("figure3", table, folder=tmp_path).axes
    assert axes.lines[0].get_marker() == "o"


@pytest.mark.parametrize(
    ("value", "error", "shown"),
    [
        (0.408312, 0.000214, "0.40831(21)"),
        (0.408312, 0.00042, "0.4083(4)"),
        (0.408312, 0.000996, "0.4083(10)"),
        (0.408312, 0.000097, "0.40831(10)"),
        (-0.3341, 0.004, "$-$0.334(4)"),
        (0.5, math.nan, "0.5000"),
        (math.nan, math.nan, "--"),
    ],
)
def test_values_are_rounded_to_their_error(value, error, shown):
    assert latex.with_error(value, error) == shown


def test_text_stays_text():
    assert latex.text(r"\input{x} 5% a_b") == r"\textbackslash{}input\{x\} 5\% a\_b"
    assert latex.text("sweep peaks at k") == "sweep peaks at $k$"
    assert latex.text("phi <= 10^-4") == r"$\phi$ $\le$ $10^{-4}$"


def test_close_values_of_phi_stay_apart_in_the_table():
    table, _ = thresholds(("site", 1, 0.01, 1.0), ("site", 1, 0.0100001, 1.0))
    assert "& 0.0100001 &" in typeset("thresholds", table)


def test_the_typeset_formulas_include_the_papers():
    text = typeset("bond_formula", read_table(TABLES / "bond_formula.csv"))
    assert r"$A_2 = (1 - p)^{3}\,(1 - p + p^{2})$" in text
    assert r"$B_2 = 4\,p\,(1 + 3p^{2} - 3p^{3} - 2p^{4} + 5p^{5} - 2p^{6})$" in text
