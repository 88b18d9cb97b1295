import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from running import ROOT, SMALL, jobs, need, products, run, snakemake, write_config

PROFILES = ROOT / "workflow" / "profiles"

# The test cluster has no accounting database, and need not wait between checks.
TEST_CLUSTER = {
    "slurm": [
        *("--slurm-status-command", "squeue", "--slurm-no-account"),
        *("--slurm-init-seconds-before-status-checks", "2"),
    ],
    "cluster-generic": [],
}


@pytest.mark.parametrize("profile", TEST_CLUSTER)
def test_a_cluster_gives_the_bytes_of_a_local_run(baseline, tmp_path, profile):
    tools = ("slurmctld", "slurmd", "sbatch", "munged", "ip", "unshare")
    need(all(map(shutil.which, tools)), f"a test cluster needs {', '.join(tools)}")
    isolated = subprocess.run(["unshare", "--net", "--mount", "true"], check=False).returncode == 0
    need(isolated, "a test cluster needs root, to make its own namespaces")
    folder, cluster = tmp_path / "my run", tmp_path / "slurm"
    cluster.mkdir()
    command = ["bash", Path(__file__).with_name("private_slurm.sh"), cluster]
    command += [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "-d", folder]
    command += ["--configfile", write_config(folder, SMALL), "--profile", PROFILES / profile]
    command += ["--group-components", "short=3", "--seconds-between-status-checks", "2"]
    run([*command, *TEST_CLUSTER[profile]])
    assert products(folder) == products(baseline)
    # Six batches went in two submissions, and the light rules in none.
    assert (cluster / "jobs.txt").read_text().count("JobState=COMPLETED") == 2


def test_the_laptop_profile_caps_memory(baseline, tmp_path):
    command = [sys.executable, "-m", "swperc", "run", "--profile", "laptop"]
    output = run([*command, "--configfile", write_config(tmp_path, SMALL)], cwd=tmp_path)
    assert re.search("Provided resources: mem_mb.*4000", output)
    assert products(tmp_path) == products(baseline)


def test_a_large_grid_can_be_planned(tmp_path):
    output = snakemake(tmp_path, {"runs_per_job": 50}, "-n", "--quiet", "rules")
    assert jobs(output)["simulate_batch"] == 1500
