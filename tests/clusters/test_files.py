import pandas as pd
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import TableError, solve_table
from humops_lite.own_data import solving

COSTS = {"shortage_penalty": 10, "transshipment_cost": 3}
# The chapter's case by hand, if each clinic draws its own year.
WIDE = pd.DataFrame(
    {"month": [f"{2020 + k}-03" for k in range(4)], "A": range(4), "B": range(4)}
)
LONG = WIDE.melt("month", var_name="clinic", value_name="demand")
LONG["stock"] = LONG["clinic"].map({"A": 6, "B": 0})


def solve(table, **settings):
    return solve_table("clusters", table, **COSTS | settings)


def test_wide_and_long_give_the_answer_by_hand():
    result = solve(LONG, independent=True)
    assert list(result["send"]) == ["2 to B", "nothing"]
    assert list(result["stock_after"]) == [4, 2]
    assert "March, move 2 units" in result.attrs["advice"]
    for other in (
        solve(WIDE, stock="6;0", independent=True),
        solve(LONG.drop(columns="stock"), stock=[6, 0], independent=True),
        solve(WIDE.assign(month="Mar", year=range(4)), stock="6;0", independent=True),
    ):
        pd.testing.assert_frame_equal(result, other)


def test_real_units_are_counted_in_packs():
    result = solve(WIDE.assign(A=WIDE.A * 100, B=WIDE.B * 100), stock="600;0")
    assert list(result["send"]) == ["200 to B", "nothing"]
    assert list(result["mean_demand"]) == approx([150, 150])
    assert "save about 650 " in result.attrs["advice"]


@pytest.mark.parametrize(
    ("months", "settings", "season", "mean"),
    [
        (["2023-01", "2023-12", "2024-01"], {}, "December to January", 2 + 2),
        (["2023-01", "2023-12", "2024-01"], {"first_month": "Jan"}, "January to J", 2),
        (range(1, 13), {}, "January to December", 78),
        (range(1, 13), {"first_month": 12, "last_month": 2}, "December to Feb", 15),
    ],
)
def test_the_season_follows_the_calendar(months, settings, season, mean):
    table = pd.DataFrame({"month": months, "A": range(1, len(months) + 1), "B": 0})
    result = solve(table[::-1], stock="0;9", **settings)
    assert season in " ".join(result.attrs["notes"])
    assert result["mean_demand"][0] == approx(mean)


def test_only_a_cluster_shares():
    far = LONG.assign(clinic=LONG["clinic"].map({"A": "C", "B": "D"}), stock=0)
    result = solve(pd.concat([far.assign(cluster="y"), LONG.assign(cluster="x")]))
    assert list(result["clinic"]) == ["C", "D", "A", "B"]
    assert list(result["stock_after"]) == [0, 0, 4, 2]


def test_a_pair_gets_its_wall_chart():
    solving.recommend("clusters", LONG, COSTS).recommendation.draw(figure := Figure())
    assert figure.axes[0].get_title() == "A and B: review 1 of 1"


@pytest.mark.parametrize(
    ("table", "settings", "words"),
    [
        (WIDE, {}, "Column stock: it is missing"),
        (WIDE, {"stock": 6}, "one number for each of A, B"),
        (WIDE, {"stock": "6;0", "first_month": "May"}, "must be one of Mar"),
        (WIDE.assign(month="Mar"), {"stock": "6;0"}, "repeats the period"),
        (WIDE.assign(C=1, D=1, E=1, F=1), {"stock": [1] * 6}, "6 clinics"),
        (LONG[2:6], {}, "no year has reports from the whole cluster for Mar"),
        (LONG.assign(shortage_penalty=range(8)), {}, "A needs one value"),
        (LONG.assign(stock=["6;1"] * 4 + ["0"] * 4), {}, "one number for each"),
        (LONG.assign(cluster=["x"] * 4 + [None] * 4), {}, "empty for B"),
        (LONG.replace({"2021-03": "soon"}), {}, "Row 2, column month"),
    ],
)
def test_faults(table, settings, words):
    with pytest.raises(TableError, match=words):
        solve(table, **settings)


def test_packs_too_small_are_refused():
    with pytest.raises(ValueError, match=r"pack_size.*above the limit"):
        solve(WIDE, stock="60000;0", pack_size=1)
