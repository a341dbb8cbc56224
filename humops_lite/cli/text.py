"""What the commands print: paragraphs that fit the terminal, and plain errors."""

import contextlib
import shutil
import textwrap
from collections.abc import Iterator

import click

from humops_lite.core.lp import SolverError


def say(text: str, *, lead: str = "", err: bool = False) -> None:
    """Print a paragraph, with its lines hanging after `lead`."""
    width = max(shutil.get_terminal_size((200, 24)).columns, len(lead) + 40)
    hang = " " * len(lead)
    click.echo(
        textwrap.fill(text, width, initial_indent=lead, subsequent_indent=hang), err=err
    )


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """Turn bad input into a message with no traceback."""
    try:
        yield
    except (ValueError, OSError, SolverError) as error:
        options = {option.name for option in click.get_current_context().command.params}
        asks = "pairs" in options and " set " in str(error).lower()
        how = "\nTo set something, add --set FIELD=VALUE." if asks else ""
        raise click.ClickException(f"{error}{how}") from None
