"""What users kept from the first release gives what it gave then."""

import csv
import json
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from humops_lite import solve_table
from humops_lite.cli import main
from humops_lite.teaching.exercise import exercises_for
from tests.released import snapshot

FIRST = Path(__file__).with_name("first")


def files(folder):
    paths = sorted((FIRST / folder).iterdir())
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


@files("templates")
def test_a_template_gives_its_result(path, tmp_path):
    solve_table(path.stem, path, output=tmp_path / "result.csv")
    now = pd.read_csv(tmp_path / "result.csv")
    then = pd.read_csv(FIRST / "results" / f"{path.stem}.csv")
    pd.testing.assert_frame_equal(
        now[then.columns], then, check_dtype=False, rtol=1e-5, atol=1e-6
    )


@files("exercises")
def test_each_student_keeps_their_figures_and_their_answer(path):
    then = json.loads(path.read_text(encoding="utf-8"))
    students = {str(student): student for student in snapshot.STUDENTS}
    for key, old in then.items():
        name, student = key.split(" for ")
        exercise = getattr(exercises_for(path.stem, student=students[student]), name)
        assert dict(exercise.figures) == old["figures"], key
        assert exercise.check(old["answer"]), key


def test_the_ledger_keeps_its_ids():
    for model, ids in json.loads((FIRST / "ledger.json").read_text("utf-8")).items():
        path = snapshot.SOURCE / "humops_lite" / model / "paper" / "published.csv"
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        assert set(ids) <= {row["id"] for row in rows}, model


def test_a_graded_notebook_of_format_1_is_marked(tmp_path):
    files, grades = Path(__file__).parents[1] / "own_files", tmp_path / "grades.csv"
    words = ["mark", files / "submissions", "--roster", files / "roster.csv"]
    words += ["--chapter", 1, "--assignment", "hw1", "-o", grades]
    CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    first = pd.read_csv(grades).iloc[0]
    assert list(first.index[first == 0]) == ["exercise_4_earmark"]
