"""Typeset one table."""

from swperc.entry import run
from swperc.storage.files import write_whole
from swperc.storage.tables import read_table
from swperc.tables.typesetting import typeset


def main(name: str, table: str, output: str) -> None:
    write_whole(output, typeset(name, read_table(table)))


if __name__ == "__main__":
    run(main)
