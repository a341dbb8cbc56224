"""``humops handout`` and ``humops key``: the commands for a teacher."""

import re
from pathlib import Path

import click

from humops_lite.cli import chapters
from humops_lite.cli.text import plain_errors, say
from humops_lite.core.models import MODELS
from humops_lite.core.progress import progress
from humops_lite.tables import writing
from humops_lite.tables.errors import listing

_HEADER = (
    "student",
    "chapter",
    "exercise",
    "name",
    "answer",
    "tolerance",
    "unit",
    "figures",
)


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
def handout(folder: Path) -> None:
    """Write the chapters to FOLDER without their solutions.

    Hints stay, and answer cells are blank. A file that is there already is kept.
    """
    sources = chapters.find().values()
    copies = {path.name: chapters.fresh_copy(path, solutions=False) for path in sources}
    chapters.copy_to(folder.expanduser(), copies)


@click.command()
@click.argument("roster", type=click.Path(path_type=Path))
@click.option(
    "--chapter",
    "numbers",
    type=int,
    multiple=True,
    help="Only this chapter. Repeat as needed.",
)
@click.option("--column", help="The column of ROSTER that students type in.")
@click.option("--encoding", help="The code page of ROSTER, such as cp1250.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Write to OUT (.csv or .xlsx), and not to the terminal.",
)
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
def key(
    roster: Path,
    numbers: tuple[int, ...],
    column: str | None,
    encoding: str | None,
    output: Path | None,
    force: bool,
) -> None:
    """Write each student's answers to the numeric exercises.

    ROSTER has one name or number on each line, or is a table with a column of them.
    Own figures deter copying. They are not secure: any student can run this command.
    """
    from humops_lite.cli.roster import read_roster  # here, since it loads pandas

    with plain_errors():
        if output:
            writing.check_suffix(output)
            writing.check_target(output, overwrite=force, source=roster)
        students, notes = read_roster(roster, column=column, encoding=encoding)
        for note in notes:
            say(note, lead="Note: ", err=True)
        rows = [_HEADER, *_answers(students, sorted(set(numbers)))]
        if output is None:
            click.echo(writing.csv_text(rows), nl=False)
            return
        writing.write(output, {"key": rows}, overwrite=force)
    click.echo(
        f"Wrote {len(rows) - 1:,} answers for {len(students):,} students to {output}."
    )


def _answers(students: list[str], numbers: list[int]) -> list[tuple[object, ...]]:
    from humops_lite.teaching.exercise import exercises_for

    names = ("start_here", *MODELS)
    paths = {n: path for n, path in chapters.find().items() if path.stem[3:] in names}
    if unknown := set(numbers) - set(paths):
        message = f"{min(unknown)} is not one of {listing(list(paths))}."
        raise click.BadParameter(message, param_hint="--chapter")
    asked = []
    for chapter in numbers or paths:
        exercises = vars(exercises_for(paths[chapter].stem[3:]))
        text = paths[chapter].read_text(encoding="utf-8")
        pattern = (
            r"### Exercise (\d+)(?:(?!### Exercise).)*?exercises\.(\w+)\.check\(None"
        )
        for number, name in re.findall(pattern, text, flags=re.DOTALL):
            asked.append((chapter, int(number), name, exercises[name]))
    rows: list[tuple[object, ...]] = []
    solved: dict[tuple[int, str, str], float] = {}  # students can draw the same figures
    for student in progress(students, label="students"):
        for chapter, number, name, exercise in asked:
            own = exercise.for_student(student)
            figures = "; ".join(f"{k}={value:g}" for k, value in own.figures.items())
            if (chapter, name, figures) not in solved:
                solved[chapter, name, figures] = float(
                    f"{own.solve(**own.figures):.8g}"
                )
            answer = solved[chapter, name, figures], own.tolerance, own.unit
            rows.append((student, chapter, number, name, *answer, figures))
    return rows
