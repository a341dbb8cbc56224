"""Read a class list."""

from pathlib import Path

from humops_lite.tables import cells, sheets
from humops_lite.tables.columns import Column, key, suggestion
from humops_lite.tables.errors import TableError, listing, ranges
from humops_lite.tables.grid import find_header
from humops_lite.tables.table import Table
from humops_lite.teaching.exercise import student_id

_TITLES = (
    *("student name", "full name", "student id", "student number"),
    *("students", "student", "names", "name", "id", "number"),
)
_MADE_UP = {"pointspossible", "studenttest", "teststudent"}  # in Canvas's gradebook


def read_roster(
    path: Path, *, column: str | None, encoding: str | None
) -> tuple[list[str], list[str]]:
    """Give the students, and notes on how the file was understood."""
    filled = [sheet for sheet in sheets.read(path, encoding=encoding) if sheet.rows]
    if not filled:
        raise TableError(f"{path} is empty.")
    sheet, notes = filled[0], list(filled[0].notes)
    if len(filled) > 1:
        notes.append(f"Only the sheet {sheet.name} was read.")
    titles = [column] if column else _TITLES
    known, top = find_header(sheet, [Column(title, "") for title in titles])
    header = [cells.text(cell) for cell in sheet.rows.get(top or 0, []) if cell]
    if known == 1:
        title = next(t for t in titles if find_header(sheet, [Column(t, "")])[0])
        table = Table(
            sheet, [Column(title, "a student", kind="text", default=None)], {}, notes
        )
        students = dict(zip(table.rows, table[title], strict=True))
        table.check()
    elif column or any(sum(c is not None for c in r) > 1 for r in sheet.rows.values()):
        hint = suggestion(column, header) if column else ""
        raise TableError(
            f"Say with --column which of {listing(header)} students type in.{hint}"
        )
    else:
        students = {
            n: cells.text(next(filter(None, r), 0)) for n, r in sheet.rows.items()
        }
    made_up = [n for n in students if _MADE_UP & set(map(key, sheet.rows[n]))]
    if skipped := {*made_up, *(n for n, student in students.items() if not student)}:
        notes.append(f"No student is in row {ranges(skipped)}, which was skipped.")
        students = {n: student for n, student in students.items() if n not in skipped}
    if not students:
        raise TableError(f"{path} names no student.")
    if turned := [student for student in students.values() if "," in student]:
        notes.append(
            f"Students must type their names in this order, as in {turned[0]!r}, or "
            "they will get other figures."
        )
    first: dict[str, int] = {}
    for row, student in students.items():
        if first.setdefault(student_id(student), row) != row:
            notes.append(
                f"Rows {first[student_id(student)]} and {row} get the same figures."
            )
    return list(students.values()), notes
