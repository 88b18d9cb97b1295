"""Draw one figure from its tables."""

from swperc.entry import run
from swperc.figures.canvas import save
from swperc.figures.catalogue import FIGURES
from swperc.storage.tables import read_table


def main(name: str, pdf: str, png: str, *tables: str) -> None:
    save(lambda: FIGURES[name](*map(read_table, tables)), [pdf, png])


if __name__ == "__main__":
    run(main)
