"""From real units to packs, and from a national plan to its clusters."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.distance import pdist

from humops_lite import clusters, distribution


def national(demand, **changes):
    """One hospital and two clinics, with USD 1 between the clinics."""
    return distribution.Problem(
        network=distribution.Network(
            district_cost=[2],
            delivery_cost=[[1, 1]],
            transshipment_cost=[[0, 1], [1, 0]],
        ),
        demand=demand,
        probabilities=np.full(len(demand), 1 / len(demand)),
        supply=120,
        shortage_penalty=20,
    ).replace(**changes)


@pytest.fixture(scope="module")
def north():
    problem = distribution.stand_in(region="Northern")
    return distribution.optimize(problem.replace(recourse_cost_factor=3))


@pytest.mark.parametrize("seed", range(3))
def test_packs_keep_every_mean_and_add_little_variance(seed):
    rng = np.random.default_rng(seed)
    values, chances = rng.uniform(0, 900, (2, 4, 3)), rng.dirichlet([1] * 4)
    stock = rng.uniform(0, 5000, 3)
    packs = clusters.to_packs(values=values, stock=stock, probabilities=chances)
    real, demand = values / packs.pack_size, packs.demand
    assert demand.mean == approx(chances @ real)
    squares = np.einsum("to,toc->tc", demand.probabilities, demand.values**2)
    assert (np.abs(squares - chances @ real**2 - 1 / 8) <= 1 / 8 + 1e-9).all()
    assert (packs.stock == stock // packs.pack_size).all()
    assert 2 / 3 * packs.max_packs < stock.sum() / packs.pack_size <= packs.max_packs


def test_known_demand_is_met_by_moving_just_the_surplus():
    problem = national([[30, 90]], recourse_cost_factor=3)
    result = clusters.solve_clusters(
        distribution.optimize(problem), clinic_stock=[90, 30], periods=3
    )
    (cluster,) = result.clusters
    assert (result.expected_shortage, result.shortage_floor) == approx((0, 0))
    assert result.expected_cost == approx(60 * 3)
    assert result.shortage_without_sharing == approx(60)
    assert result.cost_without_sharing == approx(60 * 20)
    assert cluster.shipments([41, 1], period=2).tolist() == [[0, 30], [0, 0]]
    assert result.cluster_of(1) is result.cluster_of(cluster.names[0]) is cluster


def test_a_fixed_cost_is_paid_for_one_trip():
    plan = distribution.optimize(national([[30, 90]]))
    result = clusters.solve_clusters(
        plan, clinic_stock=[90, 30], periods=3, fixed_cost=7
    )
    assert result.expected_cost == approx(60 + 7)


def test_stock_held_back_is_handed_out_as_it_would_be_delivered():
    plan = distribution.evaluate(
        national([[90, 10], [30, 70]]),
        clinic_stock=[30, 10],
        district_stock=80,
        recourse="delayed",
    )
    result = clusters.solve_clusters(plan, max_packs=10)
    # Each is sent 30 on average, and the 20 left over go 60 to 40, like mean demand.
    assert result.clinic_stock == approx([30 + 30 + 12, 10 + 30 + 8])
    assert result.unallotted_stock == 0


def test_an_early_shortage_is_not_cured_by_a_quiet_late_season():
    plan = distribution.optimize(national([[[40, 0], [0, 0]]]))
    options = {"clinic_stock": [0, 40], "periods": 2}
    (cluster,) = clusters.solve_clusters(plan, **options).clusters
    assert cluster.policy.problem.demand.mean.tolist() == [[40, 0], [0, 0]]
    assert cluster.shipments([0, 40])[1, 0] == 40
    assert not cluster.shipments([0, 40], period=1).any()


@pytest.mark.parametrize("max_size", [1, 2, 4])
def test_every_clinic_is_in_one_small_compact_cluster(north, max_size):
    result = clusters.solve_clusters(north, max_size=max_size, max_km=40, max_packs=8)
    problem, members = north.problem, [list(c.clinics) for c in result.clusters]
    assert sorted(np.concatenate(members)) == list(range(len(north.clinic_stock)))
    assert max(map(len, members)) == max_size
    assert all((pdist(problem.network.clinics[m]) <= 40).all() for m in members)
    assert result.grouping.members == members
    assert result.clinic_stock.sum() == approx(problem.supply)

    alone = np.maximum(problem.season_demand - result.clinic_stock, 0).sum(axis=1)
    assert result.shortage_without_sharing == approx(problem.probabilities @ alone)
    assert distribution.shortage_floor(problem) <= result.shortage_floor
    assert all(c.shortage_floor <= c.expected_shortage + 1e-6 for c in result.clusters)
    if max_size == 1:
        assert result.expected_shortage == approx(result.shortage_without_sharing)


def test_sharing_pays_in_the_stand_in(north):
    result = clusters.solve_clusters(north)
    assert result.expected_cost < result.cost_without_sharing
    assert result.expected_shortage < result.shortage_without_sharing


def test_the_papers_rule_alone_gives_the_clusters_of_chapter_4(north):
    level = north.problem.mean_demand / 6
    theirs = distribution.find_clusters(
        transshipments=north.transshipments, threshold=level, max_size=3
    )
    ours = clusters.solve_clusters(
        north, join_neighbours=False, max_km=np.inf, max_packs=2
    )
    flows = north.transshipments.max(axis=0)
    assert all(flows[i, j] > level[j] for i, j in ours.grouping.links)
    assert ours.grouping.members == theirs.members and ours.cluster_count > 0
