"""The case on real sites fits what the paper prints, and its map is Malawi."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import distribution
from humops_lite.distribution import cases, plots


@pytest.mark.parametrize("clinics", [30, 266, 329])
@pytest.mark.parametrize("total", [cases.STATED_SEASON, cases.IMPLIED_SEASON])
def test_demand_has_the_printed_aggregates(clinics, total):
    problem = cases.malawi(clinics=clinics, usual_season=total)
    usual = problem.given(["MED1"]).mean_demand
    assert usual.sum() == approx(total)
    assert usual.std() / usual.mean() == approx(0.11)
    early, late = problem.probabilities @ problem.demand.sum(axis=2)
    assert early / late == approx(674_702 / 1_319_287)


def test_the_early_share_changes_only_the_timing():
    fitted, table = cases.malawi(), cases.malawi(early_share=None)
    assert fitted.season_demand == approx(table.season_demand)
    assert np.array_equal(fitted.demand[::2, 0], fitted.demand[1::2, 0])
    assert table.demand[0, 0] / table.demand[0, 1] == approx(2 / 3)


@pytest.mark.parametrize("variation", [0, 1])
def test_the_whole_range_of_variation_can_be_fitted(variation):
    usual = cases.malawi(variation=variation).given(["MED1"]).mean_demand
    assert usual.std() / usual.mean() == approx(variation, abs=1e-9)


def test_the_regions_add_up_to_the_country():
    regions = [cases.malawi(region=name) for name in cases.DISTRICTS]
    assert [len(r.network.districts) for r in regions] == [5, 9, 11]
    assert sum(r.supply for r in regions) == approx(1.5e6, abs=2)
    total = sum(r.mean_demand.sum() for r in regions)
    assert total == approx(cases.malawi().mean_demand.sum())


@pytest.mark.parametrize(
    "bad",
    [
        *({"region": "Eastern"}, {"clinics": 330}, {"usual_season": 0}),
        *({"variation": 2}, {"early_share": 0.6}, {"max_transfer_km": -1}),
    ],
)
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        cases.malawi(**bad)


def test_the_sites_are_those_of_the_source():
    if "HUMOPS_TEST_DATA" not in os.environ:
        pytest.skip("HUMOPS_TEST_DATA is not set")

    def positions(path):
        rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
        pairs = [(row["latitude"], row["longitude"]) for row in rows if row["latitude"]]
        return np.array(pairs, dtype=float)

    ours = positions(Path(cases.__file__).parent / "data" / "facilities.csv")
    folder = Path(os.environ["HUMOPS_TEST_DATA"])
    source = positions(folder / "malawi-health-facilities.csv")
    assert np.abs(ours[:, None] - source).max(axis=2).min(axis=1).max() < 6e-4


def test_the_map_has_the_clinics_inside_the_border_and_mostly_on_land():
    network = cases.malawi(clinics=329).network
    ax = plots.network_map(network, ax=Figure().subplots())
    border, lake = (patch.get_path() for patch in ax.patches)
    assert border.contains_points(network.clinics).mean() > 0.95
    assert lake.contains_points(network.clinics).mean() < 0.05
    assert {"Mzuzu", "Lilongwe", "Blantyre"} < {text.get_text() for text in ax.texts}


def test_a_network_elsewhere_gets_no_outline():
    network = distribution.build_network(
        coordinates="degrees",
        central=(5.3, -4.0),
        regions=None,
        districts=[(6.8, -5.3)],
        clinics=[(7.0, -5.0)],
    )
    ax = plots.network_map(network, ax=Figure().subplots())
    assert len(ax.patches) == 0
    assert ax.axison
