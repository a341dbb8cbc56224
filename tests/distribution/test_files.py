import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, solve_table

COSTS = {"supply": 150, "shortage_penalty": 20, "cost_per_km": 0.1}
SITES = pd.DataFrame(
    [
        ("Store", "central", 0, 0, None),
        ("Hospital", "district", 0, 1, 30),
        ("Near", "clinic", 0, 1.5, 100),
        ("Far", "clinic", 0, 1.7, 100),
    ],
    columns=["name", "type", "latitude", "longitude", "demand"],
)


def test_scarce_stock_goes_to_the_nearest_and_a_hospital_treats_too():
    result = solve_table(
        "distribution", SITES, scenarios="certain", recourse="none", **COSTS
    )
    assert list(result["clinic_stock"][1:]) == approx([30, 100, 20])
    assert list(result["expected_shortage"][1:]) == approx([0, 0, 80])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (
            SITES.assign(type=["central", "district", "clinic", "post"]),
            "no tier .* post",
        ),
        (
            SITES.assign(type=["central", "district", "central", "clinic"]),
            "Store, Near",
        ),
        (SITES.assign(demand=[0, 0, 5, None]), "Row 4, column demand: it is empty"),
        (SITES.assign(latitude=[0, 0, 95, 0]), "Row 3, column latitude"),
        (SITES.drop(columns="demand"), "Column demand: it is missing"),
    ],
)
def test_faults(table, words):
    with pytest.raises(TableError, match=words):
        solve_table("distribution", table, **COSTS)


def test_malawis_real_facilities(real_data):
    sites = pd.read_csv(real_data / "malawi-health-facilities.csv").assign(demand=3000)
    settings = {
        "central_types": "Central Hospital",
        "central": "Lilongwe Central Hospital",
        "district_types": "District Hospital",
        "clinic_types": "*",
    } | {"supply": 1.5e6, "shortage_penalty": 20, "cost_per_km": 0.04}
    with pytest.raises(TableError, match="skip_unlocated") as caught:
        solve_table("distribution", sites, **settings)
    lost = sites["name"][sites["latitude"].isna()]
    assert len(lost) == 9 and all(name in str(caught.value) for name in lost)

    result = solve_table("distribution", sites, skip_unlocated=True, **settings)
    assert list(result["name"]) == list(sites["name"].drop(lost.index))
    assert result[["clinic_stock", "district_stock"]].sum().sum() == approx(1.5e6)
    assert all(name in " ".join(result.attrs["notes"]) for name in lost)
