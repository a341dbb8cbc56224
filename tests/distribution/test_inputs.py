"""Odd input gives a finite answer, or a ValueError that names the argument."""

import dataclasses
from functools import partial

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite import distribution
from humops_lite.distribution import optimize

ODD = [
    *(0, -1, np.nan, np.inf, 1e-12, 1e12, None, "x", [], np.ones((2, 3, 1, 1))),
    *(np.float32(2), np.int64(3), (1, 2), pd.Series([0.5, 0.5], index=[7, 3])),
    *([[np.nan, 1], [1, 1]], [[0, 1e12], [1e-12, 0]], [[1e12, 0]], [1e12], np.array(1)),
]
SITES = {"central": (0, 0), "regions": [(0, 9)], "districts": [(5, 9)]}
SITES["clinics"] = [(5, 20), (5, 20)]


def entry_points(pair):
    """List each function, with the names of its arguments."""

    def on_network(network):
        demand = np.ones((2, len(network.clinic_names)))
        return optimize(pair.replace(network=network, demand=demand))

    shared = "problem recourse stages "
    scoring = shared + "nonanticipative equity equity_weight "
    roads = "cost_per_km single_source transshipment_cost_factor poor_road_share seed "
    fields = [
        " ".join(field.name for field in dataclasses.fields(record))
        for record in (pair, pair.network)
    ]
    return [
        (lambda **k: optimize(pair.replace(**k)), fields[0]),
        (lambda **k: optimize(pair.replace(**k), all_arcs=True), fields[0]),
        (lambda **k: on_network(pair.network.replace(**k)), fields[1]),
        (
            lambda **k: on_network(distribution.build_network(**SITES | k)),
            roads + "central regions districts clinics coordinates clinic_names",
        ),
        (
            partial(optimize, problem=pair, equity="range"),
            scoring
            + "hold_at_districts allow_surplus all_arcs cap_shortage average_equity",
        ),
        (
            partial(distribution.evaluate, problem=pair, clinic_stock=5, equity="max"),
            scoring + "clinic_stock district_stock",
        ),
        (
            partial(distribution.demand_scenarios, clinic_demand=[1, 2]),
            "clinic_demand high1_shares pooled_mean seed",
        ),
        (
            partial(
                distribution.find_clusters,
                transshipments=np.ones((1, 2, 2)),
                threshold=0,
            ),
            "transshipments threshold max_size",
        ),
        (
            partial(distribution.stand_in, clinics=28),
            roads + "region clinics road_seed",
        ),
        (partial(distribution.value_of_information, problem=pair), shared),
        (
            partial(distribution.price_of_equity, problem=pair, weights=[1]),
            shared + "weights equity",
        ),
        (pair.given, "scenarios"),
    ]


@pytest.mark.parametrize("which", range(12))
def test_every_argument_with_every_odd_value(pair, which):
    function, names = entry_points(pair)[which]
    for name in names.split():
        for value in ODD:
            try:
                result = function(**{name: value})
            except ValueError as error:
                assert name in str(error), (name, value)
                continue
            numbers = [
                v for v in vars(result).values() if isinstance(v, float | np.ndarray)
            ]
            assert all(np.isfinite(v).all() for v in numbers), (name, value)


@pytest.mark.parametrize(
    ("change", "cost"),
    [
        ({"supply": 0}, 2000),
        ({"supply": 1e12}, 300),
        ({"shortage_penalty": 0}, 0),
        ({"shortage_penalty": 1e-12}, 1e-10),
        ({"shortage_penalty": 1e8}, 300),
        ({"demand": np.zeros((2, 2))}, 0),
        ({"recourse_cost_factor": 0}, 200),
        ({"recourse_cost_factor": 1e12}, 900),
    ],
)
def test_extremes_give_the_limiting_answer(pair, change, cost):
    assert optimize(pair.replace(**change)).total_cost == approx(
        cost, rel=1e-9, abs=1e-15
    )


def test_mistakes_are_explained(pair):
    with pytest.raises(ValueError, match="Did you mean 'transshipment'"):
        optimize(pair, recourse="transhipment")
    with pytest.raises(ValueError, match="stages must be 2 unless demand"):
        optimize(pair, stages=3)
    with pytest.raises(ValueError, match="equity_weight must be 0 unless"):
        optimize(pair, equity_weight=1)
    with pytest.raises(ValueError, match="probabilities must add up to 1"):
        pair.replace(probabilities=[0.5, 0.6])
    with pytest.raises(ValueError, match=r"clinics\[0\] must be a latitude"):
        distribution.build_network(
            **SITES | {"clinics": [(95, 0)]}, coordinates="degrees"
        )


def test_sizes_are_refused_before_allocating(pair):
    with pytest.raises(ValueError, match=r"sites in clinics .* limit"):
        distribution.build_network(
            **SITES | {"clinics": np.broadcast_to(0, (10**9, 2))}
        )
    with pytest.raises(ValueError, match=r"scenarios in demand.* limit"):
        pair.replace(demand=np.broadcast_to(1, (10**9, 2)))
    with pytest.raises(ValueError, match="Leave all_arcs=False"):
        optimize(distribution.stand_in(clinics=400), all_arcs=True)
    with pytest.raises(ValueError, match=r"cells in transshipments .* limit"):
        huge = np.broadcast_to(0, (10, 10**5, 10**5))
        distribution.find_clusters(transshipments=huge, threshold=0)
