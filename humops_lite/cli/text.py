"""What the commands print: paragraphs that fit the terminal, and plain errors."""

import contextlib
import io
import os
import re
import shlex
import shutil
import sys
import sysconfig
import textwrap
from collections.abc import Iterator
from pathlib import Path

import click


def allow_any_name() -> None:
    """Let every script be printed: as UTF-8 to a file or pipe, else as escapes."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def say(text: str, *, lead: str = "", err: bool = False) -> None:
    """Print a paragraph, with its lines hanging after `lead`."""
    width = max(shutil.get_terminal_size((200, 24)).columns, len(lead) + 40)
    wrapper = textwrap.TextWrapper(width, lead, " " * len(lead))
    wrapper.break_long_words = wrapper.break_on_hyphens = False  # to keep paths whole
    click.echo(wrapper.fill(text), err=err)


def command(*words: object) -> str:
    """Write a ``humops`` command so that it works if pasted into this shell."""
    scripts = sysconfig.get_path("scripts")
    ours, found = shutil.which("humops", path=scripts), shutil.which("humops")
    if ours and found and Path(ours).samefile(found):
        program = ["humops"]
    else:
        program = [ours] if ours else [sys.executable, "-m", "humops_lite"]
    if not on_windows():
        return shlex.join([*program, *map(str, words)])
    line = " ".join(
        word if re.fullmatch(r"[\w.:=\\/-]+", word) else f'"{word}"'
        for word in [*program, *map(str, words)]
    )
    return f"& {line}" if line.startswith('"') else line  # as PowerShell needs


def on_windows() -> bool:
    """Say whether this is Windows. The tests replace this to imitate it."""
    return os.name == "nt"


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """Turn bad input into a message with no traceback."""
    from humops_lite.core.lp import SolverError

    try:
        yield
    except (ValueError, OSError, SolverError) as error:
        options = {option.name for option in click.get_current_context().command.params}
        asks = "pairs" in options and " set " in str(error).lower()
        how = "\nTo set something, add --set FIELD=VALUE." if asks else ""
        if "pairs" in options and (more := getattr(error, "_options", None)):
            how = f"\nTry, with your own words for any in capitals:\n  {_again(more)}"
        raise click.ClickException(f"{error}{how}") from None


def _again(more: list[tuple[str, str]]) -> str:
    """Write the command that is running, with more options."""
    context = click.get_current_context()
    words: list[object] = [context.info_name]
    for parameter in context.command.params:
        value = context.params[parameter.name or ""]
        flag = parameter.opts[:1] if isinstance(parameter, click.Option) else []
        for each in filter(None, value if isinstance(value, tuple) else [value]):
            words += flag if each is True else [*flag, each]
    return command(*words, *(word for option in more for word in option))
