"""Store our own values where we disagree: ``python -m tests.store_ledger MODEL``."""

import csv
import sys

from humops_lite.teaching.ledger import ledger
from tests.notebooks import ROOT


def store(model):
    path = ROOT / "humops_lite" / model / "paper" / "published.csv"
    with path.open(encoding="utf-8", newline="") as file:
        entries = list(csv.DictReader(file))
    for entry, row in zip(entries, ledger(model), strict=True):
        if row.expected in ("match", "holds", "private data"):
            entry["ours"] = ""
        elif row.moved:
            print(f"{row.id}: {row.ours!r} becomes {row.text('computed')!r}")
            entry["ours"] = row.text("computed")
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, entries[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(entries)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        store(name)
