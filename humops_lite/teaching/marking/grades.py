"""Compare each student's records with what is right for that student."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from humops_lite.core.progress import progress
from humops_lite.tables.columns import key
from humops_lite.teaching import graded
from humops_lite.teaching.exercise import Exercise, as_number
from humops_lite.teaching.marking import owners
from humops_lite.teaching.marking.assignment import Assignment, Question
from humops_lite.teaching.marking.roster import Student
from humops_lite.teaching.marking.submissions import Submission, printable

_Record = dict[str, Any]


@dataclass(frozen=True)
class Mark:
    """The point for one question, a comment, and the kind of mistake, to be counted."""

    point: int
    comment: str
    mistake: str = ""
    asked: str = ""  # the question, with this student's figures


@dataclass
class Grade:
    """One student's result. With no sound notebook, there are no `marks`."""

    student: Student
    marks: dict[str, Mark] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    memo: str = ""

    @property
    def score(self) -> int:
        """The sum of the points."""
        return sum(mark.point for mark in self.marks.values())


def grade_class(
    assignment: Assignment, students: Sequence[Student], files: Sequence[Submission]
) -> tuple[list[Grade], list[Submission]]:
    """Give each student's grade, and the files that belong to none of them."""
    handed_in = defaultdict(list)
    for file in files:
        handed_in[owners.owner(file, students)].append(file)
    grades = [
        _grade(assignment, student, handed_in[student], students)
        for student in progress(students, label="students")
    ]
    writers = defaultdict(list)
    for grade in filter(lambda grade: len(grade.memo) > 100, grades):
        writers[key(grade.memo)].append(grade)
    for alike in writers.values():
        for grade in alike:
            if others := [other.student.name for other in alike if other is not grade]:
                grade.flags.append(f"duplicate memo: {' and '.join(others[:3])}")
    return grades, handed_in[None]


def table(assignment: Assignment, grades: Sequence[Grade]) -> list[Sequence[object]]:
    """Lay the grades out with a header, a row a student and a column a question."""
    questions = assignment.questions
    titles = [f"{q.label} {q.name}".replace(" ", "_") for q in questions]
    rows: list[Sequence[object]] = [["student", "score", "out_of", "flags", *titles]]
    for grade in grades:
        points = [grade.marks[q.name].point if grade.marks else None for q in questions]
        flags = "; ".join(grade.flags)
        rows.append([grade.student.name, grade.score, len(questions), flags, *points])
    return rows


def _grade(
    assignment: Assignment,
    student: Student,
    files: Sequence[Submission],
    students: Sequence[Student],
) -> Grade:
    if not files:
        return Grade(student, flags=["missing"])
    sound = [file for file in files if not file.fault]
    damaged = [f"damaged: {file.path} is {file.fault}" for file in files if file.fault]
    if not sound:
        return Grade(student, flags=damaged)
    file = max(sound[::-1], key=lambda f: _answered(_records(assignment, f)))
    records, grade = _records(assignment, file), Grade(student, memo=file.memo)
    grade.flags += [flag for flag in damaged if not flag.endswith("not a notebook")]
    if len(sound) > 1:
        grade.flags.append(f"duplicate: {len(sound)} notebooks, {file.path} was marked")
    if not records:
        grade.flags.append(_why_no_records(assignment, file))
        return grade
    if unrun := [q.label for q in assignment.questions if q.name not in records]:
        grade.flags.append(f"unrun: {', '.join(unrun)}")

    strangers: dict[str, int] = defaultdict(int)  # answers right for others' figures
    for question in assignment.questions:
        record = records.get(question.name)
        if record is None:
            mark = Mark(0, "No check of this was saved. Run its cell, and save.")
        elif question.exercise is None:
            mark = _mark_step(record)
        else:
            mark = _mark_number(assignment, question, question.exercise, record)
            if flag := _stranger(record.get("student"), student, students):
                strangers[flag] += mark.point
                mark = Mark(0, "This was not answered under your name or number.")
        grade.marks[question.name] = mark
    for flag, right in strangers.items():
        grade.flags.append(f"{flag} ({right} right, not counted)" if right else flag)
    if any(mark is _ALTERED for mark in grade.marks.values()):
        grade.flags.append("altered figures")
    return grade


def _records(assignment: Assignment, file: Submission) -> dict[str, _Record]:
    """Give the last record of each question, for this chapter and assignment."""
    return {
        str(record.get("question")): record
        for record in file.records
        if record.get("model") == assignment.model
        and key(record.get("assignment")) == key(assignment.code)
    }


def _answered(records: dict[str, _Record]) -> tuple[int, int]:
    done = [
        r for r in records.values() if r.get("answer") is not None or r.get("passed")
    ]
    return len(done), len(records)


def _why_no_records(assignment: Assignment, file: Submission) -> str:
    if file.records:
        code, model = (
            printable(file.records[0].get(k), 40) for k in ("assignment", "model")
        )
        return f"wrong notebook: {model}, assignment {code}"
    if key(file.assignment) == key(assignment.code):
        return "unrun"
    return f"wrong notebook: not the graded copy for {assignment.code}"


def _stranger(typed: object, student: Student, students: Sequence[Student]) -> str:
    """Give a flag if what a student typed as their name is not theirs."""
    meant = owners.named(typed, students)
    if student in meant:
        return ""
    if meant:
        return f"another student's figures: {meant[0].name}"
    if typed is None:
        return "no name typed"
    return f"typed a name that is not on the roster: {printable(typed, 60)}"


def _mark_step(record: _Record) -> Mark:
    if record.get("passed") is True:
        return Mark(1, "Your function passes.")
    verdict = printable(record.get("verdict"), 400)
    tried = verdict.startswith("Not yet. ")
    return Mark(0, verdict, verdict.removeprefix("Not yet. ") if tried else "")


_ALTERED = Mark(0, "The figures in your notebook are not those that you were given.")


def _mark_number(
    assignment: Assignment, question: Question, exercise: Exercise, record: _Record
) -> Mark:
    """Mark an answer on the figures that belong to the name typed with it."""
    typed = record.get("student")
    if not isinstance(typed, str) or not key(typed):
        return Mark(0, "")
    possible = graded.draws(
        exercise, name=question.name, student=typed, assignment=assignment.code
    )
    figures = next((f for f in possible if f == record.get("figures")), None)
    if figures is None:
        return _ALTERED
    own = replace(exercise, figures=figures)
    try:
        right, given = float(own.solve(**figures)), as_number(record.get("answer"))
    except (
        ValueError,
        RuntimeError,
    ):  # a draw that the notebook would have passed over
        return _ALTERED
    answer = f"The answer is {right:,.6g} {own.unit}."
    if given is None:
        return Mark(0, f"Not answered. {answer}", asked=repr(own))
    if abs(given - right) <= own.tolerance:
        return Mark(1, f"Correct: {given:,.6g} {own.unit}.", asked=repr(own))
    cause = own._cause(given, right)
    comment = f"You gave {given:,.6g}. {answer} {own._fill(cause)}".rstrip()
    return Mark(0, comment, exercise._fill(cause) or "Another mistake.", repr(own))
