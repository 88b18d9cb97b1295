"""Run single batches as the workflow does, and set their cost beside the rules' estimates."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from swperc.config import resources
from swperc.model.point import Point
from swperc.storage.batch import Batch

SCRIPT = Path(__file__).resolve().parents[1] / "scripts" / "simulate_batch.py"

# kind, model, k, phi, p, sites, runs
CASES = [
    ("thresholds", "site", 5, 0.01, None, 10**6, 500),
    ("thresholds", "bond", 2, 1.0, None, 10**6, 500),
    ("outbreaks", "site", 5, 0.01, 0.6, 10**6, 500),
    ("thresholds", "site", 5, 0.01, None, 10**8, 20),
    ("thresholds", "bond", 5, 0.01, None, 10**8, 20),
    ("thresholds", "site", 1, 1e-4, None, 10**8, 20),
    ("thresholds", "site", 5, 1.0, None, 10**8, 20),
    ("thresholds", "bond", 2, 1.0, None, 10**8, 20),
    ("outbreaks", "site", 5, 0.01, 0.6, 10**8, 20),
]


def batch_of(
    kind: str, model: str, k: int, phi: float, p: float | None, sites: int, runs: int
) -> Batch:
    index_case = None if p is None else "largest_cluster"
    point = Point(model=model, k=k, phi=phi, p=p, index_case=index_case, sites=sites, seed=0)
    return Batch(kind, point, 0, runs)


def cost(batch: Batch) -> tuple[float, float]:
    """Peak memory in MB and CPU seconds, on Linux."""
    with tempfile.TemporaryDirectory() as folder:
        job = subprocess.Popen([sys.executable, SCRIPT, batch.path], cwd=folder)
        _, status, usage = os.wait4(job.pid, 0)
    if status:
        sys.exit(f"{batch.path} failed")
    return usage.ru_maxrss * 1024 / 1e6, usage.ru_utime + usage.ru_stime


def main() -> None:
    print("| batch | L | runs | MB | estimate | seconds | estimate |", "| --- " * 7 + "|", sep="\n")
    for kind, model, k, phi, p, sites, runs in CASES:
        cost(batch_of(kind, model, k, phi, p, 20_000, 1))  # compile
        batch = batch_of(kind, model, k, phi, p, sites, runs)
        megabytes, seconds = cost(batch)
        name = f"{kind}, {model}, k = {k}, φ = {phi:g}" + (f", p = {p}" if p else "")
        figures = [megabytes, resources.memory_mb(batch), seconds, resources.seconds(batch)]
        cells = [name, f"{sites:.0e}", str(runs), *(f"{figure:.0f}" for figure in figures)]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
