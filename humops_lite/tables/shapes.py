"""The two shapes of table that several models share."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from humops_lite.core import checks
from humops_lite.core.display import brief
from humops_lite.core.lp import SolverError
from humops_lite.core.progress import progress
from humops_lite.tables import cells, plausibility, reshaping, vocabulary
from humops_lite.tables.columns import REQUIRED, key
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


def series(
    table: Table,
    labels: Sequence[Hashable],
    *,
    item: str,
    value: str,
    site: str | None = None,
    ledger: bool = False,
) -> pd.DataFrame:
    """Give a row for each label and a column for each item, from a wide or long table.

    `labels` says which period each row is of, and a gap gives NaN. An item may have
    each period once, unless the table is a `ledger` of transactions, which add up. With
    `site`, the columns are pairs of a site and an item.
    """
    _refuse_other_movements(table)
    names = row_names(table, item=item, value=value)
    sites = table.names(site) if site else [None] * len(table)
    if value in table:
        columns = [table.optional(value)]
    else:
        columns = [table.optional(value, place) for place in table.series]
    table.check()

    period_of, periods = _codes(labels)
    group_of, groups = _codes(list(zip(sites, names, strict=True)))
    checks.size_limit(
        f"The number of periods times the number of each {item}",
        len(periods) * len(groups) * len(columns),
        limit=_MOST_CELLS,
        advice="Split the table.",
    )
    slots = period_of * len(groups) + group_of
    _judge_repeats(table, slots, item=item, value=value, ledger=ledger)
    numbers = pd.DataFrame(np.array(columns, dtype=float).T)
    sums = (
        numbers.groupby(slots)
        .sum(min_count=1)
        .reindex(range(len(periods) * len(groups)))
    )
    titles = [None] if value in table else list(table.series.values())
    keys = [(s, title or name) for s, name in groups for title in titles]
    frame = pd.DataFrame(
        sums.to_numpy().reshape(len(periods), -1),
        index=pd.Index(periods, tupleize_cols=False),
        columns=pd.Index(
            keys if site else [name for _, name in keys], tupleize_cols=False
        ),
    )
    shown = [" ".join(filter(None, pair)) for pair in keys]
    if (total := plausibility.sum_of_the_others(frame.to_numpy())) is not None:
        cure = "Leave it out with ignore, or choose the other rows."
        table.doubt(None, None, f"{shown[total]} is the sum of the others. {cure}")
    table.check()
    table.note(f"Read {len(periods):,} periods for each {item}: {listing(shown)}.")
    return frame


def row_names(table: Table, *, item: str, value: str) -> list[Any]:
    """Name the item of each row of a long table. In a wide one there is none."""
    if item in table and value in table:
        names = table.names(item)
        for index in [index for index, name in enumerate(names) if name is None]:
            table.fault(index, item, "it is empty.")
        return names
    titles = list(table.series.values())
    if value in table:  # one item, with no name; other numbers are then something else
        if titles:
            table.note(f"Columns not used: {listing(titles)}.")
        return [value] * len(table)
    if item in table or not titles:
        table.missing(value)
    elif others := list(filter(vocabulary.is_other_movement, titles)):
        _refuse_as_wide(
            table, f"{listing(others)} cannot be the name of a {item}", item, value
        )
    for title in [title for title, count in Counter(titles).items() if count > 1]:
        table.fault(None, title, "two columns have this name.")
    for alike in plausibility.spellings(dict.fromkeys(titles)):
        table.doubt(
            None, item, f"{listing(alike)} look like one name. Spell it one way."
        )
    return [None] * len(table)


def complete_periods(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Leave out each period for which an item has no report, and say so."""
    whole = frame.dropna()
    if len(whole) < len(frame):
        gaps = frame.isna().sum().sort_values(ascending=False)
        who = listing(
            [f"{name} ({count})" for name, count in gaps[gaps > 0].items()], 5
        )
        left_out = listing(frame.index.difference(whole.index, sort=False))
        table.note(f"Left out {left_out}, for missed reports from {who}.")
    return whole


def per_item(
    table: Table, name: str, *, item: str, names: Sequence[Any] | None = None
) -> Mapping[Any, Any]:
    """Give a column's value by item, or by `names` of rows: its own, or one for all."""
    for other in table.by_item:
        if name in other and item in other:
            return _from_second_table(table, other, name, item)
    if name not in table or (names is None and item not in table):
        value = table.one(name)
        return defaultdict(lambda: value)
    column, names, given = (
        table.columns[name],
        names or table.names(item),
        table.given(name),
    )
    found: dict[str, set[Any]] = {each: set() for each in dict.fromkeys(names)}
    for each, cell in {(names[index], cell) for index, cell in given.items()}:
        found[each] |= {cell} - {None}
    usual = table.filler(column, has_own=bool(given))
    needed = usual is None and column.default is REQUIRED
    if odd := [each for each, v in found.items() if len(v) > 1 or (needed and not v)]:
        has = listing([brief(value) for value in sorted(found[odd[0]])], 5) or "none"
        more = f" So it is with {listing(odd[1:], 5)}." if odd[1:] else ""
        table.fault(None, name, f"{odd[0]} needs one value, but has {has}.{more}")
    return {each: min(values, default=usual) for each, values in found.items()}


def telling_column(table: Table, slots: np.ndarray) -> int | None:
    """Find the unused column of names that best tells apart rows of the same slot."""
    best, most = None, (len(np.unique(slots)), 0)
    for place in table.unused | table.series:
        distinct = table.grid.distinct(place)
        is_text = not all(map(cells.is_number, distinct[:20]))
        if is_text or "code" in key(table.grid.header[place]):
            codes, values = _codes(list(map(str, table.grid.column(place))))
            apart = len(np.unique(slots * len(values) + codes)), -len(values)
            best, most = (place, apart) if apart > most else (best, most)
    return best


def _refuse_mixed(table: Table, place: int, reason: str, other: str = "") -> None:
    """Refuse rows of several kinds, and say how to choose one."""
    title = table.grid.header[place]
    values = [cells.text(cell) for cell in table.grid.distinct(place)]
    likely = next((v for v in values if not vocabulary.is_other_movement(v)), values[0])
    table.suggest("--where", f"{title}={likely}")
    table.fault(
        None, title, f"{reason} ({listing(values, 6)}). Choose the rows{other}."
    )


def _from_second_table(
    table: Table, other: Table, name: str, item: str
) -> dict[str, Any]:
    own = {
        reshaping.label(k): v
        for k, v in zip(other[item], other.optional(name), strict=True)
    }
    usual = table.filler(table.columns[name], has_own=True)
    found = {title: own.get(reshaping.label(title)) for title in table.series.values()}
    lacking = [title for title, value in found.items() if value is None]
    if lacking and usual is None and table.columns[name].default is REQUIRED:
        table.fault(
            None, name, f"{other.grid.name} has none for {listing(lacking, 5)}."
        )
    elif lacking:
        table.note(f"{other.grid.name} has no {name} for {listing(lacking, 5)}.")
    return found | dict.fromkeys(lacking, usual)


def _codes(values: Sequence[Hashable]) -> tuple[np.ndarray, list[Any]]:
    """Number the different values in order of appearance; give each row's number."""
    numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
    return np.array([numbers[value] for value in values]), list(numbers)


def _refuse_other_movements(table: Table) -> None:
    for place, title in table.unused.items():
        kinds = [cells.text(cell) for cell in table.grid.distinct(place)]
        if 1 < len(kinds) <= 30 and (
            key(title) in vocabulary.MOVEMENT
            or any(
                len(k.split()) <= 2 and vocabulary.is_other_movement(k) for k in kinds
            )
        ):
            reason = "only issues are demand, and it names several kinds of movement"
            _refuse_mixed(table, place, reason, f", or set ignore={title} to use all")


def _refuse_as_wide(table: Table, evidence: str, item: str, value: str) -> None:
    table.suggest("--column", f"{item}=HEADER")
    table.suggest("--column", f"{value}=HEADER")
    reason = f"The columns {item} and {value} were not found, and this is no table with"
    table.fault(None, None, f"{reason} a column for each {item}: {evidence}.")


def _judge_repeats(
    table: Table, slots: np.ndarray, *, item: str, value: str, ledger: bool
) -> None:
    """Add up rows of one period and item, or say what else tells them apart."""
    repeats = np.flatnonzero(pd.Index(slots).duplicated()).tolist()
    if not repeats:
        return
    place = telling_column(table, slots)
    title = None if place is None else table.grid.header[place]
    if ledger:
        rows = listing([table.rows[index] for index in repeats], 5)
        apart = f" They differ in {title}; if that names the {item}, say so."
        told = f"Rows for the same day and {item} were added up: row {rows}."
        table.note(told + apart * bool(title))
    elif place is None:
        for index in repeats:
            table.fault(index, None, "it repeats the period of an earlier row.")
    elif value not in table:
        _refuse_as_wide(table, f"periods repeat for each {title}", item, value)
    elif item not in table:
        table.missing(item)
    else:
        _refuse_mixed(table, place, "each period has a row for each of its values")
    table.check()
