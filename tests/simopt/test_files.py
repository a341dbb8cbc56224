import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, simopt, solve_table
from humops_lite.simopt import files

DRUG = pd.DataFrame(
    {"Drug": ["A"], "Demand": 25, "Up days": 100, "Down days": 30, "Lead time days": 6}
)
REST = {"shortage_cost": 5, "waste_cost": 1, "holding_cost": 0.001, "order_cost": 0.5}
REST |= {"shelf_life_months": 3, "replications": 10}


def test_a_row_is_searched_on_one_sample_and_priced_on_another():
    (row,) = solve_table("simopt", DRUG, **REST, step=70).itertuples()
    problem = simopt.base_case()
    searched, fresh = (
        {
            "scenarios": simopt.sample_scenarios(
                problem, horizon_days=96 + 360, replications=10, seed=seed
            ),
            "warm_up_days": 96,
        }
        for seed in (0, 1)
    )
    best = simopt.optimize(problem, levels=range(70, 3501, 70), **searched)
    s, S = best.path[-1]
    scored = simopt.simulate(problem, reorder_point=s, order_up_to=S, **fresh)
    assert (row.drug, row.reorder_point, row.order_up_to, row.step) == ("A", s, S, 70)
    assert row.cost_per_day == approx(scored.cost_per_day)


def test_a_long_shelf_life_is_simulated_until_stock_expires():
    slow = DRUG.assign(Demand=0.001)
    result = solve_table("simopt", slow, **REST | {"shelf_life_months": 24})
    assert result["waste_per_day"][0] > 0


def test_a_grid_that_is_too_small_is_flagged():
    result = solve_table("simopt", DRUG, **REST, step=2)
    assert result["at_grid_edge"][0] and "another step" in result.attrs["advice"]


@pytest.mark.parametrize("sd", [1, 3, 8])
def test_demand_has_the_mean_and_spread_given(sd):
    law = files._demand(9, sd)
    assert (law.mean(), law.std()) == approx((9, sd))
    assert law.support()[0] == 0


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (DRUG.drop(columns="Down days"), "both up_days and down_days"),
        (DRUG.assign(**{"Up days": 0.5}), "Row 1, column up_days"),
        (DRUG.assign(**{"Lead time days": 10**6}), "lead_time_days"),
        (DRUG.assign(method="binry"), "binary"),
    ],
)
def test_faults_are_named(table, words):
    with pytest.raises(TableError, match=words):
        solve_table("simopt", table, **REST)
