"""Write this folder's two files from uv.lock: python envs/export.py. A test keeps them in step."""

import re
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
HEADER = "# Written by envs/export.py from uv.lock.\n"


def exports() -> dict[str, str]:
    options = ["--frozen", "--all-extras", "--no-default-groups", "--no-emit-project"]
    command = [sys.executable, "-m", "uv", "export", *options, "--no-header", "--no-annotate"]
    hashed = subprocess.check_output(command, cwd=FOLDER.parent, text=True)
    pins = "".join(f'      - "{pin}"\n' for pin in re.findall(r"^(\w.*?) \\$", hashed, re.M))
    conda = "channels:\n  - conda-forge\ndependencies:\n  - python=3.11\n  - pip\n  - pip:\n"
    return {"requirements.txt": HEADER + hashed, "environment.yaml": HEADER + conda + pins}


if __name__ == "__main__":
    for name, text in exports().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
