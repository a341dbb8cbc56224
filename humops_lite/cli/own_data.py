"""``humops template``, ``solve`` and ``outages``: the commands for a user's files."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from humops_lite.cli.text import command, plain_errors, say
from humops_lite.core.models import MODELS

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS_SHOWN = 40
_EPILOG = f"Models: {', '.join(MODELS)}."
_file = click.argument("file", type=click.Path(path_type=Path))
_force = click.option("--force", is_flag=True, help="Replace the file if it exists.")
_output = click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Write the result to OUT (.csv or .xlsx), or a report (.html).",
)


def _reading(function: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say how to read a file. `_settings` gathers them."""
    for flag, name, metavar, text in (
        ("--join", "join", "FILE", "A table with more columns for each site or item."),
        ("--where", "where", "HEADER=VALUE", "Use only the rows that have this value."),
        (
            "--column",
            "columns",
            "FIELD=HEADER",
            "Which header gives one of our fields.",
        ),
        (
            "--set",
            "pairs",
            "FIELD=VALUE",
            "A value that the file lacks, or how to read it: decimal=comma, dates=dmy, "
            "encoding=cp1250, sheet=NAME, ignore=COLUMN, skip_bad_rows=yes.",
        ),
    ):
        repeat = f"{text} Repeat as needed."
        function = click.option(
            flag, name, multiple=True, metavar=metavar, help=repeat
        )(function)
    return function


def _settings(reading: Mapping[str, tuple[str, ...]]) -> dict[str, Any]:
    from humops_lite.own_data import solving

    return solving.settings_from(reading["pairs"]) | {
        "columns": solving.settings_from(reading["columns"]),
        "where": solving.conditions_from(reading["where"]),
        "join": reading["join"],
    }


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
    verb = ["plan"] if model == solving.HISTORY else ["solve", model]
    click.echo(f"Put in your own figures, and run: {command(*verb, file)}")


@click.command(epilog=_EPILOG)
@click.argument("model")
@_file
@_reading
@_output
@_force
def solve(
    model: str, file: Path, output: Path | None, force: bool, **reading: tuple[str, ...]
) -> None:
    """Solve MODEL on the table in FILE, and print a recommendation."""
    _recommend(model, file, output, force, reading)


@click.command()
@_file
@_reading
@_output
@_force
def plan(
    file: Path, output: Path | None, force: bool, **reading: tuple[str, ...]
) -> None:
    """Set stock levels from the record of demand in FILE, and backtest them.

    It needs the promise, as in --set max_shortage_fraction=5%. For an example, and the
    other settings, write the template of the model named history.
    """
    _recommend("history", file, output, force, reading)


def _recommend(
    model: str,
    file: Path,
    output: Path | None,
    force: bool,
    reading: Mapping[str, tuple[str, ...]],
) -> None:
    from humops_lite.own_data import solving

    with plain_errors():
        settings = _settings(reading)
        answer = solving.recommend(model, file, settings, output=output, force=force)
    _print_notes(answer.notes)
    say(answer.recommendation.advice)
    say(answer.form.assumption, lead="Take care: ")
    table = answer.recommendation.table
    if model == "history":  # its comparisons would not fit in a line
        table = table.loc[
            :, ~table.columns.str.match("rule_|formula_|backtest_|safety_")
        ]
    _print_table(table, output)


@click.command()
@_file
@_reading
@_output
@_force
def outages(
    file: Path, output: Path | None, force: bool, **reading: tuple[str, ...]
) -> None:
    """Estimate daily disruption and recovery probabilities from a log.

    FILE has the columns start and end, or date and available. With a column of items,
    each gets its own estimate. For a list of outages, set first_day and last_day to the
    period that it covers.
    """
    from humops_lite.core.display import brief
    from humops_lite.core.records import summary
    from humops_lite.own_data.outages import estimate_outages

    with plain_errors():
        settings = _settings(reading)
        estimate = estimate_outages(file, output=output, force=force, **settings)
    _print_notes(estimate.notes)
    if len(estimate.by_item) > 1:
        click.echo("All items pooled:")
    for name, value in summary(estimate).items():
        click.echo(f"{name:26} {brief(value)}")
    if len(estimate.by_item) > 1 or output:
        _print_table(estimate.by_item, output)


def _print_table(table: "pd.DataFrame", output: Path | None) -> None:
    from humops_lite.core.display import brief

    shown = table.head(_MOST_ROWS_SHOWN).map(brief, na_action="ignore")
    click.echo("\n" + shown.fillna("").to_string(index=False))
    if more := len(table) - len(shown):
        where = f"in {output}" if output else "with -o OUT"
        click.echo(f"... and {more:,} more rows, {where}.")
    if output:
        click.echo(f"\nWrote {output}.")


def _print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        say(note, lead="Note: ", err=True)
