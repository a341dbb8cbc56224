import csv
import io

import nbformat
import pytest
from click.testing import CliRunner

from humops_lite import MODELS
from humops_lite.cli import chapters, main
from humops_lite.teaching.exercise import exercises_for
from tests.notebooks import chapter_of, exercises_in


def humops(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def key(tmp_path):
    def key(roster, *options):
        (tmp_path / "class.csv").write_text(roster, encoding="utf-8")
        result = humops("key", tmp_path / "class.csv", *options)
        return list(csv.DictReader(io.StringIO(result.stdout))), result.stderr

    return key


def test_handout_keeps_everything_but_the_solutions(tmp_path):
    humops("handout", tmp_path)
    for source in chapters.find().values():
        book, copy = (nbformat.read(p, 4) for p in (source, tmp_path / source.name))
        nbformat.validate(copy)
        text = "\n".join(cell.source for cell in copy.cells)
        assert "Solution" not in text and "reveal(" not in text
        assert text.count("<details>") == text.count("</details>")
        whole = "\n".join(cell.source for cell in book.cells)
        for kept in ("<summary>Hint", ".check(None)", "\n## "):
            assert text.count(kept) == whole.count(kept)


def test_handout_overwrites_nothing(tmp_path):
    (mine := tmp_path / "01_airlift.ipynb").write_text("my edits")
    assert "1 kept" in humops("handout", tmp_path).output
    assert mine.read_text() == "my edits"


def test_key_has_every_exercise_and_passes_the_students_own_check(key):
    rows, _ = key("Student 1\n")
    for chapter, model in enumerate(("start_here", *MODELS)):
        own = vars(exercises_for(model, student="student 1"))
        answers = {r["name"]: r["answer"] for r in rows if r["chapter"] == str(chapter)}
        assert list(answers) == exercises_in(chapter_of(model))
        assert all(own[name].check(float(answers[name])) for name in answers)
    assert [r["exercise"] for r in rows if r["chapter"] == "1"] == list("123456")


@pytest.mark.parametrize(
    ("roster", "options"),
    [
        ("17\n\n0023\n", []),
        ("Class of 2026\nGroup;Student ID\nA;17\nB;0023", []),
        ("Name,ID\nA,17\nB,0023", ["--column", "id"]),
    ],
)
def test_rosters(key, roster, options):
    rows, _ = key(roster, "--chapter", "0", *options)
    assert [row["student"] for row in rows if row["exercise"] == "1"] == ["17", "0023"]


def test_a_roster_that_leaves_doubt_is_asked_about(key):
    assert "--column" in key("Name,ID\nA,17")[1]
    assert "Rows 1 and 2 get the same" in key("17\n017", "--chapter", "0")[1]


GRADEBOOK = """Student,ID,Section,Essay (41)
,,,Manual Posting
    Points Possible,,,10.00
"Okoro, Tamsin",701,S1,
"Student, Test",799,S1,
"""


@pytest.mark.parametrize(
    ("column", "student"), [("Student", "Okoro, Tamsin"), ("ID", "701")]
)
def test_a_gradebooks_own_rows_are_no_students(key, column, student):
    rows, notes = key(GRADEBOOK, "--chapter", "0", "--column", column)
    assert {row["student"] for row in rows} == {student}
    assert "row 2-3, 5" in notes and ("in this order" in notes) == (column == "Student")
