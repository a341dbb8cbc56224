"""A model can be read: its textbook is its chapter's code, and its docs lead there."""

import ast
import inspect
import re

import nbformat
import pytest

from humops_lite import MODELS
from humops_lite.core.models import part_of
from tests.notebooks import ROOT, build_steps, cells, chapter_of, functions, text

pytestmark = pytest.mark.parametrize("model", MODELS)


def written_out(code):
    return {name: ast.unparse(node) for name, node in functions(code).items()}


def test_the_chapter_and_the_textbook_have_the_same_functions(model):
    notebook = nbformat.read(chapter_of(model), 4)
    solutions = [solution for _, solution in build_steps(notebook)]
    given = [
        cell.source
        for cell in cells(chapter_of(model), "code")
        if not {"build", "solution"} & set(cell.metadata.get("tags", []))
    ]
    textbook = part_of(model, "textbook")
    ours = written_out(inspect.getsource(textbook))
    for code in solutions + given:
        for name, function in written_out(
            re.sub(r"\b(mine|textbook)\.", "", code)
        ).items():
            assert function == ours.get(name, function)
    assert set(functions("\n".join(solutions))) <= set(ours) == set(textbook.__all__)


def test_the_textbook_is_short_and_cites_equations_that_the_chapter_has(model):
    source = inspect.getsource(part_of(model, "textbook"))
    assert len(source.splitlines()) <= 160
    assert sum(code.count("\n") + 1 for code in written_out(source).values()) <= 70
    numbered = re.findall(r"\\qquad \((\d+)\)", text(chapter_of(model), "markdown"))
    cited = re.findall(r"(?<![\w)\]])\((\d+)\)", source.split('"""', 2)[2])
    assert len(set(cited)) >= 2
    assert set(cited) <= set(numbered)


def test_the_textbook_is_on_the_api_page(model):
    page = ROOT / "book" / "api" / f"{chapter_of(model).stem}.md"
    assert f"automodule:: humops_lite.{model}.textbook" in page.read_text("utf-8")


def test_optimize_writes_out_its_objective_and_says_where_to_read_on(model):
    manual = part_of(model, "solver.api").optimize.__doc__
    for part in (".. math::", "Returns\n", "textbook"):
        assert part in manual
    files = re.findall(r"solver/\w+\.py", manual)
    assert files
    assert all((ROOT / "humops_lite" / model / file).exists() for file in files)


def test_a_field_is_described_once(model):
    """`about` describes it, and the class's docstring is completed from that."""
    for path in (ROOT / "humops_lite" / model).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef) and "= about(" in ast.unparse(node):
                manual = ast.get_docstring(node)
                assert not re.search(r"(Parameters|Attributes)\n-", manual), node.name
