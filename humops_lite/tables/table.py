"""A sheet read against the columns that a model expects, with every fault kept."""

import itertools
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from humops_lite.core.display import brief
from humops_lite.tables import cells, dates, numbers
from humops_lite.tables.columns import REQUIRED, Column, by_key, key, nearest
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.sheets import Sheet

_HEADER_WITHIN = 50  # rows from the top
_UNIT = re.compile(r"\s*[(\[][^%]*[)\]]\s*$")  # as in "Cost (USD)"
_UNIT_CELL = re.compile(
    r"[(\[].*[)\]]|([$€£%°/ -]|per|usd|km|units?|degrees|min(utes)?|days?|months?)+",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#|```|(notes?|source)\s*:", re.IGNORECASE)
_TOTALS = {"total", "totals", "grandtotal", "sum"}


def find_header(sheet: Sheet, columns: Iterable[Column]) -> tuple[int, int | None]:
    """Find the row that names the most columns; give that count, and its number."""
    known = by_key(columns)

    def score(number: int) -> tuple[int, int]:
        row = sheet.rows[number]
        words = [c for c in row if isinstance(c, str) and not cells.is_number(c)]
        return len({key(_UNIT.sub("", word)) for word in words} & set(known)), len(
            words
        )

    best = max(itertools.islice(sheet.rows, _HEADER_WITHIN), key=score, default=None)
    return (0, None) if best is None or not score(best)[1] else (score(best)[0], best)


class Table:
    """Gives checked values by column. `check` raises all the faults met so far.

    `settings` fill what the sheet lacks, and `notes` gathers what was assumed. With
    `wide`, columns of numbers under other names are data, and are kept in `series`.
    """

    def __init__(
        self,
        sheet: Sheet,
        columns: Sequence[Column],
        settings: Mapping[str, Any],
        notes: list[str],
        *,
        wide: Callable[["Table"], bool] = lambda _: False,
        prefix: str = "",
    ) -> None:
        self.columns = {column.name: column for column in columns}
        self._settings, self._notes, self._prefix = settings, notes, prefix
        self._faults: dict[str, int] = {}  # each with its row, for sorting
        self._bad: set[int] = set()
        self._values: dict[str, list[Any]] = {}
        notes += [note for note in sheet.notes if note not in notes]

        self._take_rows(sheet)
        unknown = self._place_columns()
        self.series = self._set_aside(unknown, wide=wide(self))
        self._decimal = settings.get("decimal") or self._decimal_style(sheet)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        """Say whether the sheet itself has a column."""
        return name in self._places

    def __getitem__(self, name: str) -> list[Any]:
        """Give a column's values, with None for a bad cell."""
        if name not in self._values:
            column = self.columns[name]
            self._values[name] = self.read(self._places.get(name), column)
        return self._values[name]

    def given(self, name: str) -> dict[int, Any]:
        """Give the cells of a column that are not blank, by index."""
        place = self._places.get(name)
        return {} if place is None else self._parsed(place, self.columns[name])

    def one(self, name: str) -> Any:
        """Give the value for the whole table. A setting replaces the file's."""
        column, filled = self.columns[name], self.given(name).values()
        found = list(dict.fromkeys(value for value in filled if value is not None))
        if name in self._settings:
            if found:
                self.note(f"The setting of {name} replaces the value in the file.")
            return self._settings[name]
        if len(found) > 1:
            several = listing([brief(value) for value in found])
            self.fault(None, name, f"it takes one value, but has {several}.")
        elif not filled and column.default is REQUIRED:
            self.missing(column.name)
        return found[0] if found else column.fallback

    def read(self, place: int | None, column: Column) -> list[Any]:
        """Read the column at a place, and fill its blanks from a setting or default."""
        found = {} if place is None else self._parsed(place, column)
        filler = self.filler(column, has_own=bool(found))
        if filler is None and column.default is REQUIRED:
            if place is None:
                self.missing(column.name)
            for index in range(len(self)):
                if place is not None and index not in found:
                    self.fault(index, column.name, "it is empty.")
        return [found.get(index, filler) for index in range(len(self))]

    def filler(self, column: Column, *, has_own: bool) -> Any:
        """Give the value for a column's blank cells."""
        if has_own and column.name in self._settings:
            name = column.name
            self.note(f"The file has its own {name}, so the setting fills blanks only.")
        return self._settings.get(column.name, column.fallback)

    def is_sound(self, index: int, *, alone: bool = False) -> bool:
        """Say whether a row has no fault, nor (unless `alone`) the whole table."""
        return index not in self._bad and (alone or -1 not in self._bad)

    def fault(self, index: int | None, name: str | None, reason: str) -> None:
        """Record a fault of a cell, of a row (no name) or of a column (no index)."""
        row = "" if index is None else f"row {self.rows[index]}"
        where = ", ".join(filter(None, [self._prefix, row, name and f"column {name}"]))
        fault = f"{where}: {reason}" if where else reason
        self._faults.setdefault(
            fault[0].upper() + fault[1:], -1 if index is None else index
        )
        self._bad.add(-1 if index is None else index)

    def missing(self, name: str) -> None:
        """Record that a column is needed, and neither there nor set."""
        column = self.columns[name]
        if any(f"mean {column.name!r}?" in fault for fault in self._faults):
            return
        close = nearest(column.name, self._extras)
        advice = f"If it is {close!r}, rename that" if close else "Add the column"
        if column.kind in cells.NUMERIC:
            advice += f", or set {column.name}=VALUE"
        self.fault(None, column.name, f"it is missing ({column.meaning}). {advice}.")

    def note(self, text: str) -> None:
        """Tell the user something that was assumed or left out."""
        self._notes.append(f"{self._prefix}: {text}" if self._prefix else text)

    def check(self) -> None:
        """Raise every fault found so far, from the top row down."""
        if self._faults:
            raise TableError(*sorted(self._faults, key=self._faults.__getitem__))

    def _take_rows(self, sheet: Sheet) -> None:
        top = find_header(sheet, self.columns.values())[1]
        if top is None:
            names = listing([c.name for c in self.columns.values()])
            raise TableError(
                f"{sheet.name} has no row of column names, such as {names}."
            )
        header = sheet.rows[top]
        self._header = ["" if cell is None else cells.text(cell) for cell in header]
        self.rows: list[int] = []
        self._cells: list[list[Any]] = []
        skipped: dict[str, list[int]] = {}
        for number, row in sheet.rows.items():
            if number == top:
                continue
            reason = "above the header" if number < top else _not_data(row, header)
            if reason:
                skipped.setdefault(reason, []).append(number)
                continue
            self.rows.append(number)
            self._cells.append(row + [None] * (len(header) - len(row)))
            if sheet.separator and any(cell is not None for cell in row[len(header) :]):
                reason = f"it has more cells than the header. Is a {sheet.separator!r} "
                self.fault(
                    len(self) - 1, None, reason + "inside a value not in quotes?"
                )
        for reason, rows in skipped.items():
            self.note(f"Not read as data: row {listing(rows)} ({reason}).")
        if not self.rows:
            raise TableError(f"{sheet.name} has column names, but no rows under them.")

    def _place_columns(self) -> dict[int, str]:
        """Match headers to columns, and give those that match none, by place."""
        known, unknown = by_key(self.columns.values()), {}
        ignored = {key(name) for name in self._settings.get("ignore", ())}
        exact = {key(title) for title in self._header} - ignored
        self._places: dict[str, int] = {}
        for place, title in enumerate(self._header):
            column = known.get(key(title)) or known.get(key(_UNIT.sub("", title)))
            renamed = column is not None and key(title) != key(column.name)
            if key(title) in ignored:
                continue
            if column is None or (renamed and key(column.name) in exact):
                unknown[place] = title
            elif self._places.setdefault(column.name, place) != place:
                first = self._header[self._places[column.name]]
                self.fault(None, column.name, f"both {first!r} and {title!r} give it.")
            elif renamed:
                self.note(
                    f"Column {title!r} is read as {column.name}: {column.meaning}."
                )
        return unknown

    def _set_aside(self, unknown: dict[int, str], *, wide: bool) -> dict[int, str]:
        """Sort unknown columns into data, misspellings, and extras to be left out."""
        absent = [name for name in self.columns if name not in self._places]
        series, self._extras = {}, []
        for place, title in unknown.items():
            filled = [
                row[place] for row in self._cells if not cells.is_blank(row[place])
            ]
            numeric = 0 < len(filled) <= 2 * sum(map(cells.is_number, filled))
            meant = nearest(title, absent, cutoff=0.85 if wide else 0.8)
            if wide and meant and re.match(rf"{meant}[\W\d_]", title, re.IGNORECASE):
                meant = None  # "region 1" is a series, and no slip for "region"
            if meant and meant not in self._settings:
                hint = f"Did you mean {meant!r}? If not, set ignore={title}."
                self.fault(None, None, f"Column {title!r} is unknown. {hint}")
                self._extras.append(title)
            elif wide and numeric and _is_name(title):
                series[place] = title
            elif title or filled:
                self._extras.append(title or f"column {place + 1}, which has no name")
        if self._extras:
            self.note(f"Columns not used: {listing(self._extras)}.")
        return series

    def _decimal_style(self, sheet: Sheet) -> str | None:
        kinds = {p: self.columns[name].kind for name, p in self._places.items()}
        places = [*self.series, *(p for p in kinds if kinds[p] in cells.NUMERIC)]
        used = (row[place] for row in self._cells for place in places)
        texts = {cell for cell in used if isinstance(cell, str) and not cell.isdigit()}
        currencies = sorted(filter(None, set(map(numbers.currency, texts))))
        if len(currencies) > 1:
            self.fault(
                None, None, f"The table mixes currencies: {listing(currencies)}."
            )
        # A locale that writes 1.250 for 1250 never separates its cells by commas.
        plain = sheet.separator == "," and not any("," in text for text in texts)
        return numbers.decimal_style(texts) or ("point" if plain else None)

    def _parsed(self, place: int, column: Column) -> dict[int, Any]:
        """Read the cells that are not blank, by index. A bad one gives None."""
        raw = [row[place] for row in self._cells]
        order = self._settings.get("dates")
        if column.kind in ("date", "month"):
            order = order or dates.day_order(raw)
        found, asked = {}, False
        for index, cell in enumerate(raw):
            if cells.is_blank(cell, column):
                continue
            try:
                found[index] = cells.parse(
                    cell, column, decimal=self._decimal, order=order
                )
            except ValueError as error:
                found[index], ambiguous = None, "is ambiguous" in str(error)
                self._bad.add(index)
                if not (asked and ambiguous):  # one setting mends them all
                    self.fault(index, column.name, str(error))
                asked |= ambiguous
        return found


def _is_name(title: str) -> bool:
    """Tell the name of a series from that of a total or a counter."""
    counters = {"", "id", "no", "row", "index", "unnamed0"}
    return key(title) not in _TOTALS | counters


def _not_data(row: list[Any], header: list[Any]) -> str | None:
    """Say why a row under the header is no data, if it plainly is none."""
    filled = [cell for cell in row if cell is not None]
    if row == header:
        return "the header again"
    if isinstance(filled[0], str) and key(filled[0]) in _TOTALS:
        return "a total"
    if any(map(cells.is_number, filled)):
        return None
    if all(_UNIT_CELL.fullmatch(str(cell)) for cell in filled):
        return "units"
    return "a remark" if _REMARK.match(str(filled[0])) else None
