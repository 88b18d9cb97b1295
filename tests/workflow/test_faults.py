"""After any fault the same command resumes, keeps finished batches, and ends with the same bytes.

SWPERC_KILLS=40 makes the short test of kills a long one.
"""

import os
import random
import resource
import shutil
import signal
import subprocess
import time
from contextlib import suppress

import pytest

from running import SMALL, batch_files, products, snakemake, snakemake_command

KILLS = int(os.environ.get("SWPERC_KILLS", "4"))


def start(folder, **options):
    command = list(map(str, snakemake_command(folder, SMALL)))
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return subprocess.Popen(command, start_new_session=True, **quiet | options)


def wait_for(folder, pattern, process):
    while not any(folder.glob(pattern)):
        assert process.poll() is None
        time.sleep(0.01)


def assert_resumes(folder, baseline):
    kept = batch_files(folder)
    snakemake(folder, SMALL)
    assert kept.items() <= batch_files(folder).items()
    assert products(folder) == products(baseline)


def test_kills_at_random_moments(baseline, tmp_path):
    rng, folder, kills = random.Random(1), tmp_path / "run", 0
    while kills < KILLS:
        kept, process = batch_files(folder), start(folder)
        try:
            assert process.wait(rng.uniform(0.3, 4)) == 0
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            kills += 1
        assert kept.items() <= batch_files(folder).items()
        if process.returncode == 0:  # it got to the end, so begin again
            assert products(folder) == products(baseline)
            shutil.rmtree(folder)
    assert_resumes(folder, baseline)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.parametrize("moment", ["results/runs/*/*/*/[0-9]*.json", "results/figures/f*.pdf"])
def test_a_stop_just_as_an_output_appears(baseline, tmp_path, stop, moment):
    process = start(tmp_path, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_for(tmp_path, moment, process)
    finished_batches = batch_files(tmp_path)
    os.killpg(process.pid, stop)
    process.wait(60)
    assert finished_batches.items() <= batch_files(tmp_path).items()
    assert_resumes(tmp_path, baseline)


@pytest.mark.parametrize("limit", [100, 4000, 30_000])
def test_a_full_disk(baseline, tmp_path, limit):
    def cap_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    snakemake(tmp_path, SMALL, ok=False, preexec_fn=cap_file_size)
    for path in tmp_path.glob("results/[tf]*/[!.]*"):
        assert path.read_bytes() == products(baseline)[path.name]
    assert_resumes(tmp_path, baseline)


def test_a_run_that_is_alive_keeps_its_lock(tmp_path):
    process = start(tmp_path)
    try:
        wait_for(tmp_path, "results/logs/*", process)
        os.killpg(process.pid, signal.SIGSTOP)
        assert "cannot be locked" in snakemake(tmp_path, SMALL, ok=False)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_a_damaged_batch_is_named_and_the_advice_works(baseline, finished):
    victim = next(iter(batch_files(finished)))
    victim.write_bytes(victim.read_bytes()[:50])
    output = snakemake(finished, SMALL, ok=False)
    assert f"{victim.relative_to(finished)} is truncated" in output
    assert "Traceback" not in output
    victim.unlink()
    assert_resumes(finished, baseline)


def test_results_of_a_later_release_are_left_untouched(baseline, finished):
    record = finished / "results" / "provenance.json"
    record.write_text('{"format_version": 2}')
    assert "format version 2" in snakemake(finished, SMALL | {"seed": 1}, ok=False)
    assert products(finished) == products(baseline)
    assert record.read_text() == '{"format_version": 2}'
