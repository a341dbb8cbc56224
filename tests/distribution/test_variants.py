"""Relays, distance limits, third-stage costs and the split of the gain."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.distance import cdist

from humops_lite import distribution
from humops_lite.distribution import cases, evaluate, optimize, split_gain


@pytest.fixture
def detour():
    """Clinic B costs 10 by its own road, and 1 + 2 through clinic A."""
    return distribution.Problem(
        network=distribution.Network(
            district_cost=[0],
            delivery_cost=[[1, 10]],
            transshipment_cost=[[0, 2], [2, 0]],
        ),
        demand=[[10, 10]],
        probabilities=[1],
        supply=20,
        shortage_penalty=20,
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("stages", "late", "relays"),
    [
        (2, 1, False),
        (3, 1, False),
        (3, 2, False),
        (3, 2, True),
        (3, 0.4, True),
        (3, 0, True),
    ],
)
def test_fast_methods_agree_with_every_arc(random_problem, seed, stages, late, relays):
    rho = (1, 0.7, 1.5, 1)[seed]
    problem = random_problem(seed, late_cost_factor=late, recourse_cost_factor=rho)
    options = {"stages": stages, "relays": relays}
    plan = optimize(problem, **options)
    reference = optimize(problem, all_arcs=True, **options)
    assert plan.total_cost == approx(reference.total_cost)
    stock = {"clinic_stock": plan.clinic_stock, "district_stock": plan.district_stock}
    assert evaluate(problem, **stock, **options).total_cost == approx(plan.total_cost)


@pytest.mark.parametrize("seed", range(4))
def test_without_relays_a_clinic_sends_only_its_own_stock(random_problem, seed):
    problem = random_problem(seed)
    free, plan = optimize(problem), optimize(problem, relays=False)
    assert (plan.transshipments.sum(axis=2) <= plan.clinic_stock + 1e-6).all()
    delayed = optimize(problem, recourse="delayed")
    assert free.total_cost < plan.total_cost <= delayed.total_cost + 1e-6


def test_a_shortcut_is_routing_and_a_swap_is_pooling(detour, pair):
    assert optimize(detour).total_cost == approx(10 * 1 + 10 * 3)
    assert optimize(detour, relays=False).total_cost == approx(10 * 1 + 10 * 10)
    gain = split_gain(detour)
    assert [gain.total, gain.routing, gain.pooling] == approx([70, 70, 0])
    assert split_gain(detour, relays=False).total == approx(0)
    gain = split_gain(pair)
    assert [gain.total, gain.routing, gain.pooling] == approx([600, 0, 600])


@pytest.mark.parametrize(("late", "cost"), [(0.5, 250), (1, 300), (3, 390)])
def test_the_late_cost_factor_by_hand(pair, late, cost):
    """All demand is late, and an early demand of nothing reveals nothing."""
    demand = np.stack([0 * pair.demand, pair.demand], axis=1)
    problem = pair.replace(demand=demand, late_cost_factor=late)
    assert optimize(problem, stages=3).total_cost == approx(cost)
    assert optimize(problem).total_cost == approx(300)


def test_information_is_not_valued_against_a_dearer_forecaster(random_problem):
    with pytest.raises(ValueError, match="late_cost_factor"):
        distribution.value_of_information(
            random_problem(0, late_cost_factor=0.5), stages=3
        )


def test_a_distance_limit_removes_only_the_long_arcs():
    free, local = (cases.malawi(max_transfer_km=km).network for km in (None, 32))
    short = cdist(free.clinics, free.clinics) <= 32
    assert np.array_equal(np.isfinite(local.transshipment_cost), short)
    assert local.transshipment_cost[short] == approx(free.transshipment_cost[short])
