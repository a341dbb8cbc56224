"""The two shapes of table that several models share."""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from humops_lite.core import checks
from humops_lite.core.lp import SolverError
from humops_lite.core.progress import progress
from humops_lite.tables.columns import REQUIRED
from humops_lite.tables.errors import listing
from humops_lite.tables.table import Table

_T = TypeVar("_T")
_MOST_CELLS = 20_000_000


def solve_rows(
    table: Table,
    *,
    name: str,
    build: Callable[..., _T],
    solve: Callable[[_T], Mapping[str, Any]],
) -> tuple[pd.DataFrame, list[_T]]:
    """Solve a table with a problem in each row. Give the results, and the problems.

    `build` gets the columns other than `name`. Every row is checked before any is
    solved.
    """
    names = [n or f"row {row}" for n, row in zip(table[name], table.rows, strict=True)]
    columns = {field: table[field] for field in table.columns if field != name}

    def attempt(
        index: int, work: Callable[..., Any], *given: Any, **fields: Any
    ) -> Any:
        try:
            return work(*given, **fields)
        except (ValueError, SolverError) as error:
            return table.fault(index, None, str(error))

    problems = [
        attempt(
            index, build, **{field: cells[index] for field, cells in columns.items()}
        )
        for index in filter(table.is_sound, range(len(table)))
    ]
    table.check()
    table.note(f"Read {len(table):,} rows: {listing(names, 5)}.")
    solving = enumerate(progress(problems, label="solving"))
    results = [attempt(index, solve, problem) for index, problem in solving]
    table.check()
    rows = [{name: n, **result} for n, result in zip(names, results, strict=True)]
    return pd.DataFrame(rows), problems


def is_wide(item: str, value: str) -> Callable[[Table], bool]:
    """Make the test for a table with a column for each item, and none for values."""
    return lambda table: not (item in table and value in table)


def series(
    table: Table,
    labels: Sequence[Hashable],
    *,
    item: str,
    value: str,
    ledger: bool = False,
) -> pd.DataFrame:
    """Give a row for each label and a column for each item, from a wide or long table.

    `labels` says which period each row is of. An item needs each period once, unless
    the table is a `ledger` of transactions: then repeats add up, and a gap gives NaN.
    """
    found: dict[str, dict[Hashable, float]] = {}
    repeats = set()
    for index, name, number in _entries(table, item, value):
        if table.is_sound(index):
            by_label = found.setdefault(name, {})
            if labels[index] in by_label:
                repeats.add(index)
            by_label[labels[index]] = by_label.get(labels[index], 0.0) + number
    spellings = defaultdict(list)
    for name in found:
        spellings["".join(name.casefold().split()).rstrip(".")].append(name)
    for alike in (names for names in spellings.values() if len(names) > 1):
        table.fault(
            None, item, f"{listing(alike)} look like one name. Spell it one way."
        )
    if not ledger:
        for index in repeats:
            table.fault(index, None, "it repeats the period of an earlier row.")
    elif repeats:
        rows = listing([table.rows[index] for index in sorted(repeats)], 5)
        table.note(f"Rows for the same day and {item} were added up: row {rows}.")
    table.check()

    periods = list(dict.fromkeys(labels))
    checks.size_limit(
        f"The number of periods times the number of each {item}",
        len(periods) * len(found),
        limit=_MOST_CELLS,
        advice="Split the table.",
    )
    for name, by_label in found.items():
        if not ledger and (gaps := [p for p in periods if p not in by_label]):
            table.fault(None, value, f"{name} has none for {listing(gaps)}.")
    table.check()
    table.note(
        f"Read {len(periods):,} periods for each {item}: {listing(list(found))}."
    )
    cells = [
        [column.get(label, np.nan) for column in found.values()] for label in periods
    ]
    index = pd.Index(periods, tupleize_cols=False)
    return pd.DataFrame(cells, index=index, columns=list(found))


def per_item(table: Table, name: str, *, item: str) -> Mapping[str, Any]:
    """Give a column's value by item: each one's own in a long table, or one for all."""
    if item not in table or name not in table:
        value = table.one(name)
        return defaultdict(lambda: value)
    column = table.columns[name]
    cells = table.given(name)
    found: dict[str, set[Any]] = {each: set() for each in table[item]}
    for index, cell in cells.items():
        found[table[item][index]] |= {cell} - {None}
    usual = table.filler(column, has_own=bool(cells))
    for each, values in found.items():
        if len(values) > 1 or (
            not values and usual is None and column.default is REQUIRED
        ):
            has = listing(sorted(values)) or "none"
            table.fault(None, name, f"{each} needs one value, but has {has}.")
    return {each: min(values, default=usual) for each, values in found.items()}


def _entries(table: Table, item: str, value: str) -> list[tuple[int, str, float]]:
    """List every number of a table, with its row and the item that it is of."""
    if item in table and value in table:
        for index, name in enumerate(table[item]):
            if name is None:
                table.fault(index, item, "it is empty.")
        return list(zip(range(len(table)), table[item], table[value], strict=True))
    if value in table:  # one item, with no name; other numbers are then something else
        if table.series:
            table.note(f"Columns not used: {listing(list(table.series.values()))}.")
        return [(index, value, number) for index, number in enumerate(table[value])]
    if item in table or not table.series:
        hint = f"Give the columns {item} and {value}, or only a column for each {item}."
        table.fault(None, value, f"it is missing. {hint}")
    entries, titles = [], Counter(table.series.values())
    for place, title in table.series.items():
        if titles[title] > 1:
            table.fault(None, title, "two columns have this name.")
        numbers = table.read(
            place, dataclasses.replace(table.columns[value], name=title)
        )
        entries += [(index, title, number) for index, number in enumerate(numbers)]
    return entries
