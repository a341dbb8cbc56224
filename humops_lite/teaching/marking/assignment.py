"""What a chapter asks, and the graded copy that asks it."""

import copy
import re
from dataclasses import dataclass
from typing import Any

from humops_lite.teaching import graded
from humops_lite.teaching.exercise import Exercise, exercises_for

_HOW = (
    "> **This is the graded copy for {code}.** Each build step and numeric exercise "
    "earns a point. Put your name or number, as on the class list, in the cell that "
    "opens the exercises. When you are done, choose *Run*, then *Run All Cells*; "
    "**save**; and hand in this file. Only what the checks show in the saved file is "
    "marked."
)
_EXERCISES = (
    "## Exercises\n\n**First put your name, in quotes, or your number in place of "
    "`None` in the next cell,** and run it. Then run a question's cell to see it with "
    "your own figures. Put your answer in place of `None` under it, and run that cell "
    "to record it. You are not told whether it is right, and you may change it until "
    "you hand it in."
)


@dataclass(frozen=True)
class Question:
    """A numeric exercise, or a build step, which has no `exercise`."""

    name: str
    label: str  # such as "step 2" or "exercise 5"
    exercise: Exercise | None = None


@dataclass(frozen=True)
class Assignment:
    """A chapter's questions in order, and its memo's task and rubric in Markdown."""

    code: str
    model: str
    title: str
    questions: list[Question]
    memo: str
    rubric: str


def asked_in(chapter: dict[str, Any], model: str, code: str) -> Assignment:
    """List what a chapter's notebook asks."""
    sources = [cell["source"] for cell in chapter["cells"]]
    text, exercises = "\n".join(sources), vars(exercises_for(model))
    steps = re.findall(r"^mine\.check\((\w+)\)", text, flags=re.MULTILINE)
    numeric = r"### Exercise (\d+)(?:(?!### Exercise).)*?exercises\.(\w+)\.check\(None"
    questions = [Question(name, f"step {n}") for n, name in enumerate(steps, start=1)]
    questions += [
        Question(name, f"exercise {n}", exercises[name])
        for n, name in re.findall(numeric, text, flags=re.DOTALL)
    ]
    memo = re.search(r"### Exercise \d+: a (memo to.*?)\n\*Write your", text, re.DOTALL)
    rubric = re.search(r"\*\*Rubric\*\*\s+((?:\|.*\n)+)", text)
    return Assignment(
        code=code,
        model=model,
        title=sources[0].partition("\n")[0].lstrip("# "),
        questions=questions,
        memo=f"A {memo[1]}" if memo else "",
        rubric=rubric[1] if rubric else "",
    )


def graded_copy(handout: dict[str, Any], code: str) -> dict[str, Any]:
    """Turn a chapter without solutions into one whose checks record their answers."""
    graded.assignment_id(code)
    notebook = copy.deepcopy(handout)
    notebook["metadata"]["humops"]["assignment"] = code
    calls = r"^((?:mine = steps_for|exercises = exercises_for)\([^)]*)\)"
    opening = r"^## Exercises\n\n(?!#).*?(?=\n\n|\Z)"
    for cell in notebook["cells"]:
        source = re.sub(calls, rf'\1, assignment="{code}")', cell["source"], flags=re.M)
        cell["source"] = re.sub(opening, _EXERCISES, source, flags=re.M | re.DOTALL)
    title, _, rest = notebook["cells"][0]["source"].partition("\n")
    notebook["cells"][0]["source"] = f"{title}\n\n{_HOW.format(code=code)}\n{rest}"
    return notebook
