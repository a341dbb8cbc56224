"""Write the pages: the class's mistakes, the memos, and each student's feedback."""

import re
from collections import Counter
from collections.abc import Sequence
from importlib import resources

import jinja2

from humops_lite.teaching.marking.assignment import Assignment
from humops_lite.teaching.marking.grades import Grade


def pages(
    assignment: Assignment, grades: Sequence[Grade], notes: Sequence[str]
) -> dict[str, str]:
    """Give the HTML of each page, by its path in the folder of feedback."""
    source = resources.files(__package__).joinpath("pages.html").read_text("utf-8")
    jinja = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    jinja.filters["plain"] = lambda text: re.sub(r"[`*$]", "", text)
    template = jinja.from_string(source, {"assignment": assignment, "grades": grades})

    marked = [grade for grade in grades if grade.marks]
    marks = {q.name: [g.marks[q.name] for g in marked] for q in assignment.questions}
    mistakes = Counter(
        (question.label, mark.mistake)
        for question in assignment.questions
        for mark in marks[question.name]
        if mark.mistake
    )
    written = {
        "class.html": template.render(
            page="class", marks=marks, mistakes=mistakes.most_common(12), notes=notes
        )
    }
    if assignment.rubric:
        rubric = re.findall(r"^\| (.*) \| (\d+) \|$", assignment.rubric, flags=re.M)
        written["memos.html"] = template.render(page="memos", rubric=rubric)
    taken: Counter[str] = Counter()
    for grade in grades:
        name = "_".join(re.findall(r"\w+", grade.student.name))[:60]
        taken[name.casefold()] += 1
        ending = f"-{n}" if (n := taken[name.casefold()]) > 1 else ""
        page = template.render(page="student", grade=grade)
        written[f"students/{name}{ending}.html"] = page
    return written
