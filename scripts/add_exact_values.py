"""Set the exact values beside the means of one dataset."""

from swperc.analysis.comparison import with_exact
from swperc.config import grid
from swperc.entry import run
from swperc.storage.tables import read_table, write_table


def main(dataset: str, means: str, output: str) -> None:
    table = with_exact(grid.measurement(dataset), read_table(means))
    write_table(output, table)
    for note, points in table.groupby("note").size().items() if "note" in table else ():
        if note:
            print(f"swperc: {output}, {points} of {len(table)} points: {note}")


if __name__ == "__main__":
    run(main)
