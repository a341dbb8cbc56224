"""From a spreadsheet to a recommendation, for any model.

pandas is imported inside the functions, so that importing a model stays light.
"""

import importlib
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Any

from humops_lite.core import checks
from humops_lite.core.models import MODELS
from humops_lite.tables import writing

if TYPE_CHECKING:
    import pandas as pd

    from humops_lite.own_data.answer import Answer
    from humops_lite.tables.request import Format

HISTORY = (
    "history"  # takes a table as a model does, but has no paper or chapter of its own
)


def solve_table(
    model: str,
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, Any] | None = None,
    join: Any = None,
    **settings: Any,
) -> "pd.DataFrame":
    """Solve a model on a table of your own, as ``humops solve`` does.

    Parameters
    ----------
    model
        One of ``MODELS``.
    source
        A CSV, xlsx, xls or ods file, a folder of CSV files, or a DataFrame.
    output
        Also write the result to this CSV or xlsx file, or a report to this html file.
    force
        Replace `output` if it exists. The source is never replaced.
    columns
        Which header gives which of our columns, as in ``{"demand": "issued"}``.
    where
        The value, or list of values, that a row must have under a header.
    join
        A second table, or a list of them, with more columns for each site or item.
    **settings
        Values that the table lacks, and options for reading it.

    Returns
    -------
    pandas.DataFrame
        The result. ``attrs["advice"]`` sums it up, ``attrs["assumption"]`` names the
        assumption most likely to hurt, and ``attrs["notes"]`` lists what was assumed or
        left out in reading.

    Examples
    --------
    >>> import pandas as pd
    >>> past = pd.DataFrame({"North": [40, 100, 40, 100], "South": [40, 40, 100, 100]})
    >>> plan = solve_table("airlift", past, budget=7600, surface_cost=50, air_cost=60)
    >>> plan["surface"].round().tolist()
    [40.0, 40.0]
    """
    settings |= {"columns": columns, "where": where, "join": join}
    answer = recommend(model, source, settings, output=output, force=force)
    table, advice = answer.recommendation.table, answer.recommendation.advice
    table.attrs.update(
        advice=advice, assumption=answer.form.assumption, notes=answer.notes
    )
    return table


def plan_from_history(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, Any] | None = None,
    join: Any = None,
    executor: Executor | None = None,
    **settings: Any,
) -> "pd.DataFrame":
    """Set each item's stock level from its record, and backtest it: ``humops plan``.

    Parameters
    ----------
    source
        Demand by day, week or month. Either ``date``, ``item`` and ``demand``, perhaps
        with ``site``, ``stock`` and ``days_out_of_stock``; or a column for each item.
    output, force, columns, where
        As in `solve_table`.
    join
        A second table, with the settings that differ by item or site.
    executor
        As in `sweep`, to work on batches of items in parallel.
    **settings
        ``max_shortage_fraction`` is required. The others are ``review_period``,
        ``lead_time_days``, ``shelf_life_days``, ``disruption_probability``,
        ``recovery_probability``, ``order_cost``, ``holding_cost``, ``months_of_stock``,
        ``backtest_days``, ``seed``, and options for reading.

    Returns
    -------
    pandas.DataFrame
        A row for each item and site, with ``review_period``, ``order_up_to`` and, where
        stock is known, ``order_now``. ``shortage_fraction``, ``waste_fraction`` and
        ``mean_stock`` come from the backtest. With ``rule_`` in front they are for the
        months-of-stock rule, and with ``formula_`` for chapter 6's formula. ``attrs``
        is as in `solve_table`.

    Examples
    --------
    >>> import pandas as pd
    >>> days = pd.date_range("2024-01-01", periods=364)
    >>> record = pd.DataFrame({"date": days, "Gauze": 20})
    >>> plan = plan_from_history(record, max_shortage_fraction=0.05, review_period=7)
    >>> plan["order_up_to"].item(), round(plan["shortage_fraction"].item(), 3)
    (133, 0.05)
    """
    reading = {"columns": columns, "where": where, "join": join, "executor": executor}
    return solve_table(
        HISTORY, source, output=output, force=force, **reading, **settings
    )


def write_template(
    model: str, path: str | os.PathLike[str], *, force: bool = False
) -> None:
    """Write a filled example that solves as it stands, as ``humops template`` does.

    Parameters
    ----------
    model
        One of ``MODELS``, or ``"history"`` for `plan_from_history`.
    path
        Ends in .csv or .xlsx. A workbook has a sheet that explains each column. For
        ``interventions`` a name with no ending gives a folder of CSV files.
    force
        Replace the file if it exists.
    """
    form, path = format_of(model), _path("path", path)
    force = checks.flag("force", force)
    tables = {name: _rows(table) for name, table in form.example().items()}
    if len(tables) > 1 and not path.suffix:
        with writing.new_folder(path) as folder:
            for name, rows in tables.items():
                writing.write_csv(folder / f"{name}.csv", rows, overwrite=False)
        return
    if len(tables) > 1 and path.suffix.lower() == ".csv":  # each below its name
        tables = {
            "": [r for n, rows in tables.items() for r in [[f"[{n}]"], *rows, []]]
        }
    writing.write(path, tables | {"about": guide(model)}, overwrite=force)


def format_of(model: str) -> "Format":
    """Find the description of the table that a model takes."""
    name = checks.option("model", model, (*MODELS, HISTORY))
    return importlib.import_module(f"humops_lite.{name}.files").FORMAT


def guide(model: str) -> list[list[str]]:
    """Tabulate a model's columns, each with its meaning and unit, under a header."""
    form = format_of(model)
    named = [(f"{s}: {c.name}", c) for s, cs in form.more_sheets.items() for c in cs]
    rows = [["column", "meaning and unit", "if not given"]]
    for name, column in [*named, *((column.name, column) for column in form.columns)]:
        options = f": {', '.join(column.options)}" if column.options else ""
        once = "; one value for the table" if column.once else ""
        rows.append([name, column.meaning + options + once, column.need])
    return rows


def recommend(
    model: str,
    source: Any,
    settings: Mapping[str, Any],
    *,
    output: Any = None,
    force: bool = False,
) -> "Answer":
    """Read, solve and perhaps write. The output's name is checked before the work."""
    from humops_lite.own_data.answer import Answer
    from humops_lite.tables.request import Request

    form, force = format_of(model), checks.flag("force", force)
    output = checked_output(output, force, source, settings, ".html")
    request = Request(source, form.columns, settings)
    answer = Answer(model, form, request, request.run(form.solve))
    if output is not None:
        save(answer, output, force=force)
    return answer


def checked_output(
    output: Any, force: bool, source: Any, settings: Mapping[str, Any], *endings: str
) -> Path | None:
    """Refuse an output that cannot be written, or that is one of the inputs."""
    if output is None:
        return None
    output, joined = _path("output", output), settings.get("join")
    writing.check_suffix(output, *endings)
    for each in [source, *(joined if isinstance(joined, list | tuple) else [joined])]:
        origin = _path("source", each) if isinstance(each, str | os.PathLike) else None
        writing.check_target(output, overwrite=force, source=origin)
    return output


def save(answer: "Answer", path: Path, *, force: bool) -> None:
    """Write a report, or a table. A workbook also gets the notes and settings."""
    writing.check_suffix(path, ".html")
    if path.suffix.lower() == ".html":
        from humops_lite.own_data import report

        writing.check_target(path, overwrite=force)
        writing.write_text(path, report.page(answer), overwrite=force)
        return
    found = answer.recommendation
    lines = [found.advice, answer.form.assumption, *answer.notes]
    write_result(path, found.table, lines, answer.settings(), force=force)


def write_result(
    path: Path,
    table: "pd.DataFrame",
    lines: list[str],
    settings: Sequence[Sequence[str]],
    *,
    force: bool,
) -> None:
    """Write a table. A workbook gets a sheet of lines about it, and one of settings."""
    sheets: dict[str, Any] = {
        "result": _rows(table),
        "about": [[line] for line in ["Advice and notes", *lines]],
        "settings": [("setting", "value", "from"), *settings],
    }
    writing.write(path, sheets, overwrite=force)


def settings_from(pairs: Iterable[str]) -> dict[str, Any]:
    """Read settings typed as FIELD=VALUE."""
    settings: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or name in settings:
            raise ValueError(f"Give each setting once, as FIELD=VALUE; got {pair!r}.")
        settings[name] = value
    return settings


def conditions_from(pairs: Iterable[str]) -> dict[str, list[str]]:
    """Read conditions typed as HEADER=VALUE. A repeated header allows either."""
    conditions: dict[str, list[str]] = {}
    for pair in pairs:
        title, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or not value:
            raise ValueError(f"Give each condition as HEADER=VALUE; got {pair!r}.")
        conditions.setdefault(title, []).append(value)
    return conditions


def _path(name: str, value: Any) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise checks.invalid(name, value, "the name of a file")
    return Path(value).expanduser()


def _rows(table: "pd.DataFrame") -> list[list[Any]]:
    cells = table.astype(object).where(table.notna(), None).to_numpy().tolist()
    return [list(table.columns), *([_plain(cell) for cell in row] for row in cells)]


def _plain(cell: Any) -> Any:
    """Drop the noise of floating point, and the point of a whole number."""
    if not isinstance(cell, float):
        return cell
    if abs(cell) == float("inf"):
        return str(cell)
    return (
        int(cell) if cell.is_integer() and abs(cell) < 1e15 else float(f"{cell:.12g}")
    )
