"""Judge the paper's claims by the given tables."""

from swperc.analysis.claims import judge
from swperc.entry import run
from swperc.storage.tables import read_tables, write_table


def main(output: str, *tables: str) -> None:
    write_table(output, judge(read_tables(tables)))


if __name__ == "__main__":
    run(main)
