"""What holds for every model."""

import importlib
import pickle

import pytest

from humops_lite import MODELS
from humops_lite.teaching.exercise import exercises_for
from humops_lite.teaching.ledger import ledger

pytestmark = pytest.mark.parametrize("name", MODELS)


def load(name, module=None):
    return importlib.import_module(
        ".".join(filter(None, ["humops_lite", name, module]))
    )


def test_ledger_has_its_expected_statuses_and_explains_each_difference(name):
    rows = ledger(name)
    assert len(rows) > 0
    assert [(row.id, row.status, row.computed) for row in rows.surprises] == []
    odd = [row for row in rows if row.status not in ("match", "holds")]
    assert [row.id for row in odd if not row.note] == []


def test_problem_is_frozen_and_travels_to_other_processes(name):
    problem = load(name).base_case()
    assert pickle.loads(pickle.dumps(problem)) == problem == load(name).base_case()
    assert hash(problem) == hash(load(name).base_case())
    with pytest.raises(AttributeError):
        setattr(problem, next(iter(problem.__dataclass_fields__)), 0)
    with pytest.raises(ValueError, match="no_such_field"):
        problem.replace(no_such_field=1)


def test_public_names_are_documented(name):
    for module in (load(name), load(name, "plots"), load(name, "explorers")):
        assert module.__all__
        assert [n for n in module.__all__ if not getattr(module, n).__doc__] == []


def test_exercises_pass_the_right_answer_and_say_which_way_a_wrong_one_is_off(name):
    exercises = load(name, "exercises")
    for exercise in (getattr(exercises, n) for n in exercises.__all__):
        right = exercise.solve(**exercise.figures)
        miss = 2 * exercise.tolerance or 1
        assert exercise.check(right)
        assert "too high" in exercise.check(right + miss).message
        assert "too low" in exercise.check(right - miss).message
        assert "@" not in exercise._repr_markdown_()


def test_students_get_their_own_figures_and_answers(name):
    for key, exercise in vars(exercises_for(name)).items():
        versions = [exercise.for_student(student) for student in range(1, 5)]
        answers = [own.solve(**own.figures) for own in versions]
        assert max(answers) - min(answers) > exercise.tolerance, key
