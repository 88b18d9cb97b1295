"""Never stale, and never needlessly redone."""

import shutil

import pytest

from running import SMALL, batch_files, copy_checkout, jobs, products, snakemake
from swperc.storage.tables import read_table

ONE_MORE_PHI = SMALL | {"thresholds": [*SMALL["thresholds"], {"model": "site", "k": 2, "phi": 1}]}
BOOKKEEPING = {"all": 1, "record_provenance": 1}


def test_a_second_run_does_nothing(finished):
    assert "Nothing to be done" in snakemake(finished, SMALL)


@pytest.mark.parametrize(
    ("change", "batches"),
    [
        ({"seed": 1}, 6),
        ({"sites": 20_001}, 6),
        ({"runs": 30}, 3),
        ({"outbreaks": [SMALL["outbreaks"][0] | {"p_fixed": 0.9}]}, 2),
        ({"runs": 10}, 0),
    ],
)
def test_a_changed_config_simulates_only_what_is_new(finished, change, batches):
    planned = jobs(snakemake(finished, SMALL | change, "-n"))
    assert planned.get("simulate_batch", 0) == batches
    assert planned["aggregate_runs"] == (1 if "outbreaks" in change else 2)


def test_a_changed_supplement_leaves_the_paper_alone(finished):
    assert jobs(snakemake(finished, SMALL | {"supplement": {"ladder": []}}, "-n")) == BOOKKEEPING


@pytest.mark.parametrize("records_lost", [False, True])
def test_a_point_comes_and_goes_without_a_trace(baseline, finished, records_lost):
    kept = batch_files(finished)
    assert jobs(snakemake(finished, ONE_MORE_PHI))["simulate_batch"] == 2
    assert kept.items() < batch_files(finished).items()
    before, after = (
        read_table(run / "results/tables/thresholds.csv") for run in (baseline, finished)
    )
    assert len(after) == 3
    assert after[after["phi"] != 1].equals(before)
    if records_lost:
        shutil.rmtree(finished / ".snakemake")
    assert "simulate_batch" not in jobs(snakemake(finished, SMALL))
    assert products(finished) == products(baseline)


@pytest.mark.parametrize(
    ("source", "redone", "untouched"),
    [
        ("swperc/figures/swperc.mplstyle", {"draw_figure": 3}, "typeset_table"),
        ("typeset_table.py", {"typeset_table": 2}, "draw_figure"),
        (
            "swperc/theory/closed_forms.py",
            {"add_exact_values": 2, "trace_curves": 1},
            "aggregate_runs",
        ),
        ("swperc/simulation/forest.py", {"simulate_batch": 6, "draw_figure": 3}, "trace_curves"),
    ],
)
def test_a_changed_source_redoes_what_depends_on_it(finished, tmp_path, source, redone, untouched):
    checkout = copy_checkout(tmp_path / "checkout")
    with (checkout / "scripts" / source).open("a") as file:
        file.write("# changed\n")
    planned = jobs(snakemake(finished, SMALL, "-n", root=checkout))
    assert redone.items() <= planned.items()
    assert untouched not in planned
    assert ("simulate_batch" in planned) == ("simulate_batch" in redone)
