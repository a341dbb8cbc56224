import numpy as np
import pandas as pd
import pytest

from humops_lite.core import checks


@pytest.mark.parametrize("value", [np.nan, np.inf, -1, None, "3", [], [1], True, 1j])
def test_number_names_the_argument_and_what_is_allowed(value):
    with pytest.raises(ValueError, match="cost must be a finite number, at least 0"):
        checks.number("cost", value, at_least=0)


def test_numbers_come_back_as_plain_python():
    assert type(checks.number("x", np.float32(2))) is float
    assert type(checks.integer("x", np.float64(3))) is int
    assert checks.number("x", np.inf, infinite=True) == np.inf
    with pytest.raises(ValueError, match="whole number"):
        checks.integer("x", 2.5)


@pytest.mark.parametrize("make", [list, tuple, np.array, pd.Series])
def test_array_is_a_read_only_copy(make):
    given = make([1.0, 2.0])
    clean = checks.array("x", given, ndim=1)
    assert clean.tolist() == [1, 2] and not clean.flags.writeable
    assert not np.shares_memory(clean, given)


def test_array_points_at_the_bad_cell():
    with pytest.raises(ValueError, match=r"x\[1, 0\] must be .* got nan"):
        checks.array("x", [[1, 2], [np.nan, 4]], ndim=2)


def test_probabilities_must_add_up():
    with pytest.raises(ValueError, match=r"Each row of p .* total of 0\.9"):
        checks.probabilities("p", [[0.5, 0.5], [0.5, 0.4]], ndim=2)


def test_option_suggests_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'exact'"):
        checks.option("method", "Exakt", ["exact", "paper"])


def test_generator_repeats_from_a_seed_and_keeps_a_generator():
    assert checks.generator(3).random() == checks.generator(3).random()
    rng = np.random.default_rng()
    assert checks.generator(rng) is rng


def test_size_limit_gives_the_limit_and_a_way_out():
    checks.size_limit("Days", 1000, limit=1000, advice="")
    with pytest.raises(ValueError, match=r"1,001, above the limit of 1,000\. Use less"):
        checks.size_limit("Days", 1001, limit=1000, advice="Use less")
