import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, airlift, solve_table

WIDE = pd.DataFrame(
    {"Year": [2021, 2022, 2023], "North": [120, 30, 90], "South": [40, 200, 110]}
)
LONG = WIDE.melt("Year", var_name="region", value_name="demand")
MONEY = {"budget": 9000, "surface_cost": 50, "air_cost": 55}


def shortage(**changes):
    problem = airlift.Problem(demands=WIDE[["North", "South"]], **MONEY | changes)
    return airlift.optimize(problem).expected_shortage


@pytest.mark.parametrize("table", [WIDE, LONG, WIDE.assign(Total=9, remark="dry")])
def test_wide_and_long_tables_give_the_librarys_plan(table):
    result = solve_table("airlift", table, **MONEY)
    assert list(result["region"]) == ["North", "South"]
    assert result["total_expected_shortage"][0] == approx(shortage())


def test_long_table_gives_a_region_its_own_cost():
    table = LONG.assign(surface_cost=[None, None, None, 30, None, None])
    result = solve_table("airlift", table, **MONEY)
    assert result["total_expected_shortage"][0] == approx(
        shortage(surface_cost=[50, 30])
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (pd.concat([LONG, LONG[:1]]), "Row 7: it repeats"),
        (WIDE.assign(min_air_budgt=5), "Did you mean 'min_air_budget'"),
    ],
)
def test_faults(table, words):
    with pytest.raises(TableError, match=words):
        solve_table("airlift", table, **MONEY)


def test_a_year_that_a_region_did_not_report_is_left_out():
    result = solve_table("airlift", LONG[:-1], **MONEY)
    assert result.equals(solve_table("airlift", WIDE[:-1], **MONEY))
    assert "Left out 2023, for missed reports from South" in str(result.attrs["notes"])
