"""A row for each drug, with pharmacy 2's own figures where they differ."""

import pandas as pd
import pytest
from click.testing import CliRunner

from humops_lite import TableError, sharing, solve_table
from humops_lite.cli import main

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
        assert [row.own_cost_1, row.own_cost_2] == list(best.own_cost)
        assert row.own_saving_2 == apart.own_cost[1] - best.own_cost[1]


def test_the_report_names_a_pharmacy_that_pays_more(tmp_path):
    drug = {"daily_demand": 1, "holding_cost": 1.125, "shortage_cost": 2250}
    drug |= {"transshipment_cost": 562.5, "shelf_life_days": 90}
    drug |= {"mean_up_days": 75, "mean_down_days": 100}
    drug |= {"mean_up_days_2": 7.5, "mean_down_days_2": 10}
    pd.DataFrame([drug]).to_csv(source := tmp_path / "drugs.csv", index=False)
    page = tmp_path / "report.html"
    words = ["solve", "sharing", str(source), "-o", str(page)]
    assert CliRunner().invoke(main, words).exit_code == 0
    report = page.read_text(encoding="utf-8")
    assert "pharmacy 1 saves 448.57 a day and pharmacy 2 loses 17.61" in report
    assert "Pharmacy 2 pays more than it would alone for 1 of 1" in report
    assert "Pharmacy 1 pays more" not in report and "Pharmacy 2 alone" in report


def test_a_row_that_cannot_be_is_named():
    table = pd.DataFrame({"daily_demand": [1, 1], "mean_down_days_2": [20, 30]})
    settings = {"transshipment_cost": 5, "mean_down_days": 20, "system": "one_supplier"}
    with pytest.raises(TableError, match=r"Row 2.*mean_down_days"):
        solve_table("sharing", table, **settings, **SHARED)
