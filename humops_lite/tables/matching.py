"""Which of a file's columns is which of a model's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from humops_lite.tables import cells, dates, units
from humops_lite.tables.columns import Column, by_key, key, suggestion
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.grid import Grid


@dataclass
class Matching:
    """The place of each of a model's columns in the header, and the places left."""

    places: dict[str, int] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)  # found by a usual name alone
    unknown: list[int] = field(default_factory=list)
    doubled: dict[str, int] = field(default_factory=dict)  # a second place for a name


def match(
    grid: Grid, columns: Sequence[Column], settings: Mapping[str, Any]
) -> Matching:
    """Match by the user's word, then by name or alias, and last by usual names."""
    ignored = {key(name) for name in settings.get("ignore", ())}
    named = {n: find(grid, title) for n, title in settings.get("columns", {}).items()}
    found = Matching(dict(named))
    known = by_key(c for c in columns if c.name not in named and not c.optional_extra)
    exact = {key(title) for title in grid.header} - ignored
    for place, title in enumerate(grid.header):
        if key(title) in ignored or place in named.values():
            continue
        column = known.get(key(title)) or known.get(units.bare(title))
        if column is None or (
            key(title) != key(column.name) and key(column.name) in exact
        ):
            found.unknown.append(place)
        elif found.places.setdefault(column.name, place) != place:
            found.doubled[column.name] = place
    # Dates go first, since "data" is a date in Portuguese and an item in DHIS2.
    for column in sorted(columns, key=lambda column: column.kind not in cells.DATED):
        if column.name not in found.places and column.name not in settings:
            guess = _by_usual_name(grid, column, found.unknown)
            if guess is not None:
                found.places[column.name] = guess
                found.guessed.add(column.name)
                found.unknown.remove(guess)
    return found


def find(grid: Grid, title: str) -> int:
    """Give the place of a header that the user has named."""
    for reduce in (str, key, units.bare):
        keys = [reduce(other) for other in grid.header]
        if reduce(title) in keys:
            return keys.index(reduce(title))
    raise TableError(
        f"{grid.name} has no column {title!r}.{suggestion(title, grid.header)} "
        f"Its columns are {headers(grid)}."
    )


def headers(grid: Grid) -> str:
    """List a file's own headers, for a message."""
    return listing([title for title in grid.header if title], 40)


def looks_like(column: Column, grid: Grid, place: int) -> bool:
    """Say whether most of the first cells at a place are of a column's kind."""
    sample = grid.distinct(place)[:20]
    if column.kind in cells.DATED:
        fits = [dates.is_period(cell) for cell in sample]
    elif column.kind in (*cells.NUMERIC, "numbers"):
        fits = [cells.is_number(cell) for cell in sample]
    else:
        return bool(sample)
    return 2 * sum(fits) > len(fits)


def _by_usual_name(grid: Grid, column: Column, free: Sequence[int]) -> int | None:
    names = (column.name, *column.usual) if column.optional_extra else column.usual
    titles = {units.bare(grid.header[place]): place for place in reversed(free)}
    tags = {key(grid.tags[place]): place for place in free if place in grid.tags}
    places = [(tags | titles).get(key(name)) for name in names]
    if column.unit:  # the same quantity in another unit, as in shelf_life_months
        stems = {units.stem(name) for name in (column.name, *column.aliases)}
        places += [
            place
            for place in free
            if units.stem(grid.header[place]) in stems
            and units.measure(grid.header[place] + " " + grid.units.get(place, ""))
        ]
    fitting = (p for p in places if p is not None and looks_like(column, grid, p))
    return next(fitting, None)
