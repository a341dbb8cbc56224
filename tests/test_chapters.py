"""Every notebook keeps to what reads right in both JupyterLab and the book."""

import re

import pytest

from humops_lite import MODELS
from tests.notebooks import NOTEBOOKS, ROOT, cells, chapter_of, main_path_words, text

HEADINGS = [
    *("The decision", "A small case by hand", "Derive the model", "Build it"),
    *("Put sliders on it", "Explore", "Check against the paper", "Beyond the paper"),
    *("Exercises", "Takeaways"),
]

every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@every_notebook
def test_is_committed_without_outputs(path):
    assert not any(cell.outputs or cell.execution_count for cell in cells(path, "code"))


@every_notebook
def test_prose_shows_alike_in_lab_and_book(path):
    prose = text(path, "markdown")
    assert not re.search(r"```\{|\{\w+\}`|:::", prose), "Lab shows MyST raw"
    assert r"\$" not in prose, "write USD 5"
    assert r"\tag" not in prose, r"number equations with \qquad (1)"
    for paragraph in prose.split("\n\n"):
        assert paragraph.count("$") % 2 == 0, paragraph
    assert prose.count("<details>") == prose.count("</details>")


@every_notebook
def test_links_to_other_chapters_lead_somewhere(path):
    linked = re.findall(r"\]\((\w+\.ipynb)", text(path, "markdown"))
    assert set(linked) <= {notebook.name for notebook in NOTEBOOKS}


@every_notebook
def test_solutions_are_folded_and_check_themselves(path):
    solutions = cells(path, tag="solution")
    for cell in solutions:
        assert "hide-cell" in cell.metadata.tags
        assert cell.metadata.jupyter.source_hidden
        assert cell.source.startswith("# Solution")
        assert "print(" not in cell.source, "Run All would show it: use reveal"
    solved = "\n".join(cell.source for cell in solutions)
    for cell in cells(path, tag="answer"):
        exercise, _, answer = cell.source.partition(".check")
        assert answer == "(None)"
        assert f"assert {exercise}.check(" in solved


@every_notebook
def test_no_cell_reads_values_from_an_unchecked_solve(path):
    assert not re.search(r"\.solve\((pulp|\))", text(path, "code")), "use solve_lp"


@every_notebook
def test_a_syntax_error_of_the_readers_does_not_stop_run_all(path):
    for cell in cells(path, tag="build") + cells(path, tag="answer"):
        assert "raises-exception" in cell.metadata.tags


@pytest.mark.parametrize("model", MODELS)
def test_the_reader_builds_a_widget_changes_the_model_and_writes_a_memo(model):
    path = chapter_of(model)
    (widget,) = cells(path, tag="own-widget")
    assert "widgets.interactive(" in widget.source and "mine." in widget.source
    assert len(list(filter(None, widget.source.splitlines()))) <= 22
    headings = re.findall(r"^### Exercise \d+: (.*)", text(path, "markdown"), re.M)
    assert any(heading.startswith("change the model") for heading in headings)
    assert headings[-1].startswith("a memo to")
    assert len(cells(path, "markdown", "memo")) == 1
    assert "**Rubric**" in text(path, "markdown")


@pytest.mark.parametrize("model", MODELS)
def test_the_main_path_is_short(model):
    assert main_path_words(chapter_of(model)) <= 2800


@pytest.mark.parametrize("model", MODELS)
def test_model_has_a_chapter_in_the_common_form(model):
    path = chapter_of(model)
    prose, code = text(path, "markdown"), text(path, "code")
    assert prose.startswith(f"# {int(path.name[:2])}. ")
    assert re.findall(r"^## (.*)", prose, flags=re.MULTILINE) == HEADINGS
    assert len(re.findall(r"^### Exercise \d", prose, flags=re.MULTILINE)) >= 5
    assert len(re.findall(r"^explorers\.\w+\(", code, flags=re.MULTILINE)) >= 2
    assert f'ledger("{model}")' in code
    assert f'exercises = exercises_for("{model}", student=None)' in code
    assert (ROOT / "book" / "api" / f"{path.stem}.md").exists()
    assert (ROOT / "book" / "replication" / f"{path.stem}.md").exists()
