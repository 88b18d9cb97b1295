"""The swperc command. Heavy libraries load only once a subcommand needs them."""

import argparse
import math
from pathlib import Path

from swperc import __version__, entry
from swperc.model.limits import InputError


def main() -> None:
    entry.run(_dispatch)


def _dispatch(*words: str) -> None:
    if words[:1] == ("run",):  # all that follows is Snakemake's, --help too
        from swperc.launcher import launch

        launch(list(words[1:]))
    else:
        arguments = _parser().parse_args(words)
        arguments.action(arguments)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="swperc", description="Epidemics and percolation in small-world networks."
    )
    parser.add_argument("--version", action="version", version=f"swperc {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    commands.add_parser("run", help="run the workflow in this folder; takes Snakemake's arguments")

    init = commands.add_parser("init", help="write a commented config")
    init.add_argument("file", nargs="?", type=Path, default="config.yaml", help="(config.yaml)")
    init.set_defaults(action=_init)

    threshold = commands.add_parser("threshold", help="print one threshold")
    threshold.add_argument("--model", required=True, help="site or bond")
    threshold.add_argument("--k", "-k", required=True, help="neighbours on either side")
    threshold.add_argument("--phi", required=True, help="shortcuts for each bond of the ring")
    threshold.add_argument("--p-fixed", default="1", help="the other probability (1)")
    threshold.add_argument("--simulate", action="store_true", help="also simulate it")
    for name, default in _SIMULATION_DEFAULTS.items():
        threshold.add_argument(f"--{name}", help=f"implies --simulate ({default})")
    threshold.set_defaults(action=_threshold)
    return parser


_SIMULATION_DEFAULTS = {"sites": 1_000_000, "runs": 1000, "seed": 2000}


def _init(arguments: argparse.Namespace) -> None:
    from swperc.launcher import WORKFLOW
    from swperc.storage.files import write_whole

    if arguments.file.exists() or arguments.file.is_symlink():
        raise InputError(f"{arguments.file} exists and is left as it is; name another file")
    write_whole(arguments.file, (WORKFLOW / "config.yaml").read_bytes())
    print(f"Wrote {arguments.file}")


def _threshold(arguments: argparse.Namespace) -> None:
    import pandas as pd
    from tqdm import tqdm

    from swperc.analysis.comparison import OUT_OF_REACH
    from swperc.config.values import as_number
    from swperc.model.limits import check_runs
    from swperc.model.point import Point
    from swperc.theory import exact

    typed = {key: as_number(key, text) for key, text in vars(arguments).items() if text is not None}
    line = {key: typed[key] for key in ("model", "k", "phi", "p_fixed")}
    point = None
    if arguments.simulate or typed.keys() & _SIMULATION_DEFAULTS.keys():
        typed = _SIMULATION_DEFAULTS | typed
        point = Point(**line, sites=typed["sites"], seed=typed["seed"])
        runs = check_runs(typed["runs"])
    if exact.epidemic_possible(**line) is False:
        print("exact      nan (no epidemic is possible)")
        return
    try:
        print(f"exact      {exact.exact_threshold(**line):.10g}", flush=True)
    except OUT_OF_REACH as limit:
        if not point:
            raise InputError(f"{limit}; add --simulate for an estimate") from None
        print(f"exact      unknown ({limit})", flush=True)
    if point:
        from swperc.simulation.thresholds import threshold_estimates
        from swperc.tables.latex import decimals_for

        progress = tqdm(
            threshold_estimates(point, range(runs)), total=runs, disable=None, leave=False
        )
        estimates = pd.Series(list(progress))
        sem, digits = estimates.sem(), decimals_for(estimates.sem())
        error = "" if math.isnan(sem) else f" +- {sem:.{digits}f}"
        print(f"simulated  {estimates.mean():.{digits}f}{error} (L = {point.sites}, runs = {runs})")
