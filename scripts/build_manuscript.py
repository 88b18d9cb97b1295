"""Compile the manuscript into a PDF that is the same on every build."""

from pathlib import Path

from swperc.entry import run
from swperc.manuscript import build


def main(source: str, output: str) -> None:
    build(Path(source), Path(output))


if __name__ == "__main__":
    run(main)
