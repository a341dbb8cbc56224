"""The error for a table that cannot be used, and the list of faults behind it."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_MOST_SHOWN = 30
_MOST_ALIKE = 3  # faults with one cause that are still listed one by one
_PARTICULARS = re.compile(r"'.*?'|\".*?\"|-?\d[\d.,e+-]*")


class Fault(NamedTuple):
    """What is wrong with a cell, a row (no column) or a column (no row)."""

    table: str  # its name, where there are several
    row: int | None
    column: str | None
    reason: str

    def __str__(self) -> str:
        row = "" if self.row is None else f"row {self.row}"
        column = self.column and f"column {self.column}"
        where = ", ".join(filter(None, [self.table, row, column]))
        text = f"{where}: {self.reason}" if where else self.reason
        return text[0].upper() + text[1:]


class TableError(ValueError):
    """A table cannot be used as it is. `faults` lists every reason that was found."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults
        self._advice = ""
        self._options: list[tuple[str, str]] = []  # for a command to try next
        self._skippable: list[Fault] = []  # of rows that the user lets us leave out

    def __str__(self) -> str:
        lines = list(self.faults[:_MOST_SHOWN])
        if len(self.faults) > 1:
            lines.insert(0, f"{len(self.faults):,} things to mend:")
        if len(self.faults) > _MOST_SHOWN:
            lines.append(f"... and {len(self.faults) - _MOST_SHOWN:,} more.")
        return "\n".join(filter(None, ["\n  ".join(lines), self._advice]))


def by_cause(faults: Iterable[Fault]) -> list[list[Fault]]:
    """Group the faults of rows that differ only in the row and the value."""
    groups = defaultdict(list)
    for fault in faults:
        reason = fault.reason
        cause = reason if fault.row is None else (_PARTICULARS.sub("", reason),)
        groups[fault.table, fault.column, cause].append(fault)
    return list(groups.values())


def messages(faults: Iterable[Fault]) -> list[str]:
    """Word faults from the top row down, with one message for a common cause."""
    shown = []
    for group in by_cause(sorted(faults, key=lambda fault: fault.row or 0)):
        first, *others = group
        rows = sorted({fault.row for fault in others if fault.row} - {first.row})
        if len(group) <= _MOST_ALIKE:
            shown += group
        elif rows:
            more = f"The same goes for {len(rows):,} more rows: {listing(rows, 8)}."
            shown.append(first._replace(reason=f"{first.reason} {more}"))
        else:
            shown.append(first)
    return [str(fault) for fault in sorted(shown, key=lambda fault: fault.row or 0)]


def listing(items: Sequence[object], most: int = 12) -> str:
    """Name some items in a message, and count the rest."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest


def ranges(numbers: Iterable[int]) -> str:
    """List every one of some row numbers, as in "2-5, 9"."""
    ordered = enumerate(sorted(set(numbers)))
    runs = (list(run) for _, run in itertools.groupby(ordered, lambda p: p[1] - p[0]))
    return ", ".join(
        f"{run[0][1]}-{run[-1][1]}" if len(run) > 1 else str(run[0][1]) for run in runs
    )
