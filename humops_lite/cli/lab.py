"""``humops lab``: copy the chapters to a working folder and open them."""

import os
import subprocess
import sys
from pathlib import Path

import click

from humops_lite.cli import chapters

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
    found = chapters.find()
    if chapter not in found:
        known = ", ".join(map(str, found))
        raise click.UsageError(f"There is no chapter {chapter}. Choose from {known}.")
    chapters.copy_to(folder)

    start = f"--LabApp.default_url=/lab/tree/{found[chapter].name}"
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


def _become(command: list[str]) -> None:
    """Hand over to a command, so that Ctrl-C and other signals reach it directly."""
    if os.name == "nt":  # exec does not replace the process on Windows
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
