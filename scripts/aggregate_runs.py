"""Average the stored runs of one dataset."""

from swperc.analysis.means import aggregate
from swperc.config import grid
from swperc.config.settings import stored
from swperc.entry import run
from swperc.storage.tables import write_table


def main(settings: str, dataset: str, output: str) -> None:
    batches = grid.batches(stored(settings), dataset)
    write_table(output, aggregate(grid.measurement(dataset), batches))


if __name__ == "__main__":
    run(main)
