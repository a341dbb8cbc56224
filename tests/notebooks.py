"""Read the chapters, for the tests that look at them."""

import ast
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def chapter_of(model):
    (path,) = (path for path in NOTEBOOKS if path.stem[3:] == model)
    return path


def cells(path, kind=None, tag=None):
    return [
        cell
        for cell in nbformat.read(path, 4).cells
        if kind in (None, cell.cell_type)
        and tag in (None, *cell.metadata.get("tags", []))
    ]


def text(path, kind):
    return "\n\n".join(cell.source for cell in cells(path, kind))


def functions(code):
    """Give the functions that some code defines, without docstrings or annotations."""
    found = {n.name: n for n in ast.parse(code).body if isinstance(n, ast.FunctionDef)}
    for node in (node for function in found.values() for node in ast.walk(function)):
        if isinstance(node, ast.FunctionDef):
            node.returns = None
            node.body = [
                _unannotated(n) for n in node.body[bool(ast.get_docstring(node)) :]
            ]
        elif isinstance(node, ast.arg):
            node.annotation = None
    return found


def _unannotated(node):
    if isinstance(node, ast.AnnAssign):
        return ast.Assign(targets=[node.target], value=node.value, lineno=node.lineno)
    return node
