"""Run LaTeX."""

import os
import shutil
import subprocess
from pathlib import Path

from swperc.model.limits import InputError
from swperc.storage.files import write_whole

_PACKAGES = ("amsmath", "booktabs", "geometry", "graphicx")


def require_tex() -> None:
    missing = [tool for tool in ("latexmk", "pdflatex", "kpsewhich") if not shutil.which(tool)]
    if not missing:
        files = [f"{package}.sty" for package in _PACKAGES]
        found = subprocess.run(["kpsewhich", *files], capture_output=True, text=True).stdout
        missing = [file for file in files if file not in found]
    if missing:
        raise InputError(
            f"the manuscript needs TeX, and {missing[0]} was not found. On Debian or Ubuntu: "
            "apt-get install latexmk texlive-latex-recommended. No other target needs TeX"
        )


def build(source: Path, output: Path) -> None:
    """The source refers to figures and tables relative to the folder of ``output``."""
    folder = output.parent / "manuscript" / "build"
    shutil.rmtree(folder, ignore_errors=True)
    write_whole(folder / source.name, source.read_bytes())  # TeX never sees a user's path
    options = ["-pdf", "-norc", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    inside = folder.relative_to(output.parent)
    result = subprocess.run(
        ["latexmk", *options, f"-outdir={inside}", inside / source.name],
        cwd=output.parent,
        env=os.environ | {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1"},
        capture_output=True,
        check=False,
    )
    if result.returncode:
        raise InputError(f"LaTeX failed:\n{result.stdout.decode(errors='replace')[-2000:]}")
    write_whole(output, (folder / source.name).with_suffix(".pdf").read_bytes())
