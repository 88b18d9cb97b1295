"""Write the numbers that the manuscript's prose quotes, as LaTeX macros."""

from swperc.config.settings import stored
from swperc.entry import run
from swperc.storage.files import write_whole
from swperc.storage.tables import read_tables
from swperc.tables.quotations import macros


def main(settings: str, output: str, *tables: str) -> None:
    write_whole(output, macros(stored(settings), read_tables(tables)))


if __name__ == "__main__":
    run(main)
