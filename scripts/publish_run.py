"""Copy a finished run into the folder of published results."""

from pathlib import Path

from swperc.entry import run
from swperc.publication import publish


def main(results: str, published: str) -> None:
    publish(Path(results), Path(published))


if __name__ == "__main__":
    run(main)
