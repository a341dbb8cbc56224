"""What passes between a user's data and a model's `files` module."""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import pandas as pd

from humops_lite.core import checks
from humops_lite.tables import cells, dates, errors, sheets
from humops_lite.tables.columns import Column, by_key, key, suggestion
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.grid import Grid, find_header, from_sheet
from humops_lite.tables.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_T = TypeVar("_T")


def _option(name: str, meaning: str, kind: Any = "text", *options: str) -> Column:
    return Column(name, meaning, kind=kind, options=options, default=None, once=True)


READING = (
    _option("decimal", "the decimal mark", "text", "point", "comma"),
    _option("dates", "the order of day, month and year", "text", *dates.ORDERS),
    _option("encoding", "the code page of a CSV file, such as cp1250"),
    _option("sheet", "the sheet of a workbook to read"),
    _option("ignore", "columns to leave out", "list"),
    _option("hidden_rows", "what to do with them", "text", "read", "skip"),
    _option("skip_bad_rows", "leave out the rows that have a fault", "flag"),
    _option("keep_implausible", "take far positions and dates as they are", "flag"),
    _option("merge_spellings", "take names that look alike for one", "flag"),
)
_NOT_DATA = ("about", "settings")  # the sheets that we write beside a table
_STRUCTURED = ("columns", "where", "join")


class Brief(NamedTuple):
    """Two tables for a manager, under plain headers."""

    orders: pd.DataFrame  # what to do, in whole units
    comparison: pd.DataFrame  # the recommendation beside a simple rule
    words: str = ""  # in place of the advice, if that names the result's columns


@dataclass(frozen=True, kw_only=True)
class Recommendation:
    """A model's answer: a table, a few sentences, and ways to draw and report it."""

    table: pd.DataFrame
    advice: str
    draw: Callable[["Figure"], object]
    outcome: float  # the one figure that `Format.outcome` names
    brief: Callable[[], Brief]
    inputs: Mapping[str, float] = field(
        default_factory=dict
    )  # drivers that are in no column


@dataclass(frozen=True, kw_only=True)
class Format:
    """The table that a model takes. Each model's `files` module has one, FORMAT."""

    title: str  # of a report
    summary: str  # of the table
    assumption: str  # the one most likely to hurt, in a sentence
    outcome: str  # with its unit in brackets
    drivers: Sequence[str]  # the columns that a report varies
    columns: Sequence[Column]
    example: Callable[[], Mapping[str, pd.DataFrame]]  # by the name of the sheet
    solve: Callable[["Request"], Recommendation]
    more_sheets: Mapping[str, Sequence[Column]] = field(default_factory=dict)


class Request:
    """A user's sheets and settings, and the notes on how they were understood."""

    def __init__(
        self, source: Any, columns: Sequence[Column], settings: Mapping[str, Any]
    ) -> None:
        self.columns, self.executor = columns, settings.get("executor")
        plain = {
            k: v for k, v in settings.items() if k not in (*_STRUCTURED, "executor")
        }
        self.settings = _checked(plain, [*READING, *columns])
        encoding = self.settings.get("encoding")
        self.sheets = sheets.read(source, encoding=encoding)
        self.name, self.digest = sheets.identify(source)
        self.notes: list[str] = []
        self._table: Table | None = None
        self._left_out: dict[str, set[int]] = defaultdict(set)
        self._reading: dict[str, Any] = {
            "columns": _named_columns(settings.get("columns"), columns),
            "where": _conditions(settings.get("where")),
            "join": _second_tables(settings.get("join"), columns, encoding),
            "_left_out": self._left_out,
        }

    def run(self, work: Callable[["Request"], _T]) -> _T:
        """Do some work, and do it again without any bad rows that may be left out."""
        skipped: list[errors.Fault] = []
        while True:
            self.notes.clear()
            try:
                result = work(self)
                break
            except TableError as error:
                new = [
                    f for f in error._skippable if f.row not in self._left_out[f.table]
                ]
                if not new:
                    if skipped:
                        error._advice = " ".join([*_left_out(skipped), error._advice])
                    raise
            skipped += new
            for fault in new:
                self._left_out[fault.table].add(fault.row or 0)
        self.notes[:0] = _left_out(skipped)
        return result

    def table(
        self, *, wide: tuple[str, str] | None = None, period: str | None = None
    ) -> Table:
        """Read the one sheet that holds the data. `Table` explains the arguments."""
        settings = self.settings | self._reading
        self._table = Table(
            self.sheet(), self.columns, settings, self.notes, wide=wide, period=period
        )
        return self._table

    def in_file(self, name: str) -> list[Any]:
        """Give the different values of a column, in the tables that were last read."""
        tables = [] if self._table is None else [self._table, *self._table.by_item]
        return list(
            dict.fromkeys(v for table in tables for v in table.given(name).values())
        )

    def options(self) -> list[tuple[str, str]]:
        """List the columns named, the rows chosen and the tables joined."""
        columns, where, joined = (self._reading[name] for name in _STRUCTURED)
        return [
            *(("column", f"{name}={title}") for name, title in columns.items()),
            *(
                ("where", f"{title}={v}")
                for title, wanted in where.items()
                for v in wanted
            ),
            *(("join", sheet.name) for sheet in joined),
        ]

    def varied(self, name: str, factor: float, value: float | None) -> "Request | None":
        """Copy the request with one input multiplied, unless it has no such input."""
        value = self.settings.get(name, value)
        in_series = name == "demand" and self._table is not None and self._table.series
        if not (value or in_series or any(self.in_file(name))):
            return None
        other = copy.copy(self)
        other.notes = []
        other.settings = self.settings | ({name: value * factor} if value else {})
        other._reading = self._reading | {"_varied": {name: factor}}
        return other

    def grids(self) -> list[Grid]:
        """Give the header and rows of the data, and of each table to be joined."""
        found = [self.sheet(), *self._reading["join"]]
        return [from_sheet(sheet, self.columns)[0] for sheet in found]

    def named(self, name: str) -> sheets.Sheet:
        """Find one of several tables: a sheet, a file, or a section of one."""
        parts = [part for sheet in self.sheets for part in sheets.sections(sheet)]
        for part in parts:
            if key(part.name) == key(name):
                return part
        found = listing([part.name for part in parts])
        raise TableError(f"The table {name} is missing. Found: {found}.")

    def part(self, sheet: sheets.Sheet, columns: Sequence[Column]) -> Table:
        """Read one of several tables. No setting fills its cells."""
        options = {
            c.name: self.settings[c.name] for c in READING if c.name in self.settings
        }
        if asked := [name for name in _STRUCTURED if self._reading[name]]:
            raise TableError(
                f"This model takes several tables, so {asked[0]} has no use."
            )
        options["_left_out"] = self._left_out
        return Table(sheet, columns, options, self.notes, prefix=f"Table {sheet.name}")

    def sheet(self) -> sheets.Sheet:
        """Find the one sheet that holds the data."""
        filled = [sheet for sheet in self.sheets if sheet.rows]
        if not filled:
            raise TableError("The file is empty.")
        names = [sheet.name for sheet in filled]
        if wanted := self.settings.get("sheet"):
            for sheet in filled:
                if key(sheet.name) == key(wanted):
                    return sheet
            raise TableError(
                f"There is no sheet {wanted!r}; there is {listing(names)}."
            )
        filled = [sheet for sheet in filled if sheet.name not in _NOT_DATA] or filled
        titles = list(self._reading["columns"].values())
        scores = [find_header(sheet, self.columns, titles)[0] for sheet in filled]
        best = [s for s, n in zip(filled, scores, strict=True) if n == max(scores)]
        if len(best) > 1:
            alike = listing([sheet.name for sheet in best])
            raise TableError(f"The data could be in {alike}. Set sheet to one of them.")
        if len(filled) > 1:
            self.notes.append(f"Of {listing(names)}, only {best[0].name} was read.")
        return best[0]


def _checked(given: Mapping[str, Any], columns: Sequence[Column]) -> dict[str, Any]:
    """Read settings as cells are read. The options for reading go first."""
    known, faults = by_key(columns), []
    settings: dict[str, Any] = {}
    for name in sorted(given, key=lambda name: known.get(key(name)) not in READING):
        column, value = known.get(key(name)), given[name]
        if column is None:
            names = [column.name for column in columns]
            hint = suggestion(name, names) or f" Choose from {', '.join(names)}."
            faults.append(f"There is no setting {name!r}.{hint}")
        elif isinstance(value, str) and not value:
            faults.append(f"Setting {name}: it is empty.")
        elif not cells.is_blank(value, column):
            style = settings.get("decimal") if "," in str(value) else "point"
            order = settings.get("dates") or dates.day_order([value])
            try:
                settings[column.name] = cells.parse(
                    value, column, decimal=style, order=order
                )
            except ValueError as error:
                faults.append(f"Setting {name}: {error}")
    if faults:
        raise TableError(*faults)
    return settings


def _pairs(name: str, given: Any, example: str) -> Mapping[Any, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise checks.invalid(name, given, f"a dict, such as {example}")
    return given or {}


def _named_columns(given: Any, columns: Sequence[Column]) -> dict[str, str]:
    """Read the user's word on which header gives which column."""
    known, names = by_key(columns), [column.name for column in columns]
    found = {}
    for name, title in _pairs("columns", given, '{"demand": "issued"}').items():
        if key(name) not in known:
            raise TableError(
                f"No column is called {name!r} here.{suggestion(name, names)} Put ours "
                f"first, then your header. Ours are {listing(names, 30)}."
            )
        found[known[key(name)].name] = cells.text(title)
    return found


def _conditions(given: Any) -> dict[str, list[str]]:
    """Read the values that a row must have, as a list for each column."""
    found = {}
    for title, wanted in _pairs("where", given, '{"district": "Dedza"}').items():
        several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
        found[str(title)] = [cells.text(v) for v in (wanted if several else [wanted])]
        if not found[str(title)]:
            raise checks.invalid(f"where[{title!r}]", wanted, "one value or more")
    return found


def _second_tables(
    given: Any, columns: Sequence[Column], encoding: str | None
) -> list[sheets.Sheet]:
    """Read each table to be joined: of a workbook, the sheet that fits best."""
    sources = (
        given if isinstance(given, list | tuple) else [given] * (given is not None)
    )
    return [
        max(
            sheets.read(source, encoding=encoding),
            key=lambda s: find_header(s, columns)[0],
        )
        for source in sources
    ]


def _left_out(faults: Sequence[errors.Fault]) -> list[str]:
    """Count the rows that were left out, and list every one under its cause."""
    count = len({(fault.table, fault.row) for fault in faults})
    notes = [f"Bad rows left out: {count:,}."] * bool(count)
    for group in errors.by_cause(faults):
        rows = errors.ranges(fault.row or 0 for fault in group)
        notes.append(
            f"Left out row {rows}. {str(group[0]).split(' If it is right')[0]}"
        )
    return notes
