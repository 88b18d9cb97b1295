import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from running import SMALL, snakemake

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# Shared by every workflow that the tests start, so that kernels compile and fonts load once.
CACHE = Path(__file__).resolve().parents[1] / ".pytest_cache"
os.environ.setdefault("NUMBA_CACHE_DIR", str(CACHE / "numba"))
os.environ.setdefault("MPLCONFIGDIR", str(CACHE / "matplotlib"))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="session")
def baseline(tmp_path_factory):
    """An undisturbed run of the small config. Tests only read it."""
    folder = tmp_path_factory.mktemp("baseline")
    snakemake(folder, SMALL)
    return folder


@pytest.fixture
def finished(baseline, tmp_path):
    """A copy of that run, to change."""
    return Path(shutil.copytree(baseline, tmp_path / "run"))
