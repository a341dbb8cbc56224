"""A reader can work each chapter: its steps and exercises diagnose, and it runs."""

import ast
import itertools
import re
from collections import defaultdict

import nbformat
import pytest
from nbclient import NotebookClient

from humops_lite.teaching.exercise import chapter_part, exercises_for
from tests.notebooks import (
    TAUGHT,
    build_steps,
    chapter_of,
    exercises_in,
    functions,
    worked,
)

pytestmark = pytest.mark.parametrize("model", TAUGHT)


def test_each_step_passes_its_solution_and_names_each_mistake(model):
    for step in chapter_part(model, "steps").STEPS:
        assert step.check(step.solution)
        assert len(step.mistakes) >= 2 and len(step.cases) >= 3, step.name
        for cause, mistake in step.mistakes.items():
            feedback = step.check(mistake)
            assert not feedback and cause in feedback.message, (cause, feedback)


def test_each_scaffold_is_its_solution_with_blanks(model):
    names = []
    for cell, solution in build_steps(nbformat.read(chapter_of(model), 4)):
        ((name, scaffold),) = functions(cell.source).items()
        lines = ast.unparse(scaffold).splitlines()
        given = {line for line in lines if "..." not in line}
        assert len(given) < len(lines), f"{name} has no blank"
        assert given <= set(ast.unparse(functions(solution)[name]).splitlines())
        assert cell.source.endswith(f"mine.check({name})")
        names.append(name)
    assert names == [step.name for step in chapter_part(model, "steps").STEPS]
    assert model == "start_here" or 3 <= len(names) <= 6


@pytest.mark.chapters
def test_no_wrong_method_gives_the_right_answer_for_any_figures(model):
    for name in exercises_in(chapter_of(model)):
        exercise = getattr(exercises_for(model), name)
        assert len(exercise.mistakes) >= 2, name
        choices = exercise.choices
        every = itertools.product(*choices.values())
        for own in [{}, *(dict(zip(choices, v, strict=True)) for v in every)]:
            figures = {**exercise.figures, **own}
            right = exercise.solve(**figures)
            for cause, method in exercise.mistakes.items():
                miss = abs(method(**figures) - right)
                assert miss > 2 * exercise.tolerance, (name, figures, cause)


def run(model, how, folder):
    """Run a worked chapter. Give the checks' verdicts, and all else that it shows."""
    notebook = worked(chapter_of(model), how)
    # The library's explorers use none of the reader's code, and nbval runs them.
    notebook.cells = [
        c for c in notebook.cells if not c.source.startswith("explorers.")
    ]
    NotebookClient(notebook, timeout=600).execute(cwd=folder)
    verdicts, shown, heading = [], defaultdict(str), ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            *_, heading = heading, *re.findall(r"^## (.*)", cell.source, re.M)
            continue
        assert not [o for o in cell.outputs if o.output_type == "error"], cell.source
        data = [output.get("data", {}) for output in cell.outputs]
        if {"build", "answer"} & set(cell.metadata.get("tags", [])):
            verdicts += [d["text/plain"] for d in data if "text/plain" in d][:1]
        shown[heading] += "".join(d.get("text/html", "") for d in data)
    return verdicts, shown


@pytest.mark.chapters
def test_with_the_solutions_typed_in_it_runs_on_them(model, tmp_path, monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP")
    verdicts, shown = run(model, "solved", tmp_path)
    assert verdicts and [v for v in verdicts if not v.startswith("Correct")] == []
    assert "<b>Our code</b>" not in "".join(shown.values())
    assert "<b>Your code</b>" in shown["Put sliders on it"]
    assert (
        model == "start_here" or "<b>Your code</b>" in shown["Check against the paper"]
    )


@pytest.mark.chapters
def test_with_wrong_code_it_says_why_and_runs_on_ours(model, tmp_path, monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP")
    verdicts, shown = run(model, "wrong", tmp_path)
    explained = r"Not yet\. |\S+ is too (high|low)\. \w"
    assert verdicts and [v for v in verdicts if not re.match(explained, v)] == []
    assert "<b>Your code</b>" not in "".join(shown.values())
    assert "<b>Our code</b>" in shown["Put sliders on it"]
