"""What the paper's claims have in common."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import pandas as pd

Tables = Mapping[str, pd.DataFrame]

PAPER_SITES, PAPER_RUNS = 10**6, 1000
SIGMAS = 3  # a difference counts from this many standard errors


class Finding(NamedTuple):
    holds: bool
    measured: str


class NotCoveredError(Exception):
    """The grid has no data on a claim. The message says what it would need."""


class Claim(NamedTuple):
    name: str
    paper: str
    rule: str
    test: Callable[[Tables], Finding]


def require(covered: object, need: str) -> None:
    if not covered:
        raise NotCoveredError(f"needs {need}")


def supplement_table(tables: Tables, name: str) -> pd.DataFrame:
    require(name in tables, "the supplement target")
    return tables[name]
