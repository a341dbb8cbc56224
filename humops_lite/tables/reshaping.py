"""Choose rows, join a second table, and turn periods across the top into rows."""

from collections.abc import Mapping, Sequence
from typing import Any

from humops_lite.tables import cells, dates, matching, vocabulary
from humops_lite.tables.columns import key, suggestion
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.grid import Grid


def label(cell: Any) -> str:
    """Reduce a cell to what is compared: no case, and no zeros before a number."""
    text = "" if cell is None else cells.text(cell).casefold()
    return (text.lstrip("0") or "0") if text.isdigit() else text


def choose(grid: Grid, place: int, wanted: Sequence[str]) -> str:
    """Keep the rows that have one of some values at a place, and say so."""
    title, present, before = grid.header[place], grid.distinct(place), len(grid.rows)
    labels = {cell: label(cell) for cell in present}
    for value in wanted:
        if label(value) not in labels.values():
            values = [cells.text(cell) for cell in present]
            raise TableError(
                f"No row chosen has {title} = {value}.{suggestion(value, values)} "
                f"The values are {listing(values) or 'all empty'}."
            )
    chosen = set(map(label, wanted))
    grid.keep(labels.get(cell) in chosen for cell in grid.column(place))
    which = f"{title} is {' or '.join(wanted)}"
    return f"Kept the {len(grid.rows):,} of {before:,} rows where {which}."


def shared_columns(
    grid: Grid, other: Grid, names: Mapping[str, int], other_names: Mapping[str, int]
) -> dict[int, int]:
    """Pair the places of two tables that hold the same names, or have one header."""
    pairs = {names[name]: other_names[name] for name in names if name in other_names}
    titles = {key(title): place for place, title in enumerate(other.header) if title}
    alike = {p: titles[key(t)] for p, t in enumerate(grid.header) if key(t) in titles}
    return alike | {p: q for p, q in pairs.items() if q not in alike.values()}


def join(grid: Grid, other: Grid, shared: Mapping[int, int]) -> list[str]:
    """Add to each row the cells of the other table's row about the same thing."""
    for link in [*({p: q} for p, q in shared.items()), shared]:
        by_label = {
            tuple(label(row[q]) for q in link.values()): row for row in other.rows
        }
        if link and len(by_label) == len(other.rows):
            break
    else:
        raise TableError(
            f"{other.name} cannot be joined. It needs a column of {grid.name} "
            f"with no value twice. Its columns are {matching.headers(other)}."
        )
    added = [q for q in range(len(other.header)) if q not in shared.values()]
    extras: dict[tuple[Any, ...], list[Any]] = {}
    unmatched = []
    for index, row in enumerate(grid.rows):
        own = tuple(row[p] for p in link)
        if own not in extras:
            found = by_label.get(tuple(map(label, own)))
            extras[own] = [found and found[q] for q in added]
            if found is None:
                unmatched.append(" ".join(map(cells.text, own)))
        grid.rows[index] = row + extras[own]
    on = listing([grid.header[p] for p in link])
    for q in added:
        place = len(grid.header)
        grid.header.append(other.header[q])
        grid.sources[place] = other.name
        for own_row, others in ((grid.units, other.units), (grid.tags, other.tags)):
            own_row.update({place: others[q]} if q in others else {})
    notes = [f"Joined {other.name} by {on}."]
    if twice := [other.header[q] for p, q in shared.items() if p not in link]:
        notes.append(f"Both tables have {listing(twice)}: the first table's is used.")
    return notes + [f"{other.name} has no row for {listing(unmatched, 5)}."] * bool(
        unmatched
    )


def unpivot(grid: Grid, free: Sequence[int], period: str, value: str) -> str | None:
    """Give each period in the header its own row, if there are periods in it."""
    across = [place for place in free if dates.is_period_title(grid.header[place])]
    rest = [
        place
        for place, title in enumerate(grid.header)
        if place not in across and not vocabulary.is_total(title)
    ]
    if len(across) < 2 or not rest:
        return None
    titles = [grid.header[place] for place in across]
    grid.numbers = [number for number in grid.numbers for _ in across]
    grid.rows = [
        [*(row[p] for p in rest), title, row[place]]
        for row in grid.rows
        for title, place in zip(titles, across, strict=True)
    ]
    grid.header = [*(grid.header[place] for place in rest), period, value]
    for described in (grid.units, grid.tags, grid.sources):
        moved = {rest.index(p): text for p, text in described.items() if p in rest}
        described.clear()
        described.update(moved)
    return f"The columns {titles[0]} to {titles[-1]} are read as {value} by period."


def drop_totals(grid: Grid, places: Sequence[int]) -> list[int]:
    """Leave out the rows that are named as totals at some places, and list them."""
    texts = [{c for c in grid.distinct(p) if isinstance(c, str)} for p in places]
    totals = {text for column in texts for text in column if vocabulary.is_total(text)}
    if not totals:
        return []
    wanted = [totals.isdisjoint(str(row[p]) for p in places) for row in grid.rows]
    dropped = [n for n, keep in zip(grid.numbers, wanted, strict=True) if not keep]
    if len(dropped) == len(wanted):  # then that is what the rows are about
        return []
    grid.keep(wanted)
    return list(dict.fromkeys(dropped))
