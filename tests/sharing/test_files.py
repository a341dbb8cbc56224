"""A row for each drug, with pharmacy 2's own figures where they differ."""

import pandas as pd
import pytest

from humops_lite import TableError, sharing, solve_table

SHARED = {"holding_cost": 0.1, "shortage_cost": 80, "mean_up_days": 180}


def test_each_column_reaches_its_own_pharmacy():
    table = pd.DataFrame(
        {
            "Drug": ["unlike", "alike"],
            "Daily demand 1": [1, 1],
            "Daily demand 2": [3, None],
            "transshipment_cost": [5, 5],
            "transshipment_cost_2": [40, None],
        }
    )
    result = solve_table("sharing", table, mean_down_days=20, **SHARED)
    unlike = sharing.Problem(
        daily_demand=(1, 3), transshipment_cost=(5, 40), mean_down_days=20, **SHARED
    )
    alike = unlike.replace(daily_demand=1, transshipment_cost=5)
    for row, problem in zip(result.itertuples(), (unlike, alike), strict=True):
        best = sharing.optimize(problem)
        apart = sharing.optimize(problem.replace(system="separate"))
        assert (row.order_up_to_1, row.order_up_to_2) == best.order_up_to
        assert row.transshipments_per_day_2 == best.transshipments_per_day[1]
        assert row.saving == pytest.approx(apart.total_cost - best.total_cost)


def test_a_row_that_cannot_be_is_named():
    table = pd.DataFrame({"daily_demand": [1, 1], "mean_down_days_2": [20, 30]})
    settings = {"transshipment_cost": 5, "mean_down_days": 20, "system": "one_supplier"}
    with pytest.raises(TableError, match=r"Row 2.*mean_down_days"):
        solve_table("sharing", table, **settings, **SHARED)
