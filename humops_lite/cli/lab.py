"""``humops lab``: copy the chapters to a working folder and open them."""

import os
import subprocess
import sys
from pathlib import Path

import click

_DEFAULT_FOLDER = "humops-chapters"


@click.command(context_settings={"ignore_unknown_options": True})
@click.option("--chapter", type=int, default=0, help="Open this chapter first.")
@click.argument(
    "arguments", nargs=-1, type=click.UNPROCESSED, metavar="[FOLDER] [LAB OPTIONS]..."
)
def lab(chapter: int, arguments: tuple[str, ...]) -> None:
    """Open the chapters in JupyterLab.

    They are copied to FOLDER (default: humops-chapters), and a file that is there
    already is never overwritten: delete one to get a fresh copy. Other options, such
    as --no-browser or --port 8890, go to JupyterLab.
    """
    folder, options = _split(arguments)
    chapters = _chapters()
    if chapter not in chapters:
        known = ", ".join(map(str, chapters))
        raise click.UsageError(f"There is no chapter {chapter}. Choose from {known}.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        copied = sum(_copy_if_absent(source, folder) for source in chapters.values())
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise click.ClickException(f"Cannot use {folder}: {reason}.") from None
    kept = len(chapters) - copied
    click.echo(f"Chapters in {folder}: {copied} copied, {kept} kept as they were.")

    start = f"--LabApp.default_url=/lab/tree/{chapters[chapter].name}"
    root = f"--ServerApp.root_dir={folder.resolve()}"
    _become([sys.executable, "-m", "jupyterlab", start, root, *options])


def _split(arguments: tuple[str, ...]) -> tuple[Path, list[str]]:
    """Tell the folder from JupyterLab's options and their values."""
    from jupyterlab.labapp import LabApp

    switches = {"-y", "--no-browser", "--allow-root", *(f"--{f}" for f in LabApp.flags)}
    folders: list[str] = []
    options: list[str] = []
    value_next = False
    for word in arguments:
        is_option = word.startswith("-")
        (options if is_option or value_next else folders).append(word)
        value_next = is_option and "=" not in word and word not in switches
    if len(folders) > 1:
        raise click.UsageError(f"Give one folder; got {' and '.join(folders)}.")
    return Path(folders[0] if folders else _DEFAULT_FOLDER).expanduser(), options


def _chapters() -> dict[int, Path]:
    """Find the notebooks: inside an installed package, or beside it in a clone."""
    package = Path(__file__).parents[1]
    for folder in (package / "notebooks", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]_*.ipynb")):
            return {int(path.name[:2]): path for path in found}
    raise click.ClickException("The chapters are missing. Install humops_lite again.")


def _copy_if_absent(source: Path, folder: Path) -> bool:
    content, target = source.read_bytes(), folder / source.name
    try:
        with target.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return False
    except OSError:
        target.unlink(missing_ok=True)  # or half a chapter would pass for an edit
        raise
    return True


def _become(command: list[str]) -> None:
    """Hand over to a command, so that Ctrl-C and other signals reach it directly."""
    if os.name == "nt":  # exec does not replace the process on Windows
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
