"""Each ledger row that differs from the paper, confirmed without the solver."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from humops_lite import airlift
from humops_lite.airlift import cases
from humops_lite.teaching.ledger import ledger


@pytest.fixture(scope="module")
def rows():
    return ledger("airlift")


def least(function, low, high):
    return optimize.minimize_scalar(
        function, bounds=(low, high), options={"xatol": 1e-8}
    )


def irwin_hall_excess(k, t):
    """E(U_1 + ... + U_k - t)+ for uniforms on [0, 1]."""
    terms = (
        (-1) ** j * math.comb(k, j) * max(t - j, 0) ** (k + 1) for j in range(k + 1)
    )
    return k / 2 - t + sum(terms) / math.factorial(k + 1)


def equal_uniforms(n, low, high, stock, air):
    """The exact shortage: given that k regions run out, their gaps are uniform."""
    gap = high - stock
    chances = stats.binom(n, gap / (high - low)).pmf(range(n + 1))
    return sum(p * gap * irwin_hall_excess(k, air / gap) for k, p in enumerate(chances))


def two_regions(stocks, reserve, fares, first):
    """The base case's shortage by the midpoint rule, flying to region `first` first."""
    points = (np.arange(1000) + 0.5) / 1000
    gaps = [np.maximum(273 * points - stocks[0], 0)[:, None]]
    gaps.append(np.maximum(342 * points - stocks[1], 0)[None, :])
    flown = np.minimum(gaps[first], reserve / fares[first])
    rest = (reserve - flown * fares[first]) / fares[1 - first]
    return (gaps[first] - flown + np.maximum(gaps[1 - first] - rest, 0)).mean()


def test_table_3_misprint_breaks_its_own_budget(rows):
    implied = 400 - 1.6 * float(rows["T3-1130-air"].printed)
    assert rows["T3-1130-surface"].computed == approx(implied, abs=0.1)


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_table_4_by_irwin_hall(rows, n):
    best = least(lambda q: equal_uniforms(n, 50, 150, q, n * (100 - q) / 1.6), 50, 100)
    assert rows[f"T4-{n}-shortage"].computed == approx(1000 * best.fun, abs=1)
    assert rows[f"T4-{n}-surface"].computed == approx(best.x, abs=0.05)
    assert rows[f"T4-{n}-air"].computed == approx(n * (100 - best.x) / 1.6, abs=0.1)
    z = (best.x - 100) / (100 / math.sqrt(12))
    assert rows[f"T4-{n}-z1"].computed == approx(z, abs=0.002)

    foresight = 100 * irwin_hall_excess(n, n / 2)
    assert float(rows[f"T4-{n}-shortage"].printed) < 1000 * foresight
    bound = airlift.perfect_foresight_shortage(cases.equal_regions(n))
    assert 1000 * bound == approx(1000 * foresight, abs=1)


@pytest.mark.parametrize("rho", [0, 0.25, 0.5, 0.75, 1])
def test_table_5_by_quadrature(rows, rho):
    z = np.linspace(-8, 8, 8001)
    weights, sd = stats.norm.pdf(z) * (z[1] - z[0]), 50 * math.sqrt(1 - rho**2) + 1e-9

    def shortage(stock):  # given the first demand, the second is normal
        spare = 2 * (125 - stock) / 1.6 - np.maximum(100 + 50 * z - stock, 0)
        u = (stock + np.maximum(spare, 0) - 100 - 50 * rho * z) / sd
        second = sd * (stats.norm.pdf(u) - u * stats.norm.sf(u))
        return weights @ (np.maximum(-spare, 0) + second)

    best = least(shortage, 60, 125)
    printed = shortage(float(rows[f"T5-{rho}-surface"].printed) / 2)
    assert 1000 * printed < float(rows[f"T5-{rho}-shortage"].printed) - 900
    assert rows[f"T5-{rho}-shortage"].computed == approx(1000 * best.fun, abs=15)
    assert rows[f"T5-{rho}-surface"].computed == approx(2 * best.x, abs=1)
    assert rows[f"T5-{rho}-air"].computed == approx((125 - best.x) / 0.8, abs=0.7)
    for column in ("z1", "z2"):
        factor = rows[f"T5-{rho}-{column}"].computed
        assert factor == approx((best.x - 100) / 50, abs=0.012)


def best_two_regions(surface_cost, fares, first):
    def shortage(x):
        stock = (12_500 - 50 * x[0] - 80 * x[1]) / surface_cost
        return two_regions([x[0], stock], 80 * x[1], fares, first)

    found = optimize.minimize(shortage, [100, 10], bounds=[(0, 150), (0, 60)], tol=1e-9)
    return 1000 * found.fun, 80 * found.x[1]


def test_table_6_depends_on_who_is_served_first(rows):
    row = rows["T6-50-64-shortage"]
    shortage, reserve = best_two_regions(50, [80, 64], first=1)
    assert row.computed == approx(shortage, abs=2)
    assert rows["T6-50-64-air"].computed == approx(reserve / 64, abs=0.3)
    assert best_two_regions(50, [80, 64], first=0)[0] == approx(108_313, abs=2)


def test_table_8_prints_less_than_its_own_plan_scores(rows):
    row = rows["T8-60-96-shortage"]
    assert row.computed == approx(best_two_regions(60, [80, 96], first=0)[0], abs=2)
    base = airlift.base_case()
    factors = [float(rows[f"T8-60-96-{z}"].printed) for z in ("z1", "z2")]
    stocks = base.mean_demand + factors * base.demand_sd
    score = 1000 * two_regions(stocks, 12_500 - stocks @ [50, 60], [80, 96], first=0)
    assert float(row.printed) < row.computed < score == approx(125_000, rel=0.01)


def exact_optimum(sd, budget, air_cost):
    low, high = 100 - math.sqrt(3) * sd, 100 + math.sqrt(3) * sd

    def air(stock):
        return (budget - 100 * stock) / air_cost

    top = min(budget / 100, high - 1e-6)
    stock = least(lambda q: equal_uniforms(2, low, high, q, air(q)), low, top).x
    return np.array([(stock - 100) / sd, air(stock)])


def test_counterexamples_to_lemma_2_and_proposition_5(rows):
    calm, wild = (exact_optimum(sd, 12_000, 70) for sd in (15, 20))
    assert calm[0] > 0 and wild[0] < calm[0] and wild[1] > calm[1]
    assert f"from {calm[1]:.2f} to {wild[1]:.2f}" in rows["P5"].computed
    calm, wild = (exact_optimum(sd, 9_000, 60) for sd in (15, 20))
    assert np.prod(wild - calm) > 0
    assert f"from {calm[1]:.2f} to {wild[1]:.2f}" in rows["L2"].computed


def test_table_1_prints_a_plan_within_a_carton_of_the_best(rows):
    base = airlift.base_case()
    stocks = base.mean_demand + [-0.866, -0.791] * base.demand_sd  # round as printed
    score = 1000 * two_regions(stocks, 12_500 - 50 * stocks.sum(), [60, 60], first=0)
    assert score == approx(rows["T1-60-shortage"].computed, abs=1)


def test_air_is_not_used_just_because_it_costs_under_n_times_surface(rows):
    assert exact_optimum(100 / math.sqrt(12), 10_000, 80)[1] == approx(0, abs=1e-3)
    assert float(rows["T4-2-air"].printed) == 0
    assert rows["P2-prose"].computed.endswith("fly 0.0")


def test_air_is_used_above_the_threshold_of_proposition_3(rows):
    threshold = 50 * (400 - (13 + 47)) / (260 + 295 - (13 + 47))  # from Table 3
    flown = rows["T3-0-air"].printed
    assert f"USD {threshold:.0f}, yet" in rows["lesson-1"].computed
    assert rows["lesson-1"].computed.endswith(f"flies {flown}")


@pytest.mark.parametrize("z", [-1.7, -1.2, -0.8])
def test_mean_shortage_never_falls_with_uncertainty_at_a_fixed_factor(z):
    def shortage(sd):
        half, stock = math.sqrt(3) * sd, 100 + z * sd
        air = (9000 - 100 * stock) / 60
        return equal_uniforms(2, 100 - half, 100 + half, stock, air)

    assert (np.diff([shortage(sd) for sd in range(15, 56)]) > 0).all()
