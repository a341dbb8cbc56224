import csv
import subprocess
import sys

import pytest
from click.testing import CliRunner

from humops_lite.airlift.paper import replication
from humops_lite.cli import main
from humops_lite.teaching.ledger import COLUMNS, ledger


@pytest.fixture(scope="module")
def computed():
    return replication.recompute()


@pytest.fixture
def validate(computed, monkeypatch):
    def run(*arguments, changes=None):
        monkeypatch.setattr(
            replication, "recompute", lambda: computed | (changes or {})
        )
        return CliRunner().invoke(main, ["validate", *map(str, arguments)])

    return run


def test_prints_rows_with_reasons_and_writes_them(validate, tmp_path):
    result = validate("airlift", "--csv", tmp_path / "rows.csv")
    assert result.exit_code == 0
    assert "computed 108,313" in result.output and "perfect foresight" in result.output
    with (tmp_path / "rows.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert tuple(rows[0]) == COLUMNS
    assert f"All {len(rows)} rows" in result.output


def test_fails_when_a_row_changes_status(validate):
    result = validate("airlift", changes={"T1-80-shortage": 1.0})
    assert result.exit_code == 1
    assert "UNEXPECTED airlift T1-80-shortage" in result.stderr


def test_replaces_a_file_only_by_force(validate, tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("mine")
    assert "--force" in validate("airlift", "--csv", path).stderr
    assert path.read_text() == "mine"
    assert validate("airlift", "--csv", path, "--force").exit_code == 0
    assert path.read_text(encoding="utf-8").startswith("id,model")
    assert list(tmp_path.iterdir()) == [path]


def test_misspelt_model_gets_the_nearest(validate):
    result = validate("airlfit")
    assert result.exit_code == 2 and "Did you mean 'airlift'" in result.stderr


def test_fails_when_a_number_that_already_differs_moves(validate, computed):
    differing = ledger("airlift").select(status="differs").rows[0].id
    result = validate("airlift", changes={differing: 1.01 * computed[differing]})
    assert result.exit_code == 1 and f"UNEXPECTED airlift {differing}" in result.stderr


def test_fails_when_a_solver_is_broken():
    script = """
from humops_lite import cli, perishable
right = perishable.optimize
perishable.optimize = lambda problem, **options: right(
    problem.replace(order_cost=1.1 * problem.order_cost), **options
)
cli.main(["validate", "perishable"])
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert result.returncode == 1 and b"UNEXPECTED perishable" in result.stderr
