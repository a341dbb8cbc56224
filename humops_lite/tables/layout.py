"""Work out what a sheet's rows and columns are, before any value is read."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from humops_lite.tables import (
    cells,
    grid,
    matching,
    numbers,
    reshaping,
    units,
    vocabulary,
)
from humops_lite.tables.columns import Column, by_key, key, nearest
from humops_lite.tables.errors import TableError, listing, ranges
from humops_lite.tables.sheets import Sheet

_FOR_ANY_TABLE = (
    "decimal",
    "dates",
    "skip_bad_rows",
    "hidden_rows",
    "_left_out",
    "_varied",
)


class Layout:
    """The rows that count, the place of each column, and how to read its numbers."""

    def __init__(
        self,
        sheet: Sheet,
        columns: Sequence[Column],
        settings: Mapping[str, Any],
        *,
        wide: tuple[str, str] | None,
        period: str | None,
        name: str,
    ) -> None:
        self._columns, self._settings = columns, settings
        self.reading = {k: settings[k] for k in _FOR_ANY_TABLE if k in settings}
        self.faults: list[tuple[str | None, str]] = []
        self.notes: list[str] = []
        self.unjoined: list[Sheet] = []
        self.series: dict[int, str] = {}
        self.unused: dict[int, str] = {}
        self.scales: dict[int, float] = {}

        self.grid = self._grid_of(sheet)
        left_out = settings.get("_left_out", {}).get(name, ())
        self.grid.keep(number not in left_out for number in self.grid.numbers)
        if not self.grid.rows:
            raise TableError(f"No row of {sheet.name} is left to read.")
        if period:
            self._unpivot(period, "demand")
        for other in settings.get("join", ()):
            self._join(other, may_be_wide=bool(wide))
        found = matching.match(self.grid, columns, settings)
        self.places = found.places
        self._choose_rows()
        is_wide = bool(wide) and not all(name in self.places for name in wide or ())
        item = wide[0] if wide and is_wide and wide[0] in found.guessed else None
        if item and len(self.grid.distinct(self.places[item])) == 1:  # a mere label
            found.unknown.append(self.places.pop(item))
        self._tell_matches(found)
        self._sort_unknown(found.unknown, wide=is_wide)
        self.decimal = settings.get("decimal") or self._decimal_style(sheet)
        self._convert_units(wide and next(c for c in columns if c.name == wide[1]))

    def unit(self, place: int, column: Column) -> str:
        """Give the words that state the unit of the numbers at a place."""
        title = self.grid.header[place]
        if place in self.series:  # "Amoxicillin (5 day pack)" states no unit
            title = title if re.search(r"\((per |thousands|'000)", title) else ""
        return self.grid.units.get(place) or units.stated(title, column)

    def _grid_of(self, sheet: Sheet) -> grid.Grid:
        named = [
            *self._settings.get("columns", {}).values(),
            *self._settings.get("where", {}),
        ]
        found, notes = grid.from_sheet(sheet, self._columns, named)
        self.notes += notes
        if hidden := sheet.hidden.intersection(found.numbers):
            told = f"{len(hidden):,} rows of {sheet.name} are hidden: {ranges(hidden)}."
            if self._settings.get("hidden_rows") == "skip":
                found.keep(number not in hidden for number in found.numbers)
                self.notes.append(f"{told} They were left out.")
            else:
                cure = "To use only the rows that show, set hidden_rows=skip."
                self.notes.append(f"{told} They were read all the same. {cure}")
        return found

    def _early_match(self, table: grid.Grid) -> matching.Matching:
        """Match one table's columns. Others that the user names may be in another."""
        titles = set(map(key, table.header))
        named = self._settings.get("columns", {})
        here = {name: title for name, title in named.items() if key(title) in titles}
        return matching.match(table, self._columns, {**self._settings, "columns": here})

    def _unpivot(self, period: str, value: str) -> None:
        found = self._early_match(self.grid)
        if (
            period not in found.places
            and value not in found.places.keys() - found.guessed
        ):
            note = reshaping.unpivot(self.grid, found.unknown, period, value)
            self.notes += filter(None, [note])

    def _join(self, sheet: Sheet, *, may_be_wide: bool) -> None:
        other = self._grid_of(sheet)
        texts = {c.name for c in self._columns if c.kind == "text"}
        own, others = (
            {n: p for n, p in self._early_match(table).places.items() if n in texts}
            for table in (self.grid, other)
        )
        shared = reshaping.shared_columns(self.grid, other, own, others)
        if may_be_wide and not shared:
            self.unjoined.append(sheet)
        else:
            self.notes += sheet.notes + reshaping.join(self.grid, other, shared)

    def _choose_rows(self) -> None:
        known = by_key(self._columns)
        titles = set(map(key, self.grid.header))
        for title, wanted in self._settings.get("where", {}).items():
            column = None if key(title) in titles else known.get(key(title))
            place = self.places.get(column.name) if column else None
            place = matching.find(self.grid, title) if place is None else place
            self.notes.append(reshaping.choose(self.grid, place, wanted))
        kinds = {c.name: c.kind for c in self._columns if not c.once and not c.options}
        labels = [
            p for n, p in self.places.items() if kinds.get(n) in ("text", *cells.DATED)
        ]
        if totals := reshaping.drop_totals(self.grid, labels):
            self.notes.append(f"Not read as data: row {listing(totals)} (a total).")

    def _tell_matches(self, found: matching.Matching) -> None:
        header = self.grid.header
        for column in self._columns:
            if (place := self.places.get(column.name)) is None:
                continue
            if column.name in found.doubled:
                both = (
                    f"both {header[place]!r} and {header[found.doubled[column.name]]!r}"
                )
                self.faults.append((column.name, f"{both} give it."))
            elif key(header[place]) != key(column.name):
                meant = f"{column.name}: {column.meaning}"
                self.notes.append(f"Column {header[place]!r} is read as {meant}.")

    def _sort_unknown(self, unknown: Sequence[int], *, wide: bool) -> None:
        """Sort unknown columns into data, misspellings, and extras to be left out."""
        absent = [
            c.name
            for c in self._columns
            if c.name not in self.places and not c.optional_extra
        ]
        for place in sorted(unknown):
            title, filled = self.grid.header[place], self.grid.distinct(place)
            numeric = wide and 0 < len(filled) <= 2 * sum(map(cells.is_number, filled))
            meant = nearest(title, absent, cutoff=0.85 if wide else 0.8)
            if wide and meant and re.match(rf"{meant}[\W\d_]", title, re.IGNORECASE):
                meant = None  # "region 1" is a series, and no slip for "region"
            if meant and meant not in self._settings:
                hint = f"Did you mean {meant!r}? If not, set ignore={title}."
                self.faults.append((None, f"Column {title!r} is unknown. {hint}"))
                self.unused[place] = title
            elif numeric and vocabulary.can_name_an_item(title):
                self.series[place] = title
            elif title or filled:
                self.unused[place] = title or f"column {place + 1}, which has no name"
        if self.unused:
            self.notes.append(
                f"Columns not used: {listing(list(self.unused.values()))}."
            )

    def _numeric(self) -> dict[int, Column]:
        kinds = (*cells.NUMERIC, "numbers")
        return {
            self.places[c.name]: c
            for c in self._columns
            if c.name in self.places and c.kind in kinds
        }

    def _decimal_style(self, sheet: Sheet) -> str | None:
        single = [
            p for p, column in self._numeric().items() if column.kind != "numbers"
        ]
        used = (cell for p in [*self.series, *single] for cell in self.grid.distinct(p))
        texts = {cell for cell in used if isinstance(cell, str) and not cell.isdigit()}
        currencies = sorted(filter(None, set(map(numbers.currency, texts))))
        if len(currencies) > 1:
            self.faults.append(
                (None, f"The table mixes currencies: {listing(currencies)}.")
            )
        # A locale that writes 1.250 for 1250 never separates its cells by commas.
        plain = sheet.separator == "," and not any("," in text for text in texts)
        return numbers.decimal_style(texts) or ("point" if plain else None)

    def _convert_units(self, of_series: Column | None) -> None:
        """Find a factor for each stated unit, and refuse those that disagree."""
        kept: dict[str, dict[str, str]] = defaultdict(dict)
        series = dict.fromkeys(self.series, of_series) if of_series else {}
        for place, column in (self._numeric() | series).items():
            title, unit = self.grid.header[place], self.unit(place, column)
            try:
                scale = units.factor(unit, column)
            except ValueError as error:
                self.faults.append((title, str(error)))
                continue
            if column.kind == "fraction" and re.search(
                r"%|percent", unit, re.IGNORECASE
            ):
                scale = self._percent_scale(place)
            scale *= self._settings.get("_varied", {}).get(column.name, 1)
            if scale != 1:
                self.scales[place] = scale
                told = f"Column {title!r} is converted: multiplied by {scale:.6g}."
                self.notes.append(told)
            for what, name in units.shared(unit, column).items():
                kept[what].setdefault(name, title)
        for what, titles in kept.items():
            if len(titles) > 1:
                which = listing(
                    [f"{title!r} ({name})" for name, title in titles.items()]
                )
                reason = f"The columns {which} count {what} in different units."
                self.faults.append((None, f"{reason} Convert them to one."))

    def _percent_scale(self, place: int) -> float:
        """Tell 5 from 0.05 under a header in percent. Spreadsheets store 0.05."""
        plain = [cells.text(c) for c in self.grid.distinct(place) if "%" not in str(c)]
        if any(x > 1 for text in plain for x in numbers.readings(text).values()):
            return 0.01
        if plain:
            self.notes.append(
                f"Column {self.grid.header[place]!r} has nothing above 1, so 0.5 in it "
                "is read as 50%. For half a percent, write 0.5%."
            )
        return 1.0
