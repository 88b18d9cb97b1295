"""Lay configs over each other, check them, and resolve them into one spelling."""

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from swperc.config.reading import read_config
from swperc.config.values import MAX_POINTS, axis, checked, located, with_keys
from swperc.model.limits import refusal
from swperc.storage.files import checksum, write_whole

Settings = dict[str, Any]  # a valid config itself, with every axis a sorted list of values

SCALARS = ("seed", "sites", "runs", "runs_per_job")
_GRAPH = ("model", "k", "phi")

# The axes that each list's entries must have.
PAPER_AXES = {"thresholds": _GRAPH, "outbreaks": (*_GRAPH, "p", "index_case")}
SUPPLEMENT_AXES = PAPER_AXES | {
    "phase_diagram": _GRAPH,
    "cluster_sizes": (*_GRAPH, "p"),
    "local_clusters": ("model", "k", "p"),
    "extrapolation": _GRAPH,
    "sweep_cost": _GRAPH,
}
AXIS_DEFAULTS = {"p_fixed": 1.0, "index_case": "largest_cluster"}


def load_settings(files: Iterable[Path], overrides: Mapping[str, Any] | None = None) -> Settings:
    """Later files win, and ``overrides`` win over all. Lists are replaced, not merged."""
    merged: dict[str, Any] = {}
    for layer in [*(read_config(Path(file)) for file in files), overrides or {}]:
        old, new = merged.get("supplement"), layer.get("supplement")
        merged.update(layer)
        if isinstance(old, Mapping) and isinstance(new, Mapping | None):
            merged["supplement"] = {**old, **(new or {})}
    return resolve(merged)


def resolve(config: Mapping[str, Any]) -> Settings:
    with_keys("the config", config, (*SCALARS, *PAPER_AXES, "supplement"))
    settings = {key: checked(key, config[key]) for key in SCALARS}
    settings |= {name: _entries(name, config[name], axes) for name, axes in PAPER_AXES.items()}
    with located("supplement"):
        keys = ("runs_factor", "ladder", *SUPPLEMENT_AXES)
        given = with_keys("its value", config["supplement"], keys)
        settings["supplement"] = {
            "runs_factor": checked("runs_factor", given["runs_factor"]),
            "ladder": _ladder(given["ladder"]),
            **{name: _entries(name, given[name], axes) for name, axes in SUPPLEMENT_AXES.items()},
        }
    return settings


def _as_list(name: str, value: Any) -> list[Any]:
    if value is None:  # every entry is commented out
        return []
    if not isinstance(value, list | Mapping):
        raise refusal(name, value, "a list of entries")
    return value if isinstance(value, list) else [value]


def _entries(name: str, value: Any, axes: tuple[str, ...]) -> list[dict[str, list[Any]]]:
    # The plain sweep, whose cost is counted, has no second probability.
    keys = axes if name == "sweep_cost" else (*axes, "p_fixed")
    optional = [key for key in keys if key in AXIS_DEFAULTS]
    entries, points = {}, 0
    for number, entry in enumerate(_as_list(name, value), start=1):
        with located(f"{name}, entry {number}"):
            given = with_keys("it", entry, [key for key in keys if key not in optional], optional)
            values = {key: axis(key, given.get(key, AXIS_DEFAULTS.get(key))) for key in keys}
        entries[repr(values)] = values
        points += math.prod(map(len, values.values()))
        if points > MAX_POINTS:
            raise refusal(f"the number of points in {name}", points, f"at most {MAX_POINTS:,}")
    return [entries[text] for text in sorted(entries)]


def _ladder(value: Any) -> list[dict[str, float]]:
    keys, rungs = ("sites_factor", "runs_factor"), set()
    for number, rung in enumerate(_as_list("ladder", value), start=1):
        with located(f"ladder, entry {number}"):
            rungs.add(tuple(checked(key, with_keys("it", rung, keys)[key]) for key in keys))
    return [dict(zip(keys, rung, strict=True)) for rung in sorted(rungs)]


def store(settings: Settings, folder: Path) -> Path:
    """Hand settings to the jobs in a file that is named after its content."""
    text = json.dumps(settings)
    path = folder / f"{checksum(text.encode())[:16]}.json"
    if not path.exists():
        write_whole(path, text)
    return path


def stored(path: str) -> Settings:
    return dict(json.loads(Path(path).read_bytes()))
