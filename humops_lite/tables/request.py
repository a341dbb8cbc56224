"""What passes between a user's data and a model's `files` module."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from humops_lite.tables import cells, dates, sheets
from humops_lite.tables.columns import Column, by_key, key, suggestion
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.table import Table, find_header

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _option(name: str, meaning: str, kind: Any = "text", *options: str) -> Column:
    return Column(name, meaning, kind=kind, options=options, default=None, once=True)


READING = (
    _option("decimal", "the decimal mark", "text", "point", "comma"),
    _option("dates", "the order of day, month and year", "text", *dates.ORDERS),
    _option("encoding", "the code page of a CSV file, such as cp1250"),
    _option("sheet", "the sheet of a workbook to read"),
    _option("ignore", "columns to leave out", "list"),
)


@dataclass(frozen=True, kw_only=True)
class Recommendation:
    """A model's answer: a table, a few sentences, and a way to draw it."""

    table: pd.DataFrame
    advice: str
    draw: Callable[["Figure"], object]
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Format:
    """The table that a model takes. Each model's `files` module has one, FORMAT."""

    summary: str
    columns: Sequence[Column]
    example: Callable[[], Mapping[str, pd.DataFrame]]  # by the name of the sheet
    solve: Callable[["Request"], Recommendation]
    more_sheets: Mapping[str, Sequence[Column]] = field(default_factory=dict)


class Request:
    """A user's sheets and settings, and the notes on how they were understood."""

    def __init__(
        self, source: Any, columns: Sequence[Column], settings: Mapping[str, Any]
    ) -> None:
        self.columns = columns
        self.settings = _checked(settings, [*READING, *columns])
        self.sheets = sheets.read(source, encoding=self.settings.get("encoding"))
        self.notes: list[str] = []

    def table(self, *, wide: Callable[[Table], bool] = lambda _: False) -> Table:
        """Read the one sheet that holds the data."""
        return Table(self._sheet(), self.columns, self.settings, self.notes, wide=wide)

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
        return Table(sheet, columns, options, self.notes, prefix=f"Table {sheet.name}")

    def _sheet(self) -> sheets.Sheet:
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
        filled = [sheet for sheet in filled if sheet.name != "about"] or filled
        scores = [find_header(sheet, self.columns)[0] for sheet in filled]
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
