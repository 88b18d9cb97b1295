"""Time swperc beside its peers on one core, and print the tables of docs/method.md."""

import argparse
import multiprocessing
import os
import resource
import sys
import time
from pathlib import Path

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import pandas as pd
from tqdm import tqdm

from contestants import CONTESTANTS, Case
from swperc.config import grid
from swperc.config.settings import load_settings

ROOT = Path(__file__).resolve().parents[1]
ROUNDS = 3
PEER_RUNS = 2
SCALING_SITES = [10**4, 10**5, 10**6, 10**7, 10**8]
SCALING_CASES = [("site", 5, 0.01), ("bond", 2, 0.01), ("site", 5, 1.0), ("bond", 2, 1.0)]


def milliseconds(name: str, case: Case, runs: int, seed: int = 0) -> float:
    """CPU time for one run."""
    CONTESTANTS[name](case | {"sites": 20_000}, 1, seed)  # compile and import
    start = time.process_time()
    CONTESTANTS[name](case, runs, seed)
    return 1000 * (time.process_time() - start) / runs


def race(cases: list[Case], runs: int) -> pd.DataFrame:
    """The contestants take turns, so that a noisy machine slows them alike."""
    rows = []
    for case in tqdm(cases, disable=None):
        peers = ["SciPy"] if "p" in case else ["plain sweep"]
        peers += ["cpyrcolate"] if case["model"] == "bond" else []
        turns = {"swperc": runs} | dict.fromkeys(peers, PEER_RUNS)
        rounds = [
            {name: milliseconds(name, case, count, seed) for name, count in turns.items()}
            for seed in range(ROUNDS)
        ]
        rows.append(case | pd.DataFrame(rounds).mean().to_dict())
    return pd.DataFrame(rows)


def _run_and_measure(name: str, case: Case) -> float:
    CONTESTANTS[name](case, 10 if name == "swperc" else 1, 0)
    status = Path("/proc/self/status")  # ru_maxrss would count the parent's peak on Linux
    if sys.platform == "linux":
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def peak_mb(name: str, case: Case) -> float:
    with multiprocessing.get_context("spawn").Pool(1) as fresh:
        return fresh.apply(_run_and_measure, (name, case))


def summary(what: str, times: pd.DataFrame, peer: str, keys: list[str]) -> dict[str, str]:
    times = times.dropna(subset=peer)
    ratios = times[peer] / times["swperc"]
    heaviest = times.loc[times[peer].idxmax(), keys].to_dict()
    return {
        "what": f"{what}, against {peer}",
        "swperc, ms": f"{times['swperc'].sum():.0f}",
        "peer, ms": f"{times[peer].sum():.0f}",
        "ratio": f"{times[peer].sum() / times['swperc'].sum():.0f}×",
        "worst point": f"{ratios.min():.0f}×",
        "peak MB": f"{peak_mb('swperc', heaviest):.0f} against {peak_mb(peer, heaviest):.0f}",
    }


def show(table: pd.DataFrame) -> None:
    rows = [table.columns, ["---"] * table.shape[1], *table.itertuples(index=False)]
    print(*("| " + " | ".join(map(str, row)) + " |" for row in rows), "", sep="\n", flush=True)


def compare(runs: int) -> None:
    settings = load_settings([ROOT / "config.yaml"])
    keys = ["model", "k", "phi", "sites"]

    def cases(dataset: str, names: list[str]) -> list[Case]:
        points = [sample.point for sample in grid.samples(settings, dataset)]
        return [{name: getattr(point, name) for name in names} for point in points]

    sweeps = race(cases("thresholds", keys), runs)
    outbreak_keys = [*keys, "p", "index_case"]
    outbreaks = race(cases("outbreaks", outbreak_keys), runs)
    rows = [summary("Figure 2", sweeps, "plain sweep", keys)]
    rows.append(summary("its bond half", sweeps, "cpyrcolate", keys))
    for index_case, times in outbreaks.groupby("index_case"):
        rows.append(summary(f"Figure 3, `{index_case}`", times, "SciPy", outbreak_keys))
    show(pd.DataFrame(rows))

    ratios = sweeps[["plain sweep", "cpyrcolate"]].div(sweeps["swperc"], axis=0)
    sweeps["cell"] = [", ".join(f"{x:.0f}×" for x in row.dropna()) for _, row in ratios.iterrows()]
    sweeps["curve"] = sweeps["model"] + ", k = " + sweeps["k"].astype(str)
    cells = sweeps.pivot(index="phi", columns="curve", values="cell")
    show(cells.rename(index="{:.2g}".format).rename_axis("φ").reset_index())
    outbreaks["cell"] = (outbreaks["SciPy"] / outbreaks["swperc"]).map("{:.0f}×".format)
    show(outbreaks.pivot(index="index_case", columns="p", values="cell").reset_index())


def scale(plot: str) -> None:
    from matplotlib.figure import Figure

    from swperc.figures import canvas

    curves, rows = {}, []
    for model, k, phi in SCALING_CASES:
        cases: list[Case] = [
            {"model": model, "k": k, "phi": phi, "sites": sites} for sites in SCALING_SITES
        ]
        times = [milliseconds("swperc", case, min(300, 10**9 // case["sites"])) for case in cases]
        curves[canvas.case_label(model, k, phi, 1)] = times
        rows.append(
            {"case": f"{model}, k = {k}, φ = {phi:g}"}
            | {
                f"L = {n:.0e}, ms": f"{t:.1f}"
                for n, t in zip(SCALING_SITES[2:], times[2:], strict=True)
            }
            | {"1e7 / 1e6": f"{times[3] / times[2]:.1f}"}
            | {"peak MB at 1e8": f"{peak_mb('swperc', cases[-1]):.0f}"}
        )
    show(pd.DataFrame(rows))

    def draw() -> Figure:
        figure, (axes,) = canvas.panels(1, columns=1, height=3.0)
        for number, (label, times) in enumerate(curves.items()):
            axes.loglog(SCALING_SITES, times, label=label, mfc="white", **canvas.look(number))
        axes.set(xlabel="sites $L$", ylabel="CPU time for one threshold run (ms)")
        canvas.legend(axes)
        return figure

    canvas.save(draw, [plot])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100, help="swperc's runs in each call")
    parser.add_argument("--plot", default="results/scaling.png", help="the plot of time against L")
    arguments = parser.parse_args()
    compare(arguments.runs)
    scale(arguments.plot)
