"""A student's copy of a chapter from the first release runs on today's library."""

import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

pytestmark = pytest.mark.chapters
ROOT = Path(__file__).parents[2]
RELEASE = "c96de98"
CHAPTERS = [
    *("00_start_here", "01_airlift", "02_interventions", "03_lastmile"),
    *("04_distribution", "05_clusters", "06_perishable", "07_simopt", "08_adaptive"),
    *("09_sharing", "10_your_own_data", "11_run_the_pharmacy", "12_glossary"),
]

# Cells, counted from 0, that assert a value which has since been corrected. Each must
# fail by that assert, and every other cell must run.
CORRECTED: dict[str, dict[int, str]] = {}


def git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_copied_chapter_runs(name, tmp_path, monkeypatch):
    shown = git("show", f"{RELEASE}:notebooks/{name}.ipynb")
    whole_history = git("rev-parse", "--is-shallow-repository").stdout == b"false\n"
    if shown.returncode and not whole_history:
        pytest.skip("This copy of the project lacks its git history.")
    assert shown.returncode == 0, shown.stderr
    monkeypatch.delenv("HUMOPS_SWEEP")
    notebook = nbformat.reads(shown.stdout.decode(), 4)
    NotebookClient(notebook, allow_errors=True, timeout=600).execute(cwd=tmp_path)
    errors = {
        index: output
        for index, cell in enumerate(notebook.cells)
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    }
    expected = dict.fromkeys(CORRECTED.get(name, {}), "AssertionError")
    assert {i: error.ename for i, error in errors.items()} == expected, errors
