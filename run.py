#!/usr/bin/env python3
"""Set up .venv from the pinned versions, then run swperc in it. Needs only Python 3.11 or newer.

python3 run.py [Snakemake's arguments]      the paper, or another target
python3 run.py test [pytest's arguments]    the tests
python3 run.py benchmark                    the benchmark
"""

import hashlib
import importlib.util
import os
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON, UV = PROGRAMS / "python", PROGRAMS / "uv"

# For each command: what it needs beyond the workflow's own packages, and what it runs.
COMMANDS = {
    "test": (
        ["--group", "dev", "--extra", "cluster"],
        ["-m", "pytest", "--numprocesses", "auto", "--maxprocesses", "4"],
    ),
    "benchmark": (["--group", "benchmark"], [str(ROOT / "benchmarks" / "compare.py")]),
}
WORKFLOW: tuple[list[str], list[str]] = ([], ["-m", "swperc", "run"])


def locked_wheels(name: str) -> tuple[str, list[dict[str, str]]]:
    import tomllib

    packages = tomllib.loads((ROOT / "uv.lock").read_text(encoding="utf-8"))["package"]
    package = next(package for package in packages if package["name"] == name)
    return package["version"], package["wheels"]


def pip_command(scratch: Path) -> list[str | Path]:
    """The environment's own pip, so the system's is never asked to install anything."""
    if importlib.util.find_spec("ensurepip"):
        bundled = subprocess.run([PYTHON, "-m", "ensurepip"], capture_output=True, check=False)
        if bundled.returncode == 0:
            return [PYTHON, "-m", "pip"]
    # Debian and Ubuntu ship Python without it, but pip can run from its own wheel.
    (wheel,) = locked_wheels("pip")[1]
    with urllib.request.urlopen(wheel["url"], timeout=120) as response:
        content = response.read()
    if f"sha256:{hashlib.sha256(content).hexdigest()}" != wheel["hash"]:
        raise OSError(f"{wheel['url']} does not have the checksum that uv.lock gives")
    (scratch / "pip.whl").write_bytes(content)
    return [PYTHON, scratch / "pip.whl" / "pip"]


def install_uv() -> None:
    print("Setting up .venv; this happens once.", file=sys.stderr, flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt")
    version, wheels = locked_wheels("uv")
    with tempfile.TemporaryDirectory() as folder:
        pin = Path(folder) / "uv.txt"
        pin.write_text(f"uv=={version} " + " ".join(f"--hash={wheel['hash']}" for wheel in wheels))
        options = ["--quiet", "--disable-pip-version-check", "--no-user", "--requirement", str(pin)]
        subprocess.run([*pip_command(Path(folder)), "install", *options], check=True)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"swperc needs Python 3.11 or newer, and this is {sys.version.split()[0]}")
    name = arguments.pop(0) if arguments[:1] and arguments[0] in COMMANDS else ""
    groups, command = COMMANDS.get(name, WORKFLOW)
    if any(word.startswith(("--profile", "--executor")) for word in arguments):
        groups = [*groups, "--extra", "cluster"]  # only then: the plugins slow every start
    os.environ.update(VIRTUAL_ENV=str(ENVIRONMENT), UV_PROJECT_ENVIRONMENT=str(ENVIRONMENT))
    os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ.get('PATH', '')}"
    try:
        if not (UV.with_suffix(".exe" if os.name == "nt" else "").exists() and PYTHON.exists()):
            install_uv()
        sync = ["sync", "--quiet", "--frozen", "--inexact", "--no-default-groups"]
        subprocess.run([UV, *sync, *groups, "--python", PYTHON], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not set up {ENVIRONMENT}; the first run needs PyPI. {error}")
    if name == "test":
        os.chdir(ROOT)
    os.execv(PYTHON, [str(PYTHON), *command, *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
