"""Networks, scenarios, the stand-in, clusters, and a real facility list."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.sparse.csgraph import connected_components

from humops_lite import distribution
from humops_lite.distribution import build_network, cases, find_clusters

SITES = {
    "central": (0, 0),
    "regions": [(0, 100), (30, 0)],
    "districts": [(30, 60), (0, 80)],
    "clinics": [(33, 64), (0, 90)],
}


def test_sites_are_fed_from_the_nearest_parent_or_from_any():
    nearest = build_network(**SITES, cost_per_km=1, transshipment_cost_factor=2)
    assert nearest.district_cost == approx([100 + 50, 100 + 20])
    assert nearest.delivery_cost.tolist() == [[5, np.inf], [np.inf, 10]]
    assert nearest.transshipment_cost[1, 0] == approx(2 * np.hypot(33, 26))
    complete = build_network(**SITES, cost_per_km=1, single_source=False)
    assert complete.district_cost == approx([30 + 60, 30 + np.hypot(30, 80)])
    assert np.isfinite(complete.delivery_cost).all()


@pytest.mark.parametrize("none", [None, [], np.zeros((0, 2))])
def test_without_regions_the_centre_feeds_the_districts(none):
    network = build_network(**SITES | {"regions": none}, cost_per_km=1)
    assert network.district_cost == approx([np.hypot(30, 60), 80])


def test_poor_roads_are_nested_and_add_up_to_a_half():
    good, some, many = (
        distribution.stand_in(clinics=100, poor_road_share=share).network
        for share in (0, 0.1, 0.5)
    )
    pairs = np.triu_indices(100, 1)
    few, more = (
        (n.transshipment_cost[pairs] / good.transshipment_cost[pairs])
        for n in (some, many)
    )
    assert [(few > 1).mean(), (more > 1).mean()] == approx([0.1, 0.5], abs=0.02)
    assert (few[few > 1] == more[few > 1]).all()
    assert [more.min(), more.max()] == approx([1, 1.5], abs=0.01)
    assert (many.transshipment_cost == many.transshipment_cost.T).all()
    assert many.district_cost.sum() > good.district_cost.sum()


@pytest.mark.parametrize("centre", [(-14, 33.8), (60, 179.5)])
def test_degrees_give_great_circle_distances(centre):
    sites = centre + np.random.default_rng(0).uniform(-4, 4, (20, 2))
    sites[:, 1] = (sites[:, 1] + 180) % 360 - 180
    network = build_network(
        central=centre,
        regions=None,
        districts=[(centre[0] + 1, centre[1])],
        clinics=sites,
        cost_per_km=1,
        coordinates="degrees",
    )
    lat, lon = np.radians(sites).T
    half = np.sin((lat - lat[:, None]) / 2) ** 2
    half += np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon - lon[:, None]) / 2) ** 2
    assert network.transshipment_cost == approx(
        2 * 6371 * np.arcsin(half**0.5), rel=2e-3
    )
    assert network.districts[0] == approx([0, 111.2], abs=0.1)


def test_scenarios_follow_table_2():
    usual = np.linspace(10, 400, 500)
    table = distribution.demand_scenarios(clinic_demand=usual)
    assert table.probabilities.tolist() == [0.19, 0.01] * 5
    eighths = 8 * table.demand / usual
    assert eighths[:6, :, 7] == approx(
        np.array([[2, 3], [2, 1], [4, 4], [4, 3], [6, 5], [6, 8]])
    )
    assert (table.demand[::2, 0] == table.demand[1::2, 0]).all()
    assert (eighths[6:, 1] / eighths[6:, 0]).mean(axis=1) == approx([2, 0.1, 0.75, 1])
    for row, ends in (6, [0.9, 1.1]), (8, [0.2, 1.8]):
        draws = eighths[row, 0] / 4
        assert [draws.min(), draws.max()] == approx(ends, abs=0.02)
    other = distribution.demand_scenarios(
        clinic_demand=usual, pooled_mean=True, high1_shares=(1 / 3, 5 / 6)
    )
    assert other.demand[6, 0] == approx(usual.mean() / 2, rel=0.11)
    assert other.demand[4, :, 0] == approx([10 / 3, 50 / 6])


def test_stand_in_has_the_papers_totals_and_its_regions_add_up():
    whole = distribution.base_case()
    assert whole == distribution.stand_in() != distribution.stand_in(seed=1)
    assert (len(whole.network.regions), whole.network.delivery_cost.shape) == (
        3,
        (21, 266),
    )
    assert whole.season_demand[2].sum() == approx(1_993_989)
    parts = [distribution.stand_in(region=name) for name in cases.DISTRICTS]
    assert sum(part.supply for part in parts) == approx(1_500_000, abs=2)
    assert (
        np.vstack([p.network.clinics for p in parts]) == whole.network.clinics
    ).all()
    assert (np.dstack([part.demand for part in parts]) == whole.demand).all()


def test_stand_in_facts_agree_with_the_census(real_data):
    for row in pd.read_csv(real_data / "malawi-districts.csv").itertuples():
        lat, lon, thousands, area = cases.DISTRICTS[row.region][row.district]
        assert (lat, lon) == approx((row.latitude, row.longitude), abs=0.051)
        assert (thousands, area) == (round(row.population_2018 / 1000), row.area_km2)


def test_a_real_facility_list_goes_through(real_data):
    sites = pd.read_csv(real_data / "malawi-health-facilities.csv").dropna(
        subset="latitude"
    )
    place = sites[["latitude", "longitude"]]
    assert place.duplicated().any() and sites["name"].duplicated().any()
    network = build_network(
        central=(-13.97, 33.79),
        regions=None,
        districts=place[sites["type"] == "District Hospital"],
        clinics=place,
        clinic_names=sites["name"],
        coordinates="degrees",
    )
    table = distribution.demand_scenarios(clinic_demand=pd.Series(3000, sites.index))
    problem = distribution.Problem(
        network=network,
        demand=table.demand,
        probabilities=table.probabilities,
        supply=1.5e6,
        shortage_penalty=30,
    ).given([0, 4, 8])
    plan = distribution.optimize(problem)
    assert plan.problem.network.clinic_names == tuple(sites["name"])
    assert plan.expected_shortage == approx(distribution.shortage_floor(problem))


@pytest.mark.parametrize("seed", range(4))
def test_clusters_are_the_components_of_the_links(seed):
    rng = np.random.default_rng(seed)
    flows = rng.random((3, 30, 30)) * (rng.random((3, 30, 30)) < 0.02)
    threshold = rng.uniform(0, 0.8, 30)
    found = find_clusters(transshipments=flows, threshold=threshold)
    _, labels = connected_components(flows.max(axis=0) > threshold, directed=False)
    assert (
        (labels == labels[:, None]) == (found.labels == found.labels[:, None])
    ).all()
    assert found.sizes.tolist() == sorted(np.bincount(labels), reverse=True)
    assert [found.labels[m].tolist() for m in found.members] == [
        [k] * size for k, size in enumerate(found.sizes)
    ]


def test_max_size_keeps_the_strongest_links():
    flows = np.zeros((1, 5, 5))
    flows[0, [0, 1, 2, 4], [1, 2, 3, 4]] = 5, 9, 7, 99
    found = find_clusters(transshipments=flows, threshold=0, max_size=3)
    assert found.members == [[1, 2, 3], [0], [4]]
    assert found.links.tolist() == [[1, 2], [2, 3]]
    assert found.sender_share == 3 / 5
    assert find_clusters(transshipments=flows, threshold=9).sizes.tolist() == [1] * 5
