"""Lay grades out as the system that exported the roster imports them."""

import re
from collections.abc import Callable, Sequence

from humops_lite.tables import cells
from humops_lite.tables.columns import key
from humops_lite.teaching.marking.assignment import Assignment
from humops_lite.teaching.marking.grades import Grade
from humops_lite.teaching.marking.roster import Roster

_Rows = list[Sequence[object]]
_Layout = Callable[[Assignment, Roster, Sequence[Grade]], _Rows]
_CANVAS = ("Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Section")


def layout_for(roster: Roster) -> tuple[str, _Layout]:
    """Say where the grades are to be imported, and give what lays them out for it."""
    titles = set(map(key, roster.header))
    if {"student", "id", "section"} <= titles:
        return "Canvas, under Grades, Import", _canvas
    if {"identifier", "grade"} <= titles:
        return "Moodle, under Upload grading worksheet", _moodle_worksheet
    if "emailaddress" in titles:
        return "Moodle, under Grades, Import, CSV file", _moodle_gradebook
    raise ValueError(
        "--upload needs the roster as it was exported: Canvas's gradebook, or Moodle's "
        "grading worksheet or list of participants, in English."
    )


def _canvas(assignment: Assignment, roster: Roster, grades: Sequence[Grade]) -> _Rows:
    """Fill the column named as the assignment, such as "hw1 (41)", or add one."""
    titles = [title for title in _CANVAS if key(title) in map(key, roster.header)]
    same = (
        title
        for title in roster.header
        if key(re.sub(r"\(\d+\)$", "", title)) == key(assignment.code)
    )
    column = next(same, assignment.code)
    most = _number(roster.points.get(key(column))) or len(assignment.questions)
    return [
        [*titles, column],
        ["    Points Possible", *[""] * (len(titles) - 1), most],
        *(
            [*(g.student.row.get(key(t)) for t in titles), _scaled(g, most)]
            for g in grades
        ),
    ]


def _moodle_worksheet(
    assignment: Assignment, _: Roster, grades: Sequence[Grade]
) -> _Rows:
    modified = "Last modified (grade)"  # so that Moodle keeps a grade changed since
    rows: _Rows = [["Identifier", "Full name", "Grade", "Maximum Grade", modified]]
    for grade in grades:
        row = grade.student.row
        most = _number(row.get("maximumgrade")) or len(assignment.questions)
        when = row.get(key(modified), "").strip("-")
        name = row.get("fullname")
        rows.append([row["identifier"], name, _scaled(grade, most), most, when])
    return rows


def _moodle_gradebook(
    assignment: Assignment, _: Roster, grades: Sequence[Grade]
) -> _Rows:
    most = len(assignment.questions)
    rows = ([g.student.row.get("emailaddress"), _scaled(g, most)] for g in grades)
    return [["Email address", assignment.code], *rows]


def _scaled(grade: Grade, most: float) -> str:
    """Give a score out of `most`. Unmarked work is left blank, for the teacher."""
    return f"{round(most * grade.score / len(grade.marks), 2):g}" if grade.marks else ""


def _number(text: str | None) -> float:
    plain = (text or "").replace(",", ".")
    return float(plain) if cells.is_number(plain) else 0
