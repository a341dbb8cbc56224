"""Text that fits the terminal."""

import shutil
import textwrap

import click


def say(text: str, *, lead: str = "", err: bool = False) -> None:
    """Print a paragraph, with its lines hanging after `lead`."""
    width = max(shutil.get_terminal_size((200, 24)).columns, len(lead) + 40)
    hang = " " * len(lead)
    click.echo(
        textwrap.fill(text, width, initial_indent=lead, subsequent_indent=hang), err=err
    )
