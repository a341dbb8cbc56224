"""The error for a table that cannot be used."""

from collections.abc import Sequence

_MOST_SHOWN = 30


class TableError(ValueError):
    """A table cannot be used as it is. `faults` lists every reason that was found."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        lines = [f"{len(self.faults):,} things to mend:", *self.faults[:_MOST_SHOWN]]
        if len(self.faults) > _MOST_SHOWN:
            lines.append(f"... and {len(self.faults) - _MOST_SHOWN:,} more.")
        return "\n  ".join(lines)


def listing(items: Sequence[object], most: int = 12) -> str:
    """Name some items in a message, and count the rest."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest
