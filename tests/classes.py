"""Make up a class and its saved notebooks, for the tests and the benchmark."""

import copy
import json
from unittest import mock

from humops_lite.cli import chapters
from humops_lite.teaching import graded
from humops_lite.teaching.exercise import chapter_part, exercises_for
from humops_lite.teaching.marking.assignment import graded_copy
from humops_lite.teaching.steps import steps_for
from tests.notebooks import chapter_of, exercises_in


def saved(model, code, typed, *, wrong=(), memo="", change=lambda records: records):
    """Give the bytes of a graded copy whose real checks have run, with no kernel.

    The questions named in `wrong` get their first usual mistake.
    """
    shown = []
    with (
        mock.patch("IPython.get_ipython", lambda: True),
        mock.patch("IPython.display.display", lambda data, raw: shown.append(data)),
    ):
        mine = steps_for(model, assignment=code)
        for step in chapter_part(model, "steps").STEPS:
            slip, *_ = step.mistakes.values()
            mine.check(_named(slip if step.name in wrong else step.solution, step.name))
        exercises = exercises_for(model, student=typed, assignment=code)
        for name in exercises_in(chapter_of(model)):
            own = getattr(exercises, name)
            slip, *_ = own.mistakes.values()
            own.check((slip if name in wrong else own.solve)(**own.figures))

    notebook = blank(model, code)
    checks = [c for c in notebook["cells"] if {"build", "answer"} & {*chapters.tags(c)}]
    records = change([copy.deepcopy(data[graded.MIME]) for data in shown])
    for cell, data, record in zip(checks, shown, records, strict=False):
        output = {"output_type": "display_data", "metadata": {}}
        cell["outputs"] = [output | {"data": data | {graded.MIME: record}}]
    for cell in notebook["cells"]:
        if "memo" in chapters.tags(cell):
            cell["source"] = memo or cell["source"]
    return json.dumps(notebook).encode()


def blank(model, code):
    return graded_copy(chapters.fresh_copy(chapter_of(model), solutions=False), code)


def _named(function, name):
    def own(*arguments, **options):
        return function(*arguments, **options)

    own.__name__ = name
    return own
