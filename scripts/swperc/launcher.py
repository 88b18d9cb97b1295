"""`swperc run`: Snakemake, on the workflow that came with this package."""

from pathlib import Path

from swperc.config.reading import read_config
from swperc.config.settings import store
from swperc.model.limits import InputError
from swperc.model.sources import PACKAGE

# A wheel carries the workflow inside the package; in a checkout the package is inside it.
WORKFLOW = PACKAGE / "_workflow" if (PACKAGE / "_workflow").is_dir() else PACKAGE.parents[1]


def launch(words: list[str]) -> None:
    from snakemake import cli

    end = words.index("--") if "--" in words else len(words)
    options, targets = _with_bundled_profiles(words[:end]), words[end:]
    given = cli.get_argument_parser().parse_args(options + targets)
    folder = Path(given.directory or ".")
    files = [Path(file) for file in given.configfile or []]
    for file in files:
        if not file.suffix and not file.exists():
            raise InputError(f"{file}: no such config; a target must come before --configfile")
    if (folder / "config.yaml").is_file() and folder.resolve() != WORKFLOW:
        files.insert(0, folder / "config.yaml")
    # Snakemake reads only tidy UTF-8, so it is given copies. The last --configfile counts.
    layers = [read_config(file) for file in files]
    if layers:
        copies = folder.resolve() / ".snakemake" / "settings"
        options += ["--configfile", *(str(store(layer, copies)) for layer in layers)]
    if not (given.cores or given.jobs or given.profile):
        options += ["--cores", "all"]
    cli.main([*options, "--snakefile", str(WORKFLOW / "Snakefile"), *targets])


def _with_bundled_profiles(options: list[str]) -> list[str]:
    """`--profile slurm` means ours, unless the user has a folder of that name."""
    options = [
        part
        for word in options
        for part in (word.split("=", 1) if word.startswith("--profile=") else [word])
    ]
    for place, name in enumerate(options[1:], start=1):
        if options[place - 1] == "--profile" and not Path(name).exists():
            bundled = WORKFLOW / "workflow" / "profiles" / name.removeprefix("workflow/profiles/")
            options[place] = str(bundled) if bundled.is_dir() else name
    return options
