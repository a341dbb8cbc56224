"""Graded figures: their own for nearly everyone, and the same in every release."""

import json
import math
from collections import Counter
from pathlib import Path

import pytest

from humops_lite.perishable import textbook
from humops_lite.teaching import graded
from humops_lite.teaching.exercise import Exercise, exercises_for
from humops_lite.teaching.steps import steps_for
from tests.notebooks import TAUGHT, chapter_of, exercises_in

PINNED = Path(__file__).parents[1] / "released" / "graded_figures.json"


def asked(model):
    return {
        n: getattr(exercises_for(model), n) for n in exercises_in(chapter_of(model))
    }


@pytest.mark.parametrize("model", TAUGHT)
def test_every_question_has_a_thousand_versions(model):
    for name, exercise in asked(model).items():
        ranges = graded.ranges_of(exercise)
        assert set(ranges) <= set(exercise.figures), name
        counts = [round((high - low) / step) + 1 for low, high, step in ranges.values()]
        assert math.prod(counts) >= 1000, name


@pytest.mark.chapters
@pytest.mark.parametrize("model", TAUGHT)
def test_few_in_a_class_of_twenty_share_a_question(model):
    for name, exercise in asked(model).items():
        drawn = Counter(
            str(graded.own_version(exercise, name=name, student=n, assignment="hw")[0])
            for n in range(20)
        )
        assert len(drawn) >= 18, name


@pytest.mark.parametrize("model", TAUGHT)
def test_work_that_was_handed_out_keeps_its_figures(model):
    for name, figures in json.loads(PINNED.read_text())[model].items():
        exercise = getattr(exercises_for(model), name)
        own = graded.own_version(exercise, name=name, student="A B", assignment="hw1")
        assert own[0] == figures


def test_figures_depend_on_the_code_and_not_on_how_a_name_is_written():
    def figures(student, code):
        return exercises_for(
            "start_here", student=student, assignment=code
        ).kits.figures

    assert figures("García, Ana", "hw1") == figures(" ana  GARCIA", "HW 1")
    assert figures("0042", "hw1") == figures(42, "hw1") != figures(42, "hw2")
    assert figures("Ana García", "hw1") != figures("Ana Garcés", "hw1")


def test_figures_for_which_a_wrong_method_is_right_are_passed_over():
    exercise = Exercise(
        question="",
        hint="",
        figures={"x": 3},
        choices={"x": [0, 3]},
        solve=lambda x: x * x,
        mistakes={"doubled": lambda x: 2 * x},
        unit="",
        tolerance=0.1,
    )
    own = (
        graded.own_version(exercise, name="", student=n, assignment="a")
        for n in range(30)
    )
    assert {figures["x"] for figures, _ in own} == {1, 3}


def test_a_check_gives_no_verdict():
    own = exercises_for("start_here", student=7, assignment="hw1").kits
    right = own.solve(**own.figures)
    for answer in (right, right + 50, right - 50):
        assert own.check(answer)
        assert own.check(answer).message.startswith(f"Recorded for 7: {answer:,.10g}")
    assert "Not answered" in own.check(None).message
    assert "one finite number" in own.check(10**400).message


def test_with_no_name_there_is_no_question():
    own = exercises_for("start_here", assignment="hw1").kits
    assert "put your name" in repr(own) and "no mark" in own.check(100).message


def test_our_own_function_earns_no_point():
    mine = steps_for("perishable", assignment="hw1")

    def success_chance(R, alpha, beta):
        return textbook.success_chance(R, alpha, beta)

    assert not mine.check(success_chance) and not mine.check(textbook.success_chance)
    assert steps_for("perishable").check(success_chance)


@pytest.mark.parametrize("code", ["", 'a"); import os; ("', "x" * 41, 3])
def test_a_bad_code_is_refused(code):
    with pytest.raises(ValueError, match="assignment"):
        exercises_for("start_here", assignment=code)
