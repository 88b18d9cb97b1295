# Check the config before any job starts, and define what the rules share.

import os
import sys
from contextlib import contextmanager
from functools import cache
from pathlib import Path

ROOT = Path(workflow.basedir).resolve()
sys.path.insert(0, str(ROOT / "scripts"))

from swperc.config import grid, resources as needs
from swperc.config.settings import load_settings, store
from swperc.manuscript import require_tex
from swperc.model.limits import InputError
from swperc.model.sources import SIMULATION, source_hash
from swperc.storage.batch import Batch
from swperc.storage.files import checksum
from swperc.storage.provenance import RECORDS, library_versions, refuse_newer_results
from swperc.storage.recovery import resume_if_abandoned

ENVIRONMENT = str(ROOT / "envs" / "environment.yaml")
RECORD = {part: f"results/{name}" for part, name in RECORDS.items()}

# Snakemake notices changed parameters only through its records in .snakemake/. This file comes
# and goes with them, so tables that arrive without their records are rebuilt from the runs.
TRACKED = ".snakemake/swperc-tracked"


@contextmanager
def plain_errors():
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"swperc: {error}")


@cache
def batch_paths(dataset):
    with plain_errors():
        return [batch.path for batch in grid.batches(SETTINGS, dataset)]


with plain_errors():
    # The files are read again by a stricter reader: Snakemake's lets a key be given twice.
    SETTINGS = load_settings(
        [ROOT / "config.yaml", *workflow.overwrite_configfiles], workflow.config_settings.config
    )
    config.update(SETTINGS)
    if workflow.is_main_process:
        for dataset in grid.PAPER_DATASETS:
            batch_paths(dataset)
        refuse_newer_results(Path("results"))
        resume_if_abandoned()
        os.environ.update(SWPERC_SETTINGS=str(store(SETTINGS, Path(".snakemake/settings"))))
        if not Path(TRACKED).exists():
            Path(TRACKED).touch()

# Paths reach the shell as variables, so no character in them can act as code.
uses_conda = "conda" in map(str, workflow.deployment_settings.deployment_method)
os.environ.update(SWPERC_PYTHON="python" if uses_conda else sys.executable, SWPERC_ROOT=str(ROOT))
os.environ.setdefault("NUMBA_CACHE_DIR", ".snakemake/numba")
os.environ.setdefault("MPLCONFIGDIR", ".snakemake/matplotlib")


def call(script, arguments):
    """The shell command for a script; SETTINGS stands for the file of the resolved config."""
    arguments = arguments.replace("SETTINGS", '"$SWPERC_SETTINGS"')
    return f'"$SWPERC_PYTHON" "$SWPERC_ROOT/scripts/{script}.py" {arguments} 2>&1 | tee {{log}}'


def digest(*things):
    return checksum(repr(things).encode())[:12]


def code(script, *parts):
    """As a parameter, this reruns a rule when its script, those parts or a library change."""

    def fingerprint(_wildcards):
        text = (ROOT / "scripts" / f"{script}.py").read_text(encoding="utf-8")
        return digest(text, source_hash("model", "storage", *parts), library_versions())

    return fingerprint


def tables(*names):
    return [f"results/tables/{name}.csv" for name in names]


def curves(name):
    return f"results/data/curves/{name}.csv"


def any_of(names):
    return "|".join(names)


# ---- What is made from what

CLAIM_TABLES = {
    "claims": tables(*grid.PAPER_DATASETS),
    "supplement_claims": tables(*grid.DATASETS, "extrapolated"),
}
PAPER_FIGURES = {
    "figure1": ["results/data/ring.csv"],
    "figure2": [*tables("thresholds"), curves("thresholds")],
    "figure3": tables("outbreaks"),
}
SUPPLEMENT_FIGURES = {
    "supplement_thresholds": [*tables("supplement_thresholds"), curves("supplement_thresholds")],
    "supplement_outbreaks": tables("supplement_outbreaks"),
    "phase_diagram": [*tables("phase_diagram"), curves("phase_diagram")],
    "cluster_sizes": [*tables("cluster_sizes"), curves("cluster_sizes")],
    "local_clusters": tables("local_clusters"),
    "convergence": tables("finite_size", "extrapolated"),
}
FIGURES = PAPER_FIGURES | SUPPLEMENT_FIGURES
PAPER_TYPESET = ["thresholds", "claims"]
SUPPLEMENT_TYPESET = ["supplement_thresholds", "extrapolated", "supplement_claims", "bond_formula"]


def products(figures, datasets, typeset):
    return [
        *(f"results/figures/{name}.{kind}" for name in figures for kind in ("pdf", "png")),
        *tables(*dict.fromkeys([*datasets, *typeset])),
        *(f"results/tables/{name}.tex" for name in typeset),
    ]


PRODUCTS = {
    "": products(PAPER_FIGURES, grid.PAPER_DATASETS, PAPER_TYPESET),
    "supplement_": products(SUPPLEMENT_FIGURES, grid.SUPPLEMENT_DATASETS, SUPPLEMENT_TYPESET),
}


# ---- Functions of a job's wildcards


@cache
def _batch(kind, point, runs):
    return Batch.from_path(f"any/{kind}/{point}/{runs}")


def batch_of(wildcards):
    return _batch(wildcards.kind, wildcards.point, wildcards.runs)


def in_report(path, form):
    """Show an output in `snakemake --report`, under the paper or the supplement."""

    def name(wildcards):
        return Path(path.format(**wildcards)).stem

    def part(wildcards):
        in_paper = name(wildcards) in [*PAPER_FIGURES, *grid.PAPER_DATASETS, *PAPER_TYPESET]
        return "The paper" if in_paper else "The supplement"

    return report(
        path,
        caption="../report/result.rst",
        category=part,
        subcategory="Figures" if form == "figure" else "Tables",
        labels=lambda wildcards: {"name": name(wildcards), "form": form},
    )


def manuscript_inputs(_wildcards):
    with plain_errors():
        require_tex()
    return [
        path for paths in PRODUCTS.values() for path in paths if path.endswith((".pdf", ".tex"))
    ]


def records_to_verify(_wildcards):
    """The supplement is compared too if it has been run, or is asked for."""
    asked = {"supplement", "manuscript", "publish"} & set(workflow.dag_settings.targets)
    return RECORD.values() if asked or Path(RECORD["supplement"]).exists() else RECORD["paper"]
