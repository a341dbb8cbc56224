"""``humops template``, ``solve`` and ``outages``: the commands for a user's files."""

from collections.abc import Iterable
from pathlib import Path

import click

from humops_lite.cli.text import command, plain_errors, say
from humops_lite.core.models import MODELS

_MOST_ROWS_SHOWN = 40
_EPILOG = f"Models: {', '.join(MODELS)}."
_file = click.argument("file", type=click.Path(path_type=Path))
_force = click.option("--force", is_flag=True, help="Replace the file if it exists.")
_set = click.option(
    "--set",
    "pairs",
    multiple=True,
    metavar="FIELD=VALUE",
    help="A value that the file lacks, or how to read it: decimal=comma, dates=dmy, "
    "encoding=cp1250, sheet=NAME, ignore=COLUMN. Repeat as needed.",
)


@click.command(epilog=_EPILOG)
@click.argument("model")
@_file
@_force
def template(model: str, file: Path, force: bool) -> None:
    """Write a filled example for MODEL to FILE (.csv or .xlsx)."""
    from humops_lite.own_data import solving

    with plain_errors():
        solving.write_template(model, file, force=force)
    say(f"Wrote {file}. {solving.format_of(model).summary}")
    rows = solving.guide(model)[1:]
    width = max(len(name) for name, *_ in rows)
    for name, meaning, need in rows:
        say(f"{meaning} ({need})", lead=f"  {name:{width}}  ")
    click.echo(f"Put in your own figures, and run: {command('solve', model, file)}")


@click.command(epilog=_EPILOG)
@click.argument("model")
@_file
@_set
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Write the result to OUT (.csv or .xlsx).",
)
@_force
def solve(
    model: str, file: Path, pairs: tuple[str, ...], output: Path | None, force: bool
) -> None:
    """Solve MODEL on the table in FILE, and print a recommendation."""
    from humops_lite.core.display import brief
    from humops_lite.own_data import solving

    with plain_errors():
        settings = solving.settings_from(pairs)
        answer = solving.recommend(model, file, settings, output=output, force=force)
    _print_notes(answer.notes)
    say(answer.advice)
    shown = answer.table.head(_MOST_ROWS_SHOWN).map(brief, na_action="ignore")
    click.echo("\n" + shown.fillna("").to_string(index=False))
    if more := len(answer.table) - len(shown):
        where = f"in {output}" if output else "with -o OUT"
        click.echo(f"... and {more:,} more rows, {where}.")
    if output:
        click.echo(f"\nWrote {output}.")


@click.command()
@_file
@_set
def outages(file: Path, pairs: tuple[str, ...]) -> None:
    """Estimate daily disruption and recovery probabilities from a log.

    FILE has the columns start and end, or date and available. For a list of outages,
    set first_day and last_day to the period that it covers.
    """
    from humops_lite.core.display import brief
    from humops_lite.core.records import summary
    from humops_lite.own_data import solving
    from humops_lite.own_data.outages import estimate_outages

    with plain_errors():
        estimate = estimate_outages(file, **solving.settings_from(pairs))
    _print_notes(estimate.notes)
    for name, value in summary(estimate).items():
        click.echo(f"{name:26} {brief(value)}")


def _print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        say(note, lead="Note: ", err=True)
