"""The README and front page give true totals, and the README's code runs."""

import csv
import re
from collections import Counter
from pathlib import Path

import pytest

from humops_lite import MODELS

ROOT = Path(__file__).parents[1]


def totals():
    """Count the expected statuses; test_models holds the computed ones to them."""
    n = Counter()
    for model in MODELS:
        path = ROOT / "humops_lite" / model / "paper" / "published.csv"
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        n.update((row["kind"], row["expected"]) for row in rows)
    same, other, unknown = (n["result", s] for s in ("match", "differs", "unexplained"))
    holds, fails, open_ = (n["claim", s] for s in ("holds", "fails", "inconclusive"))
    return (
        f"Of {same + other + unknown} printed results that we can recompute, {same} "
        f"match, {other} differ for a reason that we can show, and {unknown} are "
        f"unexplained. Of {holds + fails + open_} claims in words, {holds} hold in our "
        f"tests, {fails} have a counterexample, and {open_} are inconclusive."
    )


@pytest.mark.parametrize("page", ["README.md", "book/index.md"])
def test_ledger_totals_are_current(page):
    words = " ".join((ROOT / page).read_text(encoding="utf-8").split())
    assert totals() in words, totals()


def test_the_example_runs(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", readme, flags=re.DOTALL)
    exec(code, {})
    assert f"# {capsys.readouterr().out}" in code
