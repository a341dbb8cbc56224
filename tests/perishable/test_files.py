import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, solve_table
from humops_lite.core.records import summary
from humops_lite.own_data import solving
from humops_lite.perishable import base_case, optimize

SHARED = {
    "holding_cost": 0.025,
    "order_cost": 250,
    "max_shortage_fraction": 0.05,
    "disruption_probability": 1 / 90,
    "recovery_probability": 1 / 30,
}
DRUGS = pd.DataFrame(
    {
        "drug": ["Fentanyl", "Keeps", "Fragile"],
        "daily_demand": [45, 10, 45],
        "shelf_life_days": [90, None, 14],
    }
)


@pytest.mark.parametrize("method", ["exact", "whole_days", "paper"])
def test_each_row_gets_its_name_and_the_librarys_policy(method):
    result = solve_table("perishable", DRUGS, **SHARED, method=method)
    changes = [
        {},
        {"daily_demand": 10, "shelf_life_days": None},
        {"shelf_life_days": 14},
    ]
    assert result.to_dict("records") == [
        {"drug": name, **summary(optimize(base_case(**change), method=method))}
        for name, change in zip(DRUGS["drug"], changes, strict=True)
    ]
    assert "out of reach for Fragile." in result.attrs["advice"]
    assert ("whole_days" in result.attrs["advice"]) == (method != "whole_days")


def test_a_row_can_keep_its_review_period():
    table = DRUGS.assign(review_period=[7, None, None])
    result = solve_table("perishable", table, **SHARED, method="whole_days")
    weekly = optimize(base_case(), review_period=7)
    assert result["order_up_to"][0] == approx(weekly.order_up_to)
    assert result["review_period"][1] > 7


def test_a_table_without_shelf_lives_is_told_that_nothing_expires():
    table = DRUGS.drop(columns="shelf_life_days")
    notes = solving.recommend("perishable", table, SHARED).notes
    assert any("shelf_life_days" in note for note in notes)


def test_bad_rows_are_reported_together():
    table = DRUGS.assign(daily_demand=[0, 10, 45], shelf_life_days=[90, None, 0.5])
    with pytest.raises(TableError, match=r"(?s)daily_demand.*shelf_life_days"):
        solve_table("perishable", table, **SHARED)
