"""``humops handout``, ``key`` and ``mark``: the commands for a teacher."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from humops_lite.cli import chapters
from humops_lite.cli.text import plain_errors, say
from humops_lite.core.models import MODELS
from humops_lite.core.progress import progress
from humops_lite.tables import writing
from humops_lite.tables.errors import listing

if TYPE_CHECKING:
    from humops_lite.teaching.marking.assignment import Assignment

_PATH = click.Path(path_type=Path)
_KEY = "student chapter exercise name answer tolerance unit figures"

_chapters = click.option(
    "--chapter",
    "numbers",
    type=int,
    multiple=True,
    help="Only this chapter. Repeat as needed.",
)
_assignment = click.option(
    "--assignment", "code", metavar="CODE", help="The graded copy's code, such as hw1."
)
_column = click.option("--column", help="The roster's column that students go by.")
_encoding = click.option("--encoding", help="The roster's code page, such as cp1250.")


@click.command()
@click.argument("folder", type=_PATH)
@_chapters
@_assignment
def handout(folder: Path, numbers: tuple[int, ...], code: str | None) -> None:
    """Write the chapters to FOLDER without their solutions.

    Hints stay, and answer cells are blank. A file that is there already is kept.
    With --assignment the copies are graded ones, for `humops mark`.
    """
    folder = folder.expanduser()
    sources = _chosen(numbers, taught=code is not None).values()
    copies = {path.name: chapters.fresh_copy(path, solutions=False) for path in sources}
    if code is not None:
        from humops_lite.teaching.marking.assignment import graded_copy

        with plain_errors():
            copies = {name: graded_copy(copy, code) for name, copy in copies.items()}
        for path in filter(Path.exists, (folder / name for name in copies)):
            there = chapters.read(path)
            if not there or there["metadata"]["humops"].get("assignment") != code:
                raise click.ClickException(
                    f"{path} exists, and is not the graded copy for {code}. Choose "
                    "another folder."
                )
    chapters.copy_to(folder, copies)


@click.command()
@click.argument("roster", type=_PATH)
@_chapters
@_assignment
@_column
@_encoding
@click.option(
    "-o",
    "--output",
    type=_PATH,
    metavar="OUT",
    help="Write to OUT (.csv or .xlsx), and not to the terminal.",
)
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
def key(
    roster: Path,
    numbers: tuple[int, ...],
    code: str | None,
    column: str | None,
    encoding: str | None,
    output: Path | None,
    force: bool,
) -> None:
    """Write each student's answers to the numeric exercises.

    ROSTER has one name or number on each line, or is a table with a column of them.
    Own figures deter copying. They are not secure: any student can run this command.
    """
    from humops_lite.teaching.marking.roster import read_roster  # it loads pandas

    with plain_errors():
        if output:
            writing.check_suffix(output)
            writing.check_target(output, overwrite=force, source=roster)
        listed = read_roster(
            roster, column=column, encoding=encoding, graded=code is not None
        )
        for note in listed.notes:
            say(note, lead="Note: ", err=True)
        students = [student.name for student in listed.students]
        rows = _answers(students, numbers, code)
        if output is None:
            click.echo(writing.csv_text(rows), nl=False)
            return
        writing.write(output, {"key": rows}, overwrite=force)
    click.echo(
        f"Wrote {len(rows) - 1:,} answers for {len(students):,} students to {output}."
    )


@click.command()
@click.argument("folder", type=_PATH)
@click.option("--roster", type=_PATH, required=True, help="The class list.")
@click.option("--chapter", type=int, required=True, help="The chapter that was set.")
@click.option("--assignment", "code", metavar="CODE", required=True, help="Its code.")
@_column
@_encoding
@click.option(
    "-o",
    "--output",
    type=_PATH,
    default="grades.csv",
    metavar="OUT",
    help="The table of grades (.csv or .xlsx). By default grades.csv.",
)
@click.option(
    "--upload",
    type=_PATH,
    metavar="FILE",
    help="Also write a CSV file for Canvas or Moodle, whichever gave the roster.",
)
@click.option("--force", is_flag=True, help="Replace the files if they exist.")
def mark(
    folder: Path,
    roster: Path,
    chapter: int,
    code: str,
    column: str | None,
    encoding: str | None,
    output: Path,
    upload: Path | None,
    force: bool,
) -> None:
    """Mark the graded notebooks in FOLDER, or in a zip file from Canvas or Moodle.

    No student's code is run. Feedback, the memos and the common mistakes go to a folder
    beside OUT, such as grades_feedback.
    """
    from humops_lite.teaching.graded import assignment_id
    from humops_lite.teaching.marking import grades, pages, submissions, uploads
    from humops_lite.teaching.marking.roster import read_roster

    assignment = _asked(_chosen((chapter,), taught=True)[chapter], code)
    with plain_errors():
        assignment_id(code)
        writing.check_suffix(output)
        feedback = output.with_name(f"{output.stem}_feedback")
        for target in filter(None, (output, upload)):
            writing.check_target(target, overwrite=force, source=roster)
        if upload and upload.resolve() == output.resolve():
            raise ValueError("Give --upload and -o different names.")
        if feedback.exists() and not (force and feedback.is_dir()):
            raise FileExistsError(f"{feedback} exists. Change -o, or add --force.")
        listed = read_roster(roster, column=column, encoding=encoding, graded=True)
        system, layout = uploads.layout_for(listed) if upload else ("", None)
        files = submissions.read_submissions(folder.expanduser())

        graded, strays = grades.grade_class(assignment, listed.students, files)
        notes = listed.notes + [
            f"{file.path} belongs to nobody on the roster, and was not marked"
            + (f": it is {file.fault}." if file.fault else ".")
            for file in strays
            if file.fault != "not a notebook"
        ]
        rows = grades.table(assignment, graded)
        writing.write(output, {"grades": rows}, overwrite=force)
        (feedback / "students").mkdir(parents=True, exist_ok=True)
        for name, page in pages.pages(assignment, graded, notes).items():
            writing.write_text(feedback / name, page, overwrite=force)
        if upload and layout:
            rows = layout(assignment, listed, graded)
            writing.write_csv(upload, rows, overwrite=force)

    for note in notes:
        say(note, lead="Note: ", err=True)
    for grade in filter(lambda grade: grade.flags, graded):
        say(f"{grade.student.name}: {'; '.join(grade.flags)}", lead="Flag: ")
    scores = [grade.score for grade in graded if grade.marks]
    mean = f"{sum(scores) / len(scores):.1f}" if scores else "0"
    say(
        f"Marked {len(scores)} of {len(graded)} students. Their mean is {mean} out of "
        f"{len(assignment.questions)}. The grades are in {output}, and the mistakes, "
        f"memos and feedback in {feedback}."
        + (f" Give {upload} to {system}." if upload else "")
    )


def _chosen(numbers: tuple[int, ...], *, taught: bool) -> dict[int, Path]:
    """Give the chapters asked for, or all; if `taught`, among those with exercises."""
    paths = {
        number: path
        for number, path in chapters.find().items()
        if not taught or path.stem[3:] in ("start_here", *MODELS)
    }
    if unknown := set(numbers) - set(paths):
        message = f"{min(unknown)} is not one of {listing(list(paths))}."
        raise click.BadParameter(message, param_hint="--chapter")
    return {number: paths[number] for number in sorted(numbers or paths)}


def _asked(path: Path, code: str) -> "Assignment":
    from humops_lite.teaching.marking.assignment import asked_in

    return asked_in(chapters.fresh_copy(path), path.stem[3:], code)


def _answers(
    students: list[str], numbers: tuple[int, ...], code: str | None
) -> list[list[object]]:
    from humops_lite.teaching.graded import own_version

    asked = [
        (chapter, int(question.label.split()[1]), question.name, question.exercise)
        for chapter, path in _chosen(numbers, taught=True).items()
        for question in _asked(path, code or "").questions
        if question.exercise
    ]
    rows: list[list[object]] = [[*_KEY.split()]]
    solved: dict[tuple[int, str, str], float] = {}  # students can draw the same figures
    for student in progress(students, label="students"):
        for chapter, number, name, exercise in asked:
            if code is None:
                own = exercise.for_student(student)
            else:
                figures, right = own_version(
                    exercise, name=name, student=student, assignment=code
                )
                own = replace(exercise, figures=figures)
            text = "; ".join(f"{k}={value:.10g}" for k, value in own.figures.items())
            if (chapter, name, text) not in solved:
                right = own.solve(**own.figures) if code is None else right
                solved[chapter, name, text] = float(f"{right:.8g}")
            answer = solved[chapter, name, text], own.tolerance, own.unit
            rows.append([student, chapter, number, name, *answer, text])
    return rows
