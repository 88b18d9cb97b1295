"""Record the config, the code and the checksums of a run."""

from pathlib import Path

from swperc.config.settings import stored
from swperc.entry import run
from swperc.storage.provenance import write_record


def main(settings: str, record: str, *outputs: str) -> None:
    write_record(Path(record), stored(settings), map(Path, outputs))


if __name__ == "__main__":
    run(main)
