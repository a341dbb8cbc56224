"""Exercises that check the reader's number against one that they compute."""

import contextlib
import hashlib
import importlib
import math
import numbers
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from string import Template
from textwrap import dedent
from types import ModuleType, SimpleNamespace
from typing import Any

from humops_lite.core import checks
from humops_lite.core.display import escape
from humops_lite.core.models import MODELS, part_of


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. It is true if the answer is right."""

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour = "#009E73" if self.correct else "#E69F00"
        look = f"border-left:4px solid {colour};padding:0.3em 0.7em"
        first, _, details = self.message.partition("\n")
        below = f'<pre style="white-space:pre-wrap">{escape(details)}</pre>'
        return f'<div style="{look}">{escape(first)}{below if details else ""}</div>'


def reveal(*lines: object) -> None:
    """Show the result of a worked solution, folded, so that Run All spoils nothing."""
    from IPython.display import HTML, display

    text = escape("\n".join(map(str, lines)))
    display(HTML(f"<details><summary>Result</summary><pre>{text}</pre></details>"))


class _Text(Template):
    delimiter = "@"  # dollar signs and braces belong to the mathematics


@dataclass(frozen=True, kw_only=True, repr=False)
class Exercise:
    """A question with a number for an answer. It shows its question in a notebook.

    Attributes
    ----------
    question, hint
        Markdown, in which ``@name`` stands for one of the `figures`.
    figures
        The numbers in the question. The text and the answer both come from them.
    choices
        For some of the figures, the values that a student's own version draws from.
        Every combination must make a sound question.
    ranges
        The least, the greatest and the step of figures in a graded copy. By default
        those span the `choices`, in whole numbers or else in hundredths.
    solve
        Computes the right answer from the `figures`, given by keyword.
    mistakes
        What to tell a reader who used a wrong method, and that method, which is called
        like `solve`. None may give the right answer, for any of the `choices`.
    unit
        Of the answer.
    tolerance
        How far off an answer may be, in that unit.
    """

    question: str
    hint: str
    figures: Mapping[str, float] = field(default_factory=dict)
    choices: Mapping[str, Sequence[float]] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float, float]] = field(default_factory=dict)
    solve: Callable[..., float]
    mistakes: Mapping[str, Callable[..., float]] = field(default_factory=dict)
    unit: str
    tolerance: float

    def for_student(self, student: str | int | None) -> "Exercise":
        """Give the version for a name or number; None leaves the figures as they are.

        A hash picks the figures, so they are the same on every machine and Python.
        """
        if student is None:
            return self
        who, own = student_id(student), {}
        for name, values in self.choices.items():
            digest = hashlib.sha256(f"{who}/{name}/{self.figures[name]:g}".encode())
            own[name] = values[int(digest.hexdigest(), 16) % len(values)]
        return replace(self, figures={**self.figures, **own})

    def check(self, answer: Any) -> Feedback:
        """Say whether an answer is right and, if not, which way it is off and why."""
        if answer is None or answer is ...:
            return Feedback(False, "Not answered yet: put your number in the cell.")
        if (given := as_number(answer)) is None:
            return Feedback(False, f"Give one finite number ({self.unit}).")
        right = float(self.solve(**self.figures))
        if abs(given - right) <= self.tolerance:
            return Feedback(True, f"Correct: {right:,.6g} {self.unit}.")
        message = f"{given:,.6g} is too {'high' if given > right else 'low'}."
        cause = self._cause(given, right)
        return Feedback(False, f"{message} {self._fill(cause)}".rstrip())

    def _cause(self, given: float, right: float) -> str:
        """Name the wrong method or unit that gives a wrong answer, if one does."""
        misses = {
            cause: abs(given - method(**self.figures))
            for cause, method in self.mistakes.items()
        }
        if likely := [cause for cause in misses if misses[cause] <= self.tolerance]:
            return min(likely, key=misses.__getitem__)
        for factor in (1e-3, 1e-2, 1e2, 1e3):
            if given and abs(given * factor - right) <= self.tolerance < abs(right):
                return f"Check the unit: {self.unit}."
        return ""

    def __repr__(self) -> str:
        return self._fill(self.question)

    def _repr_markdown_(self) -> str:
        within = f", to within {self.tolerance:,g}" if self.tolerance else ""
        return (
            f"{self._fill(self.question)}\n\n*Answer in {self.unit}{within}.*\n\n"
            f"<details><summary>Hint</summary>\n\n{self._fill(self.hint)}\n\n</details>"
        )

    def _fill(self, text: str) -> str:
        written = {name: f"{value:,.10g}" for name, value in self.figures.items()}
        return _Text(dedent(text).strip()).substitute(written)


def as_number(answer: Any) -> float | None:
    """Give an answer as a float, or None unless it is one finite number."""
    if getattr(answer, "size", None) == 1 and hasattr(answer, "item"):
        answer = answer.item()
    with contextlib.suppress(OverflowError):
        if isinstance(answer, numbers.Real) and math.isfinite(answer):
            return float(answer)
    return None


def exercises_for(
    model: str, *, student: str | int | None = None, assignment: str | None = None
) -> SimpleNamespace:
    """Give a chapter's exercises, with a student's own figures if one is named.

    Parameters
    ----------
    model
        One of ``MODELS``, or ``"start_here"``.
    student
        A name or number. Case, accents, spacing and leading zeros do not matter.
    assignment
        The code of a graded copy. The figures then depend on it too, the order of a
        name's words does not matter, and each check records its answer for marking.

    Examples
    --------
    >>> exercises_for("airlift").earmark.figures
    {'gift': 5000}
    """
    from humops_lite.teaching.graded import GradedExercise  # which imports this module

    own = SimpleNamespace()
    for name, exercise in vars(chapter_part(model, "exercises")).items():
        if isinstance(exercise, Exercise) and assignment is None:
            setattr(own, name, exercise.for_student(student))
        elif isinstance(exercise, Exercise) and assignment is not None:
            graded = GradedExercise.of(exercise, model, name, student, assignment)
            setattr(own, name, graded)
    return own


def chapter_part(model: str, part: str) -> ModuleType:
    """Import the ``exercises`` or ``steps`` of a model, or of the opening chapter."""
    if checks.option("model", model, ("start_here", *MODELS)) == "start_here":
        return importlib.import_module(f"humops_lite.teaching.primer.{part}")
    return part_of(model, part)


def student_id(student: object) -> str:
    """Reduce a name or number to what two people would type alike."""
    if isinstance(student, numbers.Real) and student % 1 == 0:
        student = str(math.floor(student))
    plain = unicodedata.normalize("NFKD", student) if isinstance(student, str) else ""
    letters = "".join(filter(str.isalnum, plain.casefold()))
    if not letters:
        raise checks.invalid("student", student, "a name or a whole number")
    return letters.lstrip("0") or "0"
