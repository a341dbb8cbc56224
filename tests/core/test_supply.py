"""Paths of supply and demand against the laws they are drawn from."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from humops_lite.core.simulator.paths import demand_paths
from humops_lite.core.simulator.supply import spell_paths, two_state_paths


def size(replications=4000, days=60, seed=0):
    rng = np.random.default_rng(seed)
    return {"replications": replications, "days": days, "rng": rng}


@pytest.mark.parametrize(
    "sample",
    [
        lambda **size: two_state_paths(0.1, 0.3, **size),
        lambda **size: spell_paths(stats.geom(0.1), stats.geom(0.3), **size),
    ],
    ids=["chain", "geometric spells"],
)
def test_paths_follow_the_two_state_chain_and_repeat(sample):
    up = sample(**size())
    before, after = up[:, :-1], up[:, 1:]
    assert up.shape == (4000, 60)
    assert (~after[before]).mean() == pytest.approx(0.1, abs=0.003)
    assert after[~before].mean() == pytest.approx(0.3, abs=0.008)
    assert_allclose(up.mean(axis=0), 0.75 + 0.25 * 0.6 ** np.arange(60), atol=0.03)
    assert up[:, 0].all()
    assert_array_equal(up, sample(**size()))
    assert (up != sample(**size(seed=1))).any()


def test_a_stationary_start_has_no_transient():
    up = two_state_paths(0.01, 0.03, stationary=True, **size())
    assert_allclose(up.mean(axis=0), 0.75, atol=0.03)


def test_limits_of_the_chain():
    assert two_state_paths(0, 0, stationary=True, **size(5)).all()
    assert two_state_paths(1, 0, **size(5)).sum() == 5
    assert spell_paths(None, None, **size(5)).all()
    assert spell_paths(1e30, 1, **size(5)).all()


def test_spells_are_rounded_and_last_a_day_at_least():
    up = spell_paths(stats.Uniform(a=2.6, b=3.4), stats.norm(-5, 0.1), **size(3, 9))
    assert up.tolist() == [[True, True, True, False] * 2 + [True]] * 3


def test_share_of_days_up_is_that_of_the_mean_spells():
    up = spell_paths(stats.gamma(3, scale=10), stats.randint(5, 16), **size(200, 3000))
    assert up.mean() == pytest.approx(0.75, abs=0.005)


def test_demand_is_cut_at_zero_and_arrays_pass_through():
    demand = demand_paths(stats.norm(0, 1), **size())
    assert demand.mean() == pytest.approx(stats.norm.pdf(0), abs=0.005)
    assert demand_paths((1, 2.5), **size(7, 2)).tolist() == [[1, 2.5]]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("disruption_probability", lambda: two_state_paths(2, 0.1, **size())),
        ("recovery_probability", lambda: two_state_paths(0.1, None, **size())),
        ("replications", lambda: two_state_paths(0.1, 0.1, **size(0))),
        ("Replications times days", lambda: spell_paths(1, 1, **size(10**12))),
        ("number of days", lambda: spell_paths(1, 1, **size(1, 10**6))),
        ("up_days", lambda: spell_paths("long", 1, **size())),
        ("down_days", lambda: spell_paths(5, stats.geom(2), **size())),
        ("demand", lambda: demand_paths([1, 2], **size())),
        ("demand", lambda: demand_paths(-1, **size())),
        ("demand", lambda: demand_paths(stats.norm(1, -1), **size())),
    ],
)
def test_bad_input_is_refused_by_name(name, call):
    with pytest.raises(ValueError, match=name):
        call()
