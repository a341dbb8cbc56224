"""A unit in a header is converted, or the file is refused."""

import pandas as pd
import pytest

from humops_lite import TableError, solve_table

DRUG = {
    "daily_demand": 40,
    "holding_cost": 0.01,
    "shelf_life_days": 720,
    "order_cost": 50,
}
DRUG |= {"max_shortage_fraction": 0.05, "disruption_probability": 0.01}
DRUG |= {"recovery_probability": 0.05}


def solve(**changes):
    """Solve with some columns replaced by a header and a value."""
    row = dict(changes.get(name, (name, value)) for name, value in DRUG.items())
    return solve_table("perishable", pd.DataFrame([row]))


@pytest.mark.parametrize(
    ("name", "header", "value", "meant"),
    [
        ("shelf_life_days", "Shelf life (months)", 1, 30),
        ("shelf_life_days", "shelf_life_weeks", 4, 28),
        ("shelf_life_days", "Shelf life [ans]", 0.1, 36.5),
        ("daily_demand", "Monthly demand", 600, 20),
        ("daily_demand", "Demand (thousands per year)", 7.3, 20),
        ("holding_cost", "Holding cost (USD/unit/year)", 7.3, 0.02),
        ("order_cost", "Order cost (USD)", 70, 70),
        ("max_shortage_fraction", "Max shortage fraction (%)", 2, 0.02),
        ("max_shortage_fraction", "Max shortage fraction (%)", "2%", 0.02),
        ("max_shortage_fraction", "Max shortage fraction (%)", 0.02, 0.02),
    ],
)
def test_a_stated_unit_is_converted(name, header, value, meant):
    result = solve(**{name: (header, value)})
    assert result.equals(solve(**{name: (name, meant)})) and not result.equals(solve())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"disruption_probability": ("Disruption probability (per month)", 0.3)},
            "cannot be",
        ),
        ({"holding_cost": ("Holding cost (per 1,000)", 10)}, "cannot be"),
        (
            {
                "order_cost": ("Order cost (USD)", 5),
                "holding_cost": ("Holding cost (€)", 1),
            },
            "money",
        ),
        (
            {
                "daily_demand": ("Daily demand (tablets)", 5),
                "holding_cost": ("Holding cost (per box)", 1),
            },
            "stock in different units",
        ),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(changes, words):
    with pytest.raises(TableError, match=words):
        solve(**changes)


def test_a_row_of_units_counts_as_the_header_does(saved):
    source = saved("drug,daily_demand,shelf_life", ",units/week,months", "A,280,1")
    others = {
        k: v for k, v in DRUG.items() if k not in ("daily_demand", "shelf_life_days")
    }
    expected = solve(shelf_life_days=("shelf_life_days", 30))
    assert solve_table("perishable", source, **others)["order_up_to"].equals(
        expected["order_up_to"]
    )
