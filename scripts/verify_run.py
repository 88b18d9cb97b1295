"""Say for each table whether it is the published one, and fail if any is not."""

import sys
from pathlib import Path

from swperc.analysis.verification import PASSING
from swperc.entry import run
from swperc.publication import verify


def main(published: str, *records: str) -> None:
    outcomes = [found for record in records for found in verify(Path(record), Path(published))]
    for name, (verdict, reason) in outcomes:
        print(f"{name:36} {verdict}" + (f" ({reason})" if reason else ""))
    failed = sum(outcome.verdict not in PASSING for _, outcome in outcomes)
    if failed:
        sys.exit(f"Not verified: {failed} of {len(outcomes)} tables fail.")
    print(f"Verified: all {len(outcomes)} tables pass.")


if __name__ == "__main__":
    run(main)
