"""Read the chapters, for the tests that look at them."""

import ast
import re
from pathlib import Path

import nbformat

from humops_lite import MODELS

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
TAUGHT = ("start_here", *MODELS)  # the chapters with build steps and exercises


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


def main_path_words(path):
    """Count the words of prose, without what is folded, optional or an exercise."""
    prose = re.sub(r"<details>.*?</details>", "", text(path, "markdown"), flags=re.S)
    prose = re.sub(r"## Exercises.*?(?=\n## |\Z)", "", prose, flags=re.S)
    prose = re.sub(r"### Optional.*?(?=\n##|\Z)", "", prose, flags=re.S)
    return len(re.findall(r"[A-Za-z][\w'-]*", re.sub(r"\$+[^$]*\$+", "x", prose)))


def exercises_in(path):
    """List the names of the numeric exercises that a chapter sets."""
    answers = cells(path, tag="answer")
    return [re.match(r"exercises\.(\w+)\.check", cell.source)[1] for cell in answers]


def build_steps(notebook):
    """Pair each build cell with the code of the folded solution that follows it."""
    for cell, after in zip(notebook.cells, notebook.cells[1:], strict=False):
        if "build" in cell.metadata.get("tags", []):
            folded = after.source.partition("<summary>Solution</summary>")[2]
            yield cell, re.search(r"```python\n(.*?)```", folded, flags=re.S)[1]


def worked(path, how):
    """Give a chapter as a reader leaves it who has it all "solved", or all "wrong"."""
    notebook = nbformat.read(path, 4)
    for cell, code in build_steps(notebook):
        (name,) = functions(cell.source)
        if how == "wrong":
            code = (
                f"def {name}(*arguments, **options):\n"
                f"    slip, *_ = mine._steps['{name}'].mistakes.values()\n"
                "    return slip(*arguments, **options)\n"
            )
        cell.source = f"{code}\nmine.check({name})"
    for cell in notebook.cells:
        if "answer" in cell.metadata.get("tags", []):
            own = cell.source.partition(".check")[0]
            method = "{}.solve" if how == "solved" else "[*{}.mistakes.values()][0]"
            cell.source = f"{own}.check({method.format(own)}(**{own}.figures))"
    return notebook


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
