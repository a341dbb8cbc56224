import dataclasses
import hashlib

import numpy as np
import pytest

from humops_lite.teaching.exercise import Exercise

SHARE = Exercise(
    question="What share is @part of @whole?",
    hint="Divide by @whole.",
    figures={"part": 300, "whole": 1200},
    solve=lambda part, whole: 100 * part / whole,
    unit="percent",
    tolerance=0.1,
)


def test_question_is_filled_from_the_figures():
    assert repr(SHARE) == "What share is 300 of 1,200?"
    assert "Divide by 1,200." in SHARE._repr_markdown_()


@pytest.mark.parametrize("answer", [25, 25.05, np.float32(25), np.array([25.0])])
def test_right_answer_passes(answer):
    assert SHARE.check(answer)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (25.2, "too high"),
        (0.25, "too low. Check the unit"),
        (None, "Not answered"),
        ("25", "one finite number"),
        (np.nan, "one finite number"),
    ],
)
def test_wrong_answer_gets_a_reason(answer, words):
    feedback = SHARE.check(answer)
    assert not feedback and words in feedback.message


def test_a_students_figures_are_pinned_however_the_name_is_typed():
    varied = dataclasses.replace(SHARE, choices={"part": range(1000)})
    digest = hashlib.sha256(b"zoe7/part/300").hexdigest()
    for spelling in ("Zoë 7", " ZOE-7 "):
        own = varied.for_student(spelling)
        assert own.figures == {"part": int(digest, 16) % 1000, "whole": 1200}
        assert own.check(own.figures["part"] / 12) and not own.check(25)
    assert varied.for_student("0042") == varied.for_student(42.0)


@pytest.mark.parametrize("student", ["", " ", 1.5, [], np.nan])
def test_what_is_no_name_is_refused(student):
    with pytest.raises(ValueError, match="student"):
        SHARE.for_student(student)


def test_a_known_wrong_method_is_named_for_the_students_own_figures():
    mistakes = {"You took @part off.": lambda part, whole: 100 * part / (whole - part)}
    own = dataclasses.replace(SHARE, mistakes=mistakes, choices={"part": [200]})
    own = own.for_student("Ana")
    assert own.check(20).message == "20 is too high. You took 200 off."
    assert own.check(21).message == "21 is too high."
