"""``humops lab``: copy the chapters to a working folder and open them."""

import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import click

from humops_lite.cli import chapters, folders, text


@click.command(context_settings={"ignore_unknown_options": True})
@click.option("--chapter", type=int, help="Open this chapter first.")
@click.option(
    "--update",
    is_flag=True,
    help="Get the new edition of chapters that changed. Yours are kept beside them.",
)
@click.argument(
    "arguments", nargs=-1, type=click.UNPROCESSED, metavar="[FOLDER] [LAB OPTIONS]..."
)
def lab(chapter: int | None, update: bool, arguments: tuple[str, ...]) -> None:
    """Open your copy of the chapters in JupyterLab.

    FOLDER is by default the one that you are in or last used, or else a new one,
    humops-chapters. Missing chapters are copied to it, and no file is ever overwritten.
    Other options, such as --no-browser or --port 8890, go to JupyterLab.
    """
    named, options = _split(arguments)
    found = chapters.find()
    if chapter is not None and chapter not in found:
        known = ", ".join(map(str, found))
        raise click.UsageError(f"There is no chapter {chapter}. Choose from {known}.")
    folder = (named or folders.working_folder()).resolve()
    _fill(folder, update=update)
    for other in folders.remember(folder):
        click.echo(f"You also have chapters in {other}.")
    click.echo(f"To come back to these from any folder: {text.command('lab', folder)}")
    _warn_of_old_widgets()

    start = f"--LabApp.default_url=/lab/tree/{found[chapter or 0].name}"
    root = f"--ServerApp.root_dir={folder}"
    _become([sys.executable, "-m", "jupyterlab", start, root, *options])


def _fill(folder: Path, *, update: bool) -> None:
    """Add the chapters that are missing, and name or renew those that are outdated."""
    solutions = not chapters.holds_a_handout(folder)
    renewed = chapters.outdated(folder) if update else []
    for path in renewed:
        click.echo(f"Your {path.name} is now {chapters.set_aside(path).name}.")
    copies = {
        path.name: chapters.fresh_copy(
            path, solutions=solutions or folder / path.name in renewed
        )
        for path in chapters.find().values()
    }
    chapters.copy_to(folder, copies)
    if old := chapters.outdated(folder):
        text.say(f"There is a new edition of {', '.join(path.name for path in old)}.")
        click.echo(
            "Yours still work. To get the new ones, and keep yours beside them: "
            + text.command("lab", folder, "--update")
        )


def _split(arguments: tuple[str, ...]) -> tuple[Path | None, list[str]]:
    """Tell the folder from JupyterLab's options and their values."""
    from jupyterlab.labapp import LabApp

    switches = {"-y", "--no-browser", "--allow-root", *(f"--{f}" for f in LabApp.flags)}
    names: list[str] = []
    options: list[str] = []
    value_next = False
    for word in arguments:
        is_option = word.startswith("-")
        (options if is_option or value_next else names).append(word)
        value_next = is_option and "=" not in word and word not in switches
    if len(names) > 1:
        raise click.UsageError(
            f"Give one folder; got {' and '.join(names)}. Put quotes round a name "
            "that has a space."
        )
    return Path(names[0]).expanduser() if names else None, options


def _warn_of_old_widgets() -> None:
    from importlib import metadata

    from packaging.version import Version

    if Version(version := metadata.version("ipywidgets")) < Version("7.8.5"):
        click.echo(
            f"Warning: the sliders of ipywidgets {version} fail in JupyterLab 4. Mend "
            f'it with: "{sys.executable}" -m pip install --upgrade ipywidgets',
            err=True,
        )


def _environment() -> dict[str, str]:
    """Put our commands first in JupyterLab's terminal, and our kernel first too.

    Jupyter runs that kernel's ``python`` with its own interpreter, which is this one.
    """
    first = {
        "PATH": sysconfig.get_path("scripts"),
        "JUPYTER_PATH": str(Path(__file__).with_name("jupyter")),
    }
    return os.environ | {
        name: os.pathsep.join(filter(None, [folder, os.environ.get(name)]))
        for name, folder in first.items()
    }


def _become(command: list[str]) -> None:
    """Hand over to a command, so that Ctrl-C and other signals are for it to handle."""
    if text.on_windows():  # where exec does not replace the process
        signal.signal(signal.SIGINT, lambda *_: None)  # wait while it stops its kernels
        sys.exit(subprocess.call(command, env=_environment()))
    os.execve(command[0], command, _environment())
