"""A sheet read against the columns that a model expects, with every fault kept."""

import dataclasses
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from humops_lite.core.display import brief
from humops_lite.tables import cells, dates, errors, matching, plausibility
from humops_lite.tables.columns import REQUIRED, Column, key, nearest
from humops_lite.tables.errors import Fault, TableError, listing
from humops_lite.tables.layout import Layout
from humops_lite.tables.sheets import Sheet

_BLANK: Any = object()
_STRAY_DAYS = 5 * 365


class Table:
    """Gives checked values by column. `check` raises all the faults met so far.

    `settings` fill what the sheet lacks, and `notes` gathers what was assumed. With
    `wide`, the names of an item and a value column, a sheet that lacks them may have a
    column of numbers for each item, kept in `series`. `period` names the column that
    a sheet of demand may spread across its header.
    """

    def __init__(
        self,
        sheet: Sheet,
        columns: Sequence[Column],
        settings: Mapping[str, Any],
        notes: list[str],
        *,
        wide: tuple[str, str] | None = None,
        period: str | None = None,
        prefix: str = "",
    ) -> None:
        self.columns = {column.name: column for column in columns}
        self.settings, self._notes, self._prefix = settings, notes, prefix
        self._faults: dict[Fault, bool] = {}  # and may its row be left out on request
        self._options: list[tuple[str, str]] = []
        self._forgiven: set[str] = set()
        self._bad: set[int] = set()
        self._values: dict[str, list[Any]] = {}
        notes += [note for note in sheet.notes if note not in notes]

        layout = Layout(sheet, columns, settings, wide=wide, period=period, name=prefix)
        self._layout, self.grid, self.rows = layout, layout.grid, layout.grid.numbers
        self.series, self.unused = layout.series, layout.unused
        self.by_item = [  # second tables, about the items that head the columns
            Table(other, columns, layout.reading, notes, prefix=f"Table {other.name}")
            for other in layout.unjoined
        ]
        for note in layout.notes:
            self.note(note)
        for name, reason in layout.faults:
            self.fault(None, name, reason)
        for index, number in enumerate(self.rows if self.grid.overlong else ()):
            if number in self.grid.overlong:
                cause = f"Is a {sheet.separator!r} inside a value not in quotes?"
                self.fault(index, None, f"it has more cells than the header. {cause}")

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        """Say whether the sheet itself has a column."""
        return name in self._layout.places

    def __getitem__(self, name: str) -> list[Any]:
        """Give a column's values, with None for a bad cell."""
        if name not in self._values:
            place = self._layout.places.get(name)
            self._values[name] = self.read(place, self.columns[name])
        return self._values[name]

    def joined(self) -> list["Table"]:
        """Read each second table whole, for the rows that this one never mentions."""
        named = self.settings.get("columns", {})
        tables = []
        for sheet in self.settings.get("join", ()):
            titles = {key(cell) for row in sheet.rows.values() for cell in row}
            own = {name: title for name, title in named.items() if key(title) in titles}
            reading = self._layout.reading | {"columns": own}
            tables.append(Table(sheet, list(self.columns.values()), reading, []))
        return tables

    def title(self, name: str) -> str:
        """Give the file's own header of a column."""
        return self.grid.header[self._layout.places[name]] if name in self else name

    def unit(self, name: str) -> str:
        """Give the words in which the file states a column's unit."""
        return self._layout.unit(self._layout.places[name], self.columns[name])

    def given(self, name: str) -> dict[int, Any]:
        """Give the cells of a column that are not blank, by index."""
        found = self._parsed(self._layout.places.get(name), self.columns[name])
        return {i: value for i, value in enumerate(found) if value is not _BLANK}

    def optional(self, name: str, place: int | None = None) -> list[Any]:
        """Give a column's values, or those at a place, with None for a blank too."""
        title = name if place is None else self.grid.header[place]
        column = dataclasses.replace(self.columns[name], name=title, default=None)
        return self.read(
            self._layout.places.get(name) if place is None else place, column
        )

    def names(self, name: str) -> list[Any]:
        """Give a column that sorts rows into groups, each of which has one spelling."""
        values = self[name]
        groups = plausibility.spellings(filter(None, dict.fromkeys(values)))
        alike = listing(
            [", ".join(group) + " look like one name" for group in groups], 3
        )
        if groups and self.settings.get("merge_spellings"):
            first = {other: group[0] for group in groups for other in group}
            values = self._values[name] = [first.get(value, value) for value in values]
            self.note(f"{alike}, and were merged.")
        elif groups:
            cure = "Spell it one way, or set merge_spellings=yes."
            self.doubt(None, name, f"{alike}. {cure}")
        return values

    def one(self, name: str) -> Any:
        """Give the value for the whole table. A setting replaces the file's."""
        column, filled = self.columns[name], self.given(name).values()
        found = list(dict.fromkeys(value for value in filled if value is not None))
        if name in self.settings:
            if found:
                self.note(f"The setting of {name} replaces the value in the file.")
            return self.settings[name]
        if len(found) > 1:
            several = listing([brief(value) for value in found])
            self.fault(None, name, f"it takes one value, but has {several}.")
        elif not filled and column.default is REQUIRED:
            self.missing(column.name)
        return found[0] if found else column.fallback

    def read(self, place: int | None, column: Column) -> list[Any]:
        """Read the column at a place, and fill its blanks from a setting or default."""
        found = self._parsed(place, column)
        filler = self.filler(column, has_own=any(v is not _BLANK for v in found))
        if filler is None and column.default is REQUIRED:
            if place is None:
                self.missing(column.name)
            for index, value in enumerate(found):
                if place is not None and value is _BLANK:
                    self.fault(index, column.name, "it is empty.")
        return [filler if value is _BLANK else value for value in found]

    def filler(self, column: Column, *, has_own: bool) -> Any:
        """Give the value for a column's blank cells."""
        if has_own and column.name in self.settings:
            name = column.name
            self.note(f"The file has its own {name}, so the setting fills blanks only.")
        return self.settings.get(column.name, column.fallback)

    def is_sound(self, index: int, *, alone: bool = False) -> bool:
        """Say whether a row has no fault, nor (unless `alone`) the whole table."""
        return index not in self._bad and (alone or -1 not in self._bad)

    def fault(self, index: int | None, name: str | None, reason: str) -> None:
        """Record a fault of a cell, of a row (no name) or of a column (no index)."""
        row = None if index is None else self.rows[index]
        source = self.grid.sources.get(self._layout.places.get(name or "", -1))
        column = f"{name} (from {source})" if source else name
        allowed = self.settings.get("skip_bad_rows") or name in self._forgiven
        skippable = bool(allowed) and row is not None and "is ambiguous" not in reason
        self._faults[Fault(self._prefix, row, column, reason)] = skippable
        self._bad.add(-1 if index is None else index)

    def doubt(self, index: int | None, name: str | None, reason: str) -> None:
        """Record a fault that the user may overrule."""
        if not self.settings.get("keep_implausible"):
            overrule = "If it is right as it is, set keep_implausible=yes."
            return self.fault(index, name, f"{reason} {overrule}")
        row = None if index is None else self.rows[index]
        return self.note(f"Kept as it is. {Fault('', row, name, reason)}")

    def forgive(self, *names: str) -> None:
        """Let a row be left out if one of these columns has a fault in it."""
        self._forgiven.update(names)

    def missing(self, name: str) -> None:
        """Record that a column is needed, and neither there nor set."""
        column = self.columns[name]
        if any(f"mean {name!r}?" in fault.reason for fault in self._faults):
            return
        free = self.unused | self.series
        fitting = [
            t for p, t in free.items() if matching.looks_like(column, self.grid, p)
        ]
        close = nearest(name, fitting) or (
            column.usual and len(fitting) == 1 and fitting[0]
        )
        if close or column.usual or column.kind not in cells.NUMERIC:
            self.suggest("--column", f"{name}={close or 'HEADER'}")
            advice = (
                f"If it is {close!r}, say so" if close else "Say which column it is"
            )
            advice += ", or join a table that has it" * (not close)
        else:
            self.suggest("--set", f"{name}=VALUE")
            advice = f"Add the column, or set {name}=VALUE"
        self.fault(None, name, f"it is missing ({column.meaning}). {advice}.")

    def suggest(self, flag: str, value: str) -> None:
        """Name an option of the command line that may mend a fault."""
        self._options.append((flag, value))

    def note(self, text: str) -> None:
        """Tell the user something that was assumed or left out."""
        note = f"{self._prefix}: {text}" if self._prefix else text
        self._notes += [note] * (note not in self._notes)

    def check(self) -> None:
        """Raise every fault found so far, from the top row down."""
        for other in self.by_item:
            other.check()
        if not self._faults:
            return
        error = TableError(*errors.messages(self._faults))
        error._skippable = [fault for fault, may in self._faults.items() if may]
        error._options = list(dict.fromkeys(self._options))
        advice = []
        if self._options:
            advice.append(f"The file's columns are {matching.headers(self.grid)}.")
        if any(flag != "--set" for flag, _ in self._options):
            advice.append(
                "Name a column with --column and choose rows with --where, or with "
                "columns= and where= in Python."
            )
        if any(f.row and "is ambiguous" not in f.reason for f in self._faults):
            advice.append("To leave bad rows out, set skip_bad_rows=yes.")
        error._advice = " ".join(advice)
        raise error

    def _parsed(self, place: int | None, column: Column) -> list[Any]:
        """Read each cell at a place. A bad one gives None, and a blank `_BLANK`."""
        if place is None:
            return [_BLANK] * len(self)
        parse = self._parser(place, column)
        found, asked = [], False
        seen: dict[Any, Any] = {}  # most cells repeat, and dates are slow to read
        for index, cell in enumerate(self.grid.column(place)):
            if not isinstance(cell, Hashable) or isinstance(cell, bool):
                value = parse(cell)
            elif (value := seen.get(cell)) is None:
                value = seen[cell] = parse(cell)
            if isinstance(value, ValueError):
                ambiguous = "is ambiguous" in str(value)
                self._bad.add(index)
                if not (asked and ambiguous):  # one setting mends them all
                    self.fault(index, column.name, str(value))
                value, asked = None, asked or ambiguous
            found.append(value)
        if column.kind in cells.DATED and not column.once:
            self.doubt_stray_dates(found, column.name)
        return found

    def _parser(self, place: int, column: Column) -> Callable[[Any], Any]:
        order, scale = self.settings.get("dates"), self._layout.scales.get(place, 1.0)
        if column.kind in cells.DATED:
            order = order or dates.day_order(self.grid.distinct(place))

        def parse(cell: Any) -> Any:
            if cells.is_blank(cell, column):
                return _BLANK
            try:
                decimal = self._layout.decimal
                return cells.parse(
                    cell, column, decimal=decimal, order=order, scale=scale
                )
            except ValueError as error:
                return error

        return parse

    def doubt_stray_dates(self, values: list[Any], name: str) -> None:
        """Name each row whose date lies many years from the rest."""
        ordinals = {value: dates.ordinal(value) for value in set(values)}
        days = np.array([ordinals[value] for value in values], dtype=float)
        if np.isnan(days).all():
            return
        away = np.abs(days - np.nanmedian(days))
        limit = plausibility.far_limit(away[~np.isnan(away)], _STRAY_DAYS)
        for index in np.flatnonzero(away >= limit).tolist():
            reason = f"it is {away[index] / 365:.0f} years from the other dates."
            self.doubt(index, name, f"{reason} Is the year mistyped?")
