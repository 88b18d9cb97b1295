"""Fit the ladder of sizes for the thresholds at L → ∞."""

from swperc.analysis.extrapolation import extrapolate
from swperc.entry import run
from swperc.storage.tables import read_table, write_table


def main(ladder: str, output: str) -> None:
    write_table(output, extrapolate(read_table(ladder)))


if __name__ == "__main__":
    run(main)
