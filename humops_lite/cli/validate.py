"""``humops validate``: print the ledger, and fail if a row has changed."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from humops_lite.cli.text import say
from humops_lite.core.models import MODELS
from humops_lite.tables.writing import check_target, write_csv

if TYPE_CHECKING:
    from humops_lite.teaching.ledger import Ledger, Row


@click.command(epilog=f"Models: {', '.join(MODELS)}.")
@click.argument("models", nargs=-1, metavar="[MODEL]...")
@click.option(
    "--csv",
    "path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Also write the rows to FILE.",
)
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def validate(models: tuple[str, ...], path: Path | None, force: bool) -> None:
    """Recompute what the papers print, and compare.

    Checks every model unless some are named. Exits with 1 if a row does not get its
    expected status, or if our own value has moved where we disagree with the paper.
    """
    from humops_lite.core import checks
    from humops_lite.teaching.ledger import COLUMNS, Ledger, ledger

    try:
        names = [checks.option("MODEL", name, MODELS) for name in models or MODELS]
        if path:
            check_target(path, overwrite=force)
    except (ValueError, OSError) as error:
        raise click.UsageError(str(error)) from None

    ledgers = {}
    for name in dict.fromkeys(names):
        ledgers[name] = ledger(name)
        for location, rows in ledgers[name].by_location().items():
            _print_location(f"{name}, {location}", rows)
    for name, rows in ledgers.items():
        click.echo(f"{name} - {rows.totals()}")

    everything = Ledger(tuple(row for rows in ledgers.values() for row in rows))
    if path:
        cells = [[getattr(row, column) for column in COLUMNS] for row in everything]
        try:
            write_csv(path, [COLUMNS, *cells], overwrite=force)
        except OSError as error:
            raise click.ClickException(str(error)) from None
    for row in everything.surprises:
        change = f"{row.status}, not {row.expected}"
        if row.status == row.expected:
            change = f"our value has moved from {row.ours or 'none stored'}"
        click.echo(
            f"UNEXPECTED {row.model} {row.id}: {change} "
            f"(printed {row.printed}, computed {row.text('computed')})",
            err=True,
        )
    if everything.surprises:
        raise SystemExit(1)
    click.echo(f"All {len(everything)} rows have their expected status.")


def _print_location(heading: str, rows: "Ledger") -> None:
    """Print the rows of one place in a paper, and then each distinct note once."""
    notes = list(dict.fromkeys(row.note for row in rows if row.note))
    width = max(len(row.id) for row in rows)
    click.secho(heading, bold=True)
    for row in rows:
        mark = f" [{notes.index(row.note) + 1}]" if row.note else ""
        say(_comparison(row) + mark, lead=f"  {row.id:{width}}  {row.status:12} ")
    for number, note in enumerate(notes, start=1):
        say(note, lead=f"  [{number}] ")
    click.echo()


def _comparison(row: "Row") -> str:
    if row.kind == "claim" and row.computed is not None:
        return f"{row.quantity}. Claim: {row.printed}. Found: {row.text('computed')}"
    text = f"{row.quantity}: printed {_figure(row.printed)}"
    if row.computed is not None:
        text += f"; computed {_figure(row.text('computed'))}"
    return f"{text} (tolerance {row.text('tolerance')})" if row.tolerance else text


def _figure(text: str) -> str:
    return f"{int(text):,}" if text.isdecimal() else text
