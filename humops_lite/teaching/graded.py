"""Graded copies of a chapter, whose checks leave a record in the saved notebook.

A record is an output of the type `MIME`. It is a stored format, as is the way in which
figures are drawn: work that was handed out by one release is marked by the next.
"""

import contextlib
import hashlib
import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from humops_lite.core import checks
from humops_lite.core.lp import SolverError
from humops_lite.teaching.exercise import Exercise, Feedback, as_number, student_id

__all__: list[str] = []

MIME = "application/vnd.humops.record+json"
FORMAT = 1
_MOST_DRAWS = 30
_NO_NAME = "First put your name or number in the cell that opens the exercises."


def assignment_id(code: object) -> str:
    """Check the code of an assignment, and reduce it to what is typed alike."""
    if not isinstance(code, str) or not re.fullmatch(r"[^\W_][\w .-]{0,39}", code):
        allowed = "up to 40 letters, digits, spaces, dots and dashes, such as hw1"
        raise checks.invalid("assignment", code, allowed)
    return student_id(code)


def person_id(student: object) -> str:
    """Do as `student_id` does, and sort the words of a name."""
    whole = student_id(student)
    if not isinstance(student, str) or "@" in student or re.search(r"\d", student):
        return whole
    words = re.split(
        r"[\s,.;_\-\u2010-\u2015]+", unicodedata.normalize("NFKC", student)
    )
    return " ".join(sorted(student_id(w) for w in words if any(map(str.isalnum, w))))


def ranges_of(exercise: Exercise) -> dict[str, tuple[float, float, float]]:
    """Give the least, the greatest and the step of each figure that varies."""
    usual = {
        name: (min(values), max(values), 0.01 if any(v % 1 for v in values) else 1)
        for name, values in exercise.choices.items()
    }
    return usual | dict(exercise.ranges)


def draws(
    exercise: Exercise, *, name: str, student: object, assignment: str
) -> Iterator[dict[str, float]]:
    """Yield the figures that a student may get. A hash picks them, on any machine."""
    who = f"{assignment_id(assignment)}/{person_id(student)}/{name}"
    for attempt in range(_MOST_DRAWS):
        figures = dict(exercise.figures)
        for figure, (low, high, step) in ranges_of(exercise).items():
            digest = hashlib.sha256(f"{who}/{figure}/{attempt}".encode()).hexdigest()
            steps = int(digest, 16) % (round((high - low) / step) + 1)
            figures[figure] = round(low + steps * step, 8)
        yield figures


def own_version(
    exercise: Exercise, *, name: str, student: object, assignment: str
) -> tuple[dict[str, float], float]:
    """Give a student's figures and answer: the first that no wrong method gets too."""
    for figures in draws(exercise, name=name, student=student, assignment=assignment):
        with contextlib.suppress(ValueError, SolverError):
            right = float(exercise.solve(**figures))
            misses = (abs(m(**figures) - right) for m in exercise.mistakes.values())
            if math.isfinite(right) and all(m > 2 * exercise.tolerance for m in misses):
                return figures, right
    raise ValueError(f"The exercise {name} has no sound figures for {student}.")


@dataclass(frozen=True, kw_only=True, repr=False)
class GradedExercise(Exercise):
    """An exercise whose check records the answer, and gives no verdict."""

    model: str
    name: str
    student: str | None
    assignment: str

    @classmethod
    def of(
        cls, exercise: Exercise, model: str, name: str, student: Any, assignment: str
    ) -> "GradedExercise":
        """Give a student's version. With no student, the question is withheld."""
        assignment_id(assignment)
        if student is None:
            exercise = replace(exercise, question=f"**{_NO_NAME}**", hint=_NO_NAME)
        else:
            figures, _ = own_version(
                exercise, name=name, student=student, assignment=assignment
            )
            exercise = replace(exercise, figures=figures)
            student = student if isinstance(student, str) else student_id(student)
        return cls(
            **vars(exercise),
            model=model,
            name=name,
            student=student,
            assignment=assignment,
        )

    def check(self, answer: Any) -> Feedback:
        """Record an answer. The result is true if there was a number to record."""
        given = as_number(answer)
        if self.student is None:
            feedback = Feedback(False, f"This earns no mark. {_NO_NAME}")
        elif given is None:
            feedback = super().check(answer)
        else:
            words = f"Recorded for {self.student}: {given:,.10g} {self.unit}."
            feedback = Feedback(True, f"{words} It is marked when you hand it in.")
        return record(
            feedback,
            assignment=self.assignment,
            model=self.model,
            question=self.name,
            student=self.student,
            figures=dict(self.figures),
            answer=given,
        )


def record(feedback: Feedback, **facts: Any) -> Feedback:
    """Show feedback at once, with some facts that are saved with the notebook."""
    from IPython import get_ipython
    from IPython.display import display

    if get_ipython():
        shown = {"text/plain": feedback.message, "text/html": feedback._repr_html_()}
        display(shown | {MIME: {"format": FORMAT, **facts}}, raw=True)
    return _Shown(feedback.correct, feedback.message)


class _Shown(Feedback):
    def _ipython_display_(self) -> None:
        """Show nothing a second time, as the last line of a cell."""
