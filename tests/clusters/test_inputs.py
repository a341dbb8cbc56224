"""Inputs that are wrong in ways peculiar to this model, and the size limits."""

import numpy as np
import pytest

from humops_lite import clusters, distribution
from humops_lite.clusters import cases

pytestmark = pytest.mark.usefixtures("capped")
COINS = cases.coin_tosses()
POLICY = clusters.optimize(COINS, max_total_stock=4)


def wide(shape, **options):
    values = np.broadcast_to(np.arange(shape[1])[:, None], shape)
    return COINS.replace(demand=clusters.cluster_demand(values=values, **options))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: clusters.cluster_demand(values=[[0.5, 1]]), "values must be whole"),
        (lambda: wide((2, 2, 2), periods=3), "periods must be None or 2"),
        (lambda: wide((1, 2, 2), probabilities=[1]), "one per outcome"),
        (lambda: wide((1, 2, 2), probabilities=[0.5, 0.6]), "add up to 1"),
        (lambda: COINS.replace(shortage_penalty=[1, 2, 3]), "one per clinic"),
        (lambda: COINS.replace(transshipment_cost=np.eye(3)), r"shape \(2, 2\)"),
        (lambda: POLICY.cost([3, 2]), "stock must be at most max_total_stock"),
        (lambda: POLICY.cost([1, 1, 1]), "one number per clinic"),
        (lambda: POLICY.cost([-1, 2]), "stock"),
        (lambda: POLICY.shipments([1, 1], 1), "period"),
        (lambda: POLICY.best_cost(5), "total_stock"),
        (
            lambda: clusters.evaluate(COINS, policy="balance", max_total_stock=1),
            "Did you mean 'balanced'",
        ),
        (
            lambda: clusters.evaluate(
                COINS, policy="chase", max_total_stock=1
            ).stock_after([1, 0]),
            "after it sees demand",
        ),
        (
            lambda: clusters.no_ship_band(
                clusters.optimize(cases.group(3), max_total_stock=1)
            ),
            "two clinics",
        ),
        (
            lambda: clusters.decomposed_cost(
                COINS, clusters=[[0, 1], [1]], total_stocks=1
            ),
            "each clinic from 0 to 1 once",
        ),
        (
            lambda: clusters.to_packs(
                values=[[1, 1]], stock=[90, 0], pack_size=2, max_packs=10
            ),
            "pack_size must be large enough",
        ),
    ],
)
def test_mistakes_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: clusters.optimize(cases.group(1), max_total_stock=65), "states, for"),
        (lambda: clusters.optimize(wide((999, 1, 2)), max_total_stock=999), "periods"),
        (lambda: clusters.optimize(wide((1, 1, 60)), max_total_stock=4), "pairs"),
        (
            lambda: clusters.optimize(wide((1, 9999, 2)), max_total_stock=4000),
            "passes over outcomes",
        ),
        (
            lambda: clusters.evaluate(
                wide((1, 20, 5), independent=True), policy="chase", max_total_stock=1
            ),
            "joint outcomes",
        ),
        (lambda: wide((1001, 1, 1)), "periods in values"),
        (lambda: wide((1, 1, 101)), "clinics in values"),
        (lambda: wide((1000, 1000, 100)), "cells in values"),
        (
            lambda: clusters.lower_bounds(cases.group(1), total_stock=9),
            "possible seasons",
        ),
        (
            lambda: clusters.decomposed_cost(
                COINS, clusters=[[0], [1]], total_stocks=20_001
            ),
            "total_stocks",
        ),
        (
            lambda: clusters.solve_clusters(
                distribution.optimize(
                    distribution.stand_in(region="Northern"), recourse="none"
                ),
                max_packs=400,
            ),
            "over all clusters",
        ),
    ],
)
def test_large_problems_are_refused_before_allocating(call, words):
    with pytest.raises(ValueError, match=f"{words}.* above the limit"):
        call()


def test_no_stock_loses_all_demand_and_no_demand_costs_nothing():
    for name in ("optimal", "none", "balanced", "chase", "reactive"):
        empty = clusters.evaluate(COINS, policy=name, max_total_stock=0)
        idle = clusters.evaluate(wide((2, 1, 2)), policy=name, max_total_stock=3)
        assert empty.cost([0, 0]) == 10 and not idle.values.any()
