"""Read a class list: plain, or as Canvas or Moodle exports it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from humops_lite.tables import cells, sheets
from humops_lite.tables.columns import Column, key, suggestion
from humops_lite.tables.errors import TableError, listing, ranges
from humops_lite.tables.grid import find_header
from humops_lite.teaching.exercise import student_id
from humops_lite.teaching.graded import person_id

_NAMES = ("student name", "full name", "students", "student", "names", "name")
_NUMBERS = ("student id", "student number", "id", "number")
_PARTS = ("first name", "given name", "last name", "surname", "family name")
_LOGINS = ("id number", "sis user id", "sis login id", "username", "login")
_OTHERS = (*_LOGINS, "email address", "email", "identifier")
_MADE_UP = {"pointspossible", "studenttest", "teststudent"}  # in Canvas's gradebook


@dataclass(frozen=True, eq=False)
class Student:
    """One row of a class list."""

    name: str  # or a number, where the list has no names
    aliases: tuple[str, ...]  # all that identifies them: names, numbers, an address
    row: dict[str, str]  # by the `key` of each title


@dataclass(frozen=True)
class Roster:
    """A class list, and notes on how its file was understood."""

    students: list[Student]
    header: list[str]
    points: dict[str, str]  # the row "Points Possible" of a Canvas gradebook
    notes: list[str]


def read_roster(
    path: Path, *, column: str | None, encoding: str | None, graded: bool
) -> Roster:
    """Read the students. Each goes by `column`, or else by name.

    Unless the work is `graded`, a student must type exactly that, so a list that offers
    both a name and a number needs `column`.
    """
    filled = [sheet for sheet in sheets.read(path, encoding=encoding) if sheet.rows]
    if not filled:
        raise TableError(f"{path} is empty.")
    sheet, notes = filled[0], list(filled[0].notes)
    if len(filled) > 1:
        notes.append(f"Only the sheet {sheet.name} was read.")
    header, rows = _table(sheet, column, graded)
    titles = _naming_columns(header, column, graded)

    students, points = {}, {}
    for number, row in rows.items():
        words = set(map(key, row.values()))
        name = " ".join(filter(None, (row.get(title) for title in titles)))
        if "pointspossible" in words:
            points = row
        if key(name) and not words & _MADE_UP:
            full = " ".join(row.get(key(title), "") for title in _PARTS)
            others = (row.get(key(t), "") for t in (*_NAMES, *_NUMBERS, *_OTHERS))
            students[number] = Student(
                name, tuple(filter(key, [name, full, *others])), row
            )
    if not students:
        raise TableError(f"{path} names no student.")
    if skipped := set(rows) - set(students):
        notes.append(f"No student is in row {ranges(skipped)}, which was skipped.")
    if not graded and (turned := [s.name for s in students.values() if "," in s.name]):
        notes.append(
            f"Students must type their names in this order, as in {turned[0]!r}, or "
            "they will get other figures."
        )
    notes += _namesakes(students, person_id if graded else student_id)
    return Roster(list(students.values()), header, points, notes)


def _table(
    sheet: sheets.Sheet, column: str | None, graded: bool
) -> tuple[list[str], dict[int, dict[str, str]]]:
    """Give the header, and each row under it by the keys of the titles."""
    titles = [column] if column else (*_NAMES, *_NUMBERS, *_PARTS, *_OTHERS)
    known, top = find_header(sheet, [Column(title, "") for title in titles])
    texts = {
        number: ["" if cell is None else cells.text(cell) for cell in row]
        for number, row in sheet.rows.items()
    }
    header = texts.get(top or 0, [])
    if known:
        texts = {number: row for number, row in texts.items() if number > (top or 0)}
    elif column or (not graded and any(sum(map(bool, r)) > 1 for r in texts.values())):
        return header, {}
    if known and sum(map(bool, header)) > 1:
        keys = list(map(key, header))
        return header, {n: dict(zip(keys, r, strict=False)) for n, r in texts.items()}
    # A plain list, in which "García, Ana" may have been read as two cells.
    title = next(filter(None, header)) if known else "student"
    return [title], {n: _one_student(row, key(title)) for n, row in texts.items()}


def _one_student(row: list[str], title: str) -> dict[str, str]:
    words = [cell for cell in row if cell and not cell.isdecimal()]
    numbers = [cell for cell in row if cell.isdecimal()]
    return {"login": "".join(numbers[:1]), title: ", ".join(words or numbers[:1])}


def _naming_columns(header: list[str], column: str | None, graded: bool) -> list[str]:
    def among(*titles: str) -> list[str]:
        return [key(title) for title in titles if key(title) in map(key, header)]

    if column:
        found = among(column)
    elif len(among(*_NAMES, *_NUMBERS)) == 1 and not (graded and among(*_PARTS)):
        found = among(*_NAMES, *_NUMBERS)
    elif graded:
        found = among(*_NAMES)[:1] or among(*_PARTS) or among(*_NUMBERS, *_OTHERS)[:1]
    else:
        found = []
    if not found:
        hint = suggestion(column, header) if column else ""
        raise TableError(
            f"Say with --column which of {listing(list(filter(None, header)))} "
            f"students type in.{hint}"
        )
    return found


def _namesakes(students: dict[int, Student], reduce: Callable[[str], str]) -> list[str]:
    first: dict[str, int] = {}
    return [
        f"Rows {first[reduce(student.name)]} and {row} get the same figures."
        for row, student in students.items()
        if first.setdefault(reduce(student.name), row) != row
    ]
