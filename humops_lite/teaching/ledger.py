"""The ledger: what a paper prints, beside what the solvers compute now.

A model ships ``paper/published.csv``, with these columns, and recomputes its rows.

========= ==========================================================================
id        Names the row.
kind      ``result`` (a model output), ``input`` (a cross-check of the inputs) or
          ``claim`` (a theorem, or a statement in words).
location  Where the paper has it. Rows with one location are shown together.
quantity  What it is, with its case and unit.
printed   As printed: a number, or words.
tolerance For a number, how far the computed one may lie from it and match.
expected  The status that the row should get.
note      The reason, for any status but ``match`` and ``holds``.
ours      Our own value or evidence for those rows, so that a change in it is noticed.
========= ==========================================================================
"""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from humops_lite.core import checks
from humops_lite.core.display import brief, escape, html_table
from humops_lite.core.models import MODELS, part_of

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    *("id", "model", "location", "quantity", "printed"),
    *("computed", "tolerance", "status", "note"),
)
STATUSES = (
    *("match", "differs", "unexplained"),
    *("holds", "fails", "inconclusive", "private data"),
)
_NUMBER = re.compile(r"(-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?)")
_KINDS = {"result": "results", "input": "input checks", "claim": "claims"}


@dataclass(frozen=True)
class Verdict:
    """The outcome of testing a claim, with the evidence or the counterexample."""

    holds: bool
    evidence: str

    @classmethod
    def in_all(cls, outcomes: Sequence[object], what: str = "cases") -> "Verdict":
        """Hold if every outcome is true, and count those that are."""
        if len(outcomes) == 0:
            raise ValueError(f"A claim cannot be judged on no {what}.")
        true = sum(map(bool, outcomes))
        return cls(true == len(outcomes), f"in {true} of {len(outcomes)} {what}")


Computed: TypeAlias = float | str | Verdict


@dataclass(frozen=True, kw_only=True)
class Row:
    """One printed number or claim, and what we get for it."""

    id: str
    model: str
    kind: str
    location: str
    quantity: str
    printed: str
    computed: float | str | None
    tolerance: float | None
    status: str
    expected: str
    note: str
    ours: str = ""

    @property
    def moved(self) -> bool:
        """Whether we disagree with the paper by another value than the stored one."""
        if self.expected in ("match", "holds", "private data"):
            return False
        return not _reads_alike(self.text("computed"), self.ours)

    def text(self, column: str) -> str:
        """Write one column for display."""
        value = getattr(self, column)
        return "" if value is None else brief(value)


@dataclass(frozen=True, repr=False)
class Ledger:
    """Rows that can be looped over, looked up by id, filtered and displayed."""

    rows: tuple[Row, ...]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, id: str) -> Row:
        by_id = {row.id: row for row in self}
        return by_id[checks.option("id", id, by_id)]

    def select(self, **columns: str) -> "Ledger":
        """Keep the rows with these values, as in ``select(location="Table 4")``."""
        rows = self.rows
        for column, value in columns.items():
            checks.option("A column's name", column, Row.__dataclass_fields__)
            rows = tuple(row for row in rows if getattr(row, column) == value)
        return Ledger(rows)

    @property
    def surprises(self) -> "Ledger":
        """The rows whose status is not the expected one, or whose value has moved."""
        return Ledger(tuple(r for r in self if r.status != r.expected or r.moved))

    def by_location(self) -> dict[str, "Ledger"]:
        """Group the rows by their place in the paper."""
        return {row.location: self.select(location=row.location) for row in self}

    def totals(self) -> str:
        """Count the statuses, with results, input checks and claims kept apart."""
        parts = []
        for kind, plural in _KINDS.items():
            counts = Counter(row.status for row in self if row.kind == kind)
            if counts:
                tally = ", ".join(f"{counts[s]} {s}" for s in STATUSES if counts[s])
                parts.append(f"{plural}: {tally}")
        return "; ".join(parts) or "no rows"

    def to_frame(self) -> "pd.DataFrame":
        """Give the rows as a DataFrame."""
        import pandas as pd

        cells = [[getattr(row, column) for column in COLUMNS] for row in self]
        return pd.DataFrame(cells, columns=list(COLUMNS))

    def __repr__(self) -> str:
        return f"Ledger({self.totals()})"

    def _repr_html_(self) -> str:
        groups = self.by_location()
        if len(groups) == 1:
            return self._table()
        sections = "".join(
            f"<details><summary><b>{escape(location)}</b> · {rows.totals()}</summary>"
            f"{rows._table()}</details>"
            for location, rows in groups.items()
        )
        return f"<div><p><b>In all</b> · {self.totals()}</p>{sections}</div>"

    def _table(self) -> str:
        """Lay out one location, with each distinct note once, below the rows."""
        notes = list(dict.fromkeys(row.note for row in self if row.note))
        shown = ["id", "quantity", "printed", "computed", "tolerance", "status"]
        lines = []
        for row in self:
            cells = [escape(row.text(column)) for column in shown]
            if row.status not in ("match", "holds"):
                cells[-1] = f"<b>{cells[-1]}</b>"
            lines.append([*cells, str(notes.index(row.note) + 1) if row.note else ""])
        listed = "".join(f"<li>{escape(note)}</li>" for note in notes)
        footer = f'<ol style="font-size:0.9em">{listed}</ol>' if notes else ""
        return html_table(lines, header=[*shown, "note"]) + footer


def ledger(*models: str) -> Ledger:
    """Recompute the ledger of the models named, or of all of them.

    Examples
    --------
    >>> row = ledger("airlift")["T1-80-shortage"]
    >>> row.printed, round(row.computed), row.status
    ('108313', 108313, 'match')
    """
    names = [checks.option("model", model, MODELS) for model in models or MODELS]
    rows: list[Row] = []
    for name in dict.fromkeys(names):
        replication = part_of(name, "paper.replication")
        published = Path(str(replication.__file__)).with_name("published.csv")
        rows += _compare(name, published, replication.recompute())
    return Ledger(tuple(rows))


def _compare(model: str, path: Path, computed: Mapping[str, Computed]) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        entries = list(csv.DictReader(file))
    due = [entry["id"] for entry in entries if entry["expected"] != "private data"]
    if sorted(due) != sorted(computed):
        odd = sorted(set(due) ^ set(computed)) or "a repeated id"
        raise ValueError(f"{model}: published.csv and recompute() disagree on {odd}.")
    return [_judge(model, entry, computed.get(entry["id"])) for entry in entries]


def _judge(model: str, entry: dict[str, str], value: Computed | None) -> Row:
    expected = checks.option(f"{entry['id']}: expected", entry["expected"], STATUSES)
    kind = checks.option(f"{entry['id']}: kind", entry["kind"], _KINDS)
    tolerance = float(entry["tolerance"]) if entry["tolerance"] else None
    mismatch = "differs" if expected == "differs" else "unexplained"
    if value is None:
        status = "private data"
    elif isinstance(value, Verdict):
        missed = "inconclusive" if expected == "inconclusive" else "fails"
        status, value = "holds" if value.holds else missed, value.evidence
    elif isinstance(value, str):
        status = "match" if value == entry["printed"] else mismatch
    elif math.isfinite(value := float(value)):
        close = abs(value - float(entry["printed"])) <= (tolerance or 0.0)
        status = "match" if close else mismatch
    else:  # a broken solver must not pass as a known difference
        status = "error"
    usual = "A check on the inputs, not a result." if kind == "input" else ""
    return Row(
        id=entry["id"],
        model=model,
        kind=kind,
        location=entry["location"],
        quantity=entry["quantity"],
        printed=entry["printed"],
        computed=value,
        tolerance=tolerance,
        status=status,
        expected=expected,
        note=entry["note"] or usual,
        ours=entry.get("ours") or "",
    )


def _reads_alike(text: str, other: str) -> bool:
    """Compare words exactly, and numbers to the four figures that machines agree on."""
    parts, others = _NUMBER.split(text), _NUMBER.split(other)
    numbers = ([float(x.replace(",", "")) for x in p[1::2]] for p in (parts, others))
    return parts[::2] == others[::2] and all(
        math.isclose(x, y, rel_tol=1e-4, abs_tol=1e-9)
        for x, y in zip(*numbers, strict=True)
    )
