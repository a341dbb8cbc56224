"""Our own value for each row of the ledger that differs, by a second method."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from humops_lite import adaptive
from humops_lite.adaptive import cases
from humops_lite.adaptive.cases import profile
from humops_lite.adaptive.problem import supply_paths
from tests.adaptive import plain

CAPPED = {"review_period": 1, "order_up_to": 4050}


@pytest.mark.parametrize(("q", "printed"), [(98, 8910), (43, 3780)])
def test_the_captions_levels_are_not_the_cap_that_must_bind(q, printed):
    assert plain.shortage(profile(90), 1, 90 * q, q) > 0.05
    assert adaptive.optimize(profile(90), daily_demand=q) == (1, 90 * q) != (1, printed)


def test_two_units_do_not_last_three_days():
    days = [(2, day == 3, False) for day in (1, 2, 3)]
    short = plain.live(profile(30, shelf_life_days=5), [1] * 3, [True] * 3, days)[0]
    assert short.tolist() == [0, 0, 1]


@pytest.mark.parametrize("q", [42, 45, 47])
def test_the_leftover_is_what_monte_carlo_finds(q):
    used = np.random.default_rng(0).normal(q, 15, (10_000, 90)).sum(axis=1)
    left = np.maximum(4050 - used, 0)
    found = adaptive.expected_fractions(
        profile(30), **CAPPED, daily_demand=q, demand_sd=15
    )
    assert found.waste_per_cycle == approx(left.mean(), abs=3 * stats.sem(left))


def test_the_mean_run_of_failures_by_a_power_of_the_matrix():
    assert plain.chances(profile(10), 5, 17) @ np.arange(17) == approx(0.650, abs=5e-4)


def test_beyond_the_shelf_life_shortage_is_that_of_the_cap():
    found = adaptive.expected_fractions(profile(90), **CAPPED, daily_demand=30)
    assert found.stock_expires and found.shortage_fraction == approx(0.056, abs=5e-4)
    assert plain.shortage(profile(90), 1, 2700, 30) == approx(0.092, abs=5e-4)


def test_noise_wastes_nearly_twice_what_the_formula_says():
    p, days = profile(30), 40_000
    demand = np.random.default_rng(0).normal(45, 15, days).clip(0).round().tolist()
    supply = supply_paths(p, 1, 10_000, 0)[0].tolist() * 4
    _, waste, _, ordered = plain.live(p, demand, supply, [(4050, True, False)] * days)
    found = adaptive.expected_fractions(p, **CAPPED, daily_demand=45, demand_sd=15)
    assert waste.sum() / ordered.sum() == approx(0.024, abs=0.003)
    assert found.waste_fraction == approx(0.013, abs=5e-4)


def test_the_printed_table_trades_more_often_with_long_outages():
    counts = dict.fromkeys(cases.OUTAGE_DAYS, 0)
    for (_, _, days), row in cases.hospital_ratios().iterrows():
        more_waste, less_waste = row.waste < 1 or row.extra_waste > 0, row.waste > 1
        counts[days] += more_waste if row.shortage > 1 else less_waste
    assert list(counts.values()) == [3, 5, 13, 9]


def test_clipping_at_zero_makes_the_fall_82_percent():
    day = stats.norm(0.1, 0.3)
    assert day.expect(lb=0) == approx(0.18, abs=0.005)
    assert cases.stand_in(43, -0.9)[930:].mean() / 43 == approx(0.18, abs=0.01)
