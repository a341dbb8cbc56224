"""The reasons that the ledger gives, each shown by a second method."""

import numpy as np
import pytest
from pytest import approx

from humops_lite import distribution
from humops_lite.distribution import cases, experiments, find_clusters, optimize


@pytest.fixture(scope="module")
def national():
    return experiments.national_plan()


def greedy_baseline(problem, caps):
    """Give each unit to the clinic where it saves most, as a list of layers."""
    d, layers = problem.season_demand, []
    for j, cost in enumerate(problem.network.clinic_cost):
        levels = np.minimum(np.sort(np.append(0, d[:, j])), caps[j])
        for low, width in zip(levels, np.diff(levels), strict=False):
            used = problem.probabilities @ (d[:, j] > low)
            layers.append((problem.shortage_penalty * used - cost, used, width))
    left, shortage = problem.supply, problem.mean_demand.sum()
    for saving, used, width in sorted(layers, reverse=True):
        units = min(width, left) * (saving > 0)
        left, shortage = left - units, shortage - used * units
    return shortage


@pytest.mark.parametrize(
    ("penalty", "surplus", "cut"), [(20, False, 53), (20, True, 20), (100, True, 5)]
)
def test_headline_cuts_from_a_greedy_baseline_and_the_floor(
    national, penalty, surplus, cut
):
    problem = national.problem.replace(shortage_penalty=penalty)
    d = problem.season_demand
    shortage = greedy_baseline(problem, d.max(axis=0) if surplus else d.min(axis=0))
    solved = optimize(problem, recourse="none", allow_surplus=surplus)
    assert solved.expected_shortage == approx(shortage)
    floor = problem.probabilities @ np.maximum(d.sum(axis=1) - 1.5e6, 0)
    assert national.expected_shortage == approx(floor)
    assert round(100 * (1 - floor / shortage)) == cut
    assert d.min(axis=0).sum() < 1e6  # all that the printed baseline can ship


def test_at_full_size_pricing_agrees_with_shortest_paths(national):
    # With one penalty for all, the cap on shortage changes only the method.
    priced = optimize(national.problem, cap_shortage=False)
    assert priced.total_cost == approx(national.total_cost, rel=1e-9)


def test_at_equal_rates_clusters_are_large(national):
    flows, monthly = national.transshipments, national.problem.mean_demand / 8
    assert ((flows.max(axis=0) > monthly).sum(axis=1) > 20).any()  # one sender's links
    assert (
        find_clusters(transshipments=flows, threshold=monthly, max_size=5).sizes[0] == 5
    )


@pytest.mark.parametrize("seed", range(3))
def test_printed_equation_4_makes_delayed_shipment_the_baseline(random_problem, seed):
    problem = random_problem(seed)
    printed = optimize(
        problem, recourse="delayed", hold_at_districts=False, all_arcs=True
    )
    assert printed.total_cost == approx(optimize(problem, recourse="none").total_cost)


@pytest.mark.parametrize("seed", range(3))
def test_three_stages_never_beat_two_and_equal_them_as_printed(random_problem, seed):
    problem = random_problem(seed)
    two = optimize(problem).total_cost
    printed = optimize(problem, stages=3, nonanticipative=False, all_arcs=True)
    assert printed.total_cost == approx(two)
    assert optimize(problem, stages=3, all_arcs=True).total_cost > two


def test_uncapped_shortage_exports_stock_that_does_not_exist(pair):
    empty = pair.replace(supply=0, shortage_penalty=[2, 20])
    assert optimize(empty).total_cost == approx(2 * 60 + 20 * 40)
    assert optimize(empty, cap_shortage=False).total_cost == approx(2 * 100 + 1 * 40)


def test_printed_equity_charge_has_no_probabilities(pair):
    options = {"equity": "max", "equity_weight": 1}
    empty = pair.replace(supply=0)
    assert optimize(empty, **options).equity_cost == approx(80)
    assert optimize(empty, average_equity=False, **options).equity_cost == approx(160)


def test_a_high_deviation_weight_pays_to_withhold_stock(pair):
    flood = pair.network.replace(
        delivery_cost=[[1, np.inf]], transshipment_cost=np.full((2, 2), np.inf)
    )
    for equity, shortage in ("max", 40), ("deviation", 60):
        plan = optimize(pair.replace(network=flood), equity=equity, equity_weight=20)
        assert plan.expected_shortage == approx(shortage)


def test_at_equal_rates_district_stock_has_value(north):
    forbidden = optimize(north, hold_at_districts=False)
    assert optimize(north).total_cost < forbidden.total_cost - 1000


def test_with_all_delivery_arcs_transshipment_adds_nothing():
    problem = distribution.stand_in(clinics=28, single_source=False)
    delayed = optimize(problem, recourse="delayed")
    assert optimize(problem).total_cost == approx(delayed.total_cost)


def test_experiments_hold_what_their_labels_say():
    small = distribution.stand_in(clinics=28)
    run = experiments.penalty(clinics=28)
    plan = optimize(
        small.replace(shortage_penalty=10), recourse="delayed", all_arcs=True
    )
    assert run.mean("transport_cost", "delayed")[0] == approx(plan.transport_cost)
    assert run.mean("expected_shortage", "delayed")[0] == approx(plan.expected_shortage)
    assert plan.transport_cost < run.mean("transport_cost", "transshipment")[0]

    run = experiments.subsets(clinics=28)
    total = run.transport_cost + 20 * run.expected_shortage
    assert total[3:] == approx(total[1:3])
    early = small.given(["LOW2", "MED2", "HIGH1", "CONS2", "VAR1"])
    assert early.probabilities == approx(np.array([1, 1, 19, 1, 19]) / 41)
    assert total[0, 0, 0] == approx(optimize(early, recourse="none").total_cost)


@pytest.mark.parametrize(
    ("total", "penalty", "cut"),
    [
        (cases.STATED_SEASON, 20, 17),
        (cases.STATED_SEASON, 100, 4),
        (cases.IMPLIED_SEASON, 20, 70),
    ],
)
def test_cuts_on_real_sites_from_a_greedy_baseline_and_the_floor(total, penalty, cut):
    problem = cases.malawi(usual_season=total).replace(shortage_penalty=penalty)
    shortage = greedy_baseline(problem, problem.season_demand.max(axis=0))
    assert optimize(problem, recourse="none").expected_shortage == approx(shortage)
    floor = distribution.shortage_floor(problem)
    assert optimize(problem).expected_shortage == approx(floor)
    assert round(100 * (1 - floor / shortage)) == cut


def test_the_ledger_on_local_transfers_with_every_arc_written_out():
    problem = cases.malawi(max_transfer_km=32)
    plan = optimize(problem, relays=False, all_arcs=True)
    assert plan.total_cost == approx(optimize(problem, relays=False).total_cost)
    assert round(plan.expected_shortage / 1000) == 808
