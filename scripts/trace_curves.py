"""Compute the exact curves that go with one dataset."""

import pandas as pd

from swperc.analysis.comparison import CURVES
from swperc.config import grid
from swperc.config.settings import stored
from swperc.entry import run
from swperc.storage.tables import write_table


def main(settings: str, dataset: str, output: str) -> None:
    points = grid.combinations(stored(settings), dataset)
    table = pd.DataFrame(points, columns=["model", "k", "phi", "p_fixed", "p"])
    write_table(output, CURVES[dataset](table))


if __name__ == "__main__":
    run(main)
