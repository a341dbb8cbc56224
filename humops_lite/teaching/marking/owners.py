"""Find whose a file is: by its name if that tells, or else by what was typed in it."""

import functools
import re
from collections.abc import Iterable, Sequence

from humops_lite.core.models import MODELS
from humops_lite.tables.columns import key
from humops_lite.teaching import graded
from humops_lite.teaching.marking.roster import Student
from humops_lite.teaching.marking.submissions import Submission

person_id = functools.cache(graded.person_id)  # each alias is compared many times

# garciaana_LATE_701_5512_file.ipynb, and Ana García_83_assignsubmission_file/file.ipynb
_CANVAS = re.compile(r"(?:^|/)([^/_\d]+)_(?:late_)?(\d+)_\d+_[^/]*$", re.IGNORECASE)
_MOODLE = re.compile(r"(?:^|/)([^/]+?)_(\d+)_assignsubmission_")
# The number of a chapter, as in 01_airlift, or of a copy, as in (2) or -2.
_NOT_A_STUDENT = re.compile(
    rf"\d\d_({'|'.join(MODELS)}|start_here)|\(\d+\)|-\d(?=\.ipynb)|\.ipynb"
)


def owner(file: Submission, students: Sequence[Student]) -> Student | None:
    """Give the student who handed a file in, or None if that cannot be told."""
    if found := _MOODLE.search(file.path):
        by_number = _with("identifier", f"Participant {found[2]}", students)
        return _only(by_number) or _only(named(found[1], students))
    if found := _CANVAS.search(file.path):
        run_together = [s for s in students if key(found[1]) in _spellings(s)]
        if student := _only(_with("id", found[2], students)) or _only(run_together):
            return student
    typed = (named(record.get("student"), students) for record in file.records[::-1])
    return _only(_in_path(file.path, students)) or next(
        filter(None, map(_only, typed)), None
    )


def named(typed: object, students: Sequence[Student]) -> list[Student]:
    """List whom a name or number can mean. A middle name may be missing or added."""
    if not isinstance(typed, str) or not key(typed):
        return []
    who = person_id(typed)
    exact = [s for s in students if who in map(person_id, s.aliases)]
    words = set(who.split())

    def alike(alias: str) -> bool:
        other = set(person_id(alias).split())
        return len(words & other) >= 2 and (words <= other or other <= words)

    return exact or [s for s in students if any(map(alike, s.aliases))]


def _in_path(path: str, students: Sequence[Student]) -> list[Student]:
    """List the students whose whole name or number stands in a path."""
    path = _NOT_A_STUDENT.sub(" ", path)
    words = {person_id(word) for word in re.split(r"[\s/,._\-]+", path) if key(word)}
    sizes = {
        student: max(
            (
                len(w)
                for a in student.aliases
                if (w := set(person_id(a).split())) <= words
            ),
            default=0,
        )
        for student in students
    }
    return [s for s in students if 0 < sizes[s] == max(sizes.values())]


def _spellings(student: Student) -> set[str]:
    """Give a name as Canvas runs it together: family name first, whichever that is."""
    return {
        key("".join(words[turn:] + words[:turn]))
        for words in map(str.split, student.aliases)
        for turn in range(len(words))
    }


def _with(title: str, value: str, students: Iterable[Student]) -> list[Student]:
    return [student for student in students if student.row.get(title) == value]


def _only(students: Sequence[Student]) -> Student | None:
    return students[0] if len(students) == 1 else None
