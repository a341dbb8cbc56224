import pandas as pd
import pytest

from humops_lite import TableError, adaptive, solve_table

SHARED = {
    "order_cost": 120,
    "holding_cost": 0.012,
    "shelf_life_days": 90,
    "disruption_probability": 1 / 90,
    "recovery_probability": 1 / 30,
    "window_days": 14,
    "benchmark_days": 21,
}
WIDE = pd.DataFrame(
    {
        "date": pd.date_range("2024-01-01", periods=42),
        "Steady": [70, 70, 70, 70, 70, 0, 0] * 6,
        "Up": [100] * 28 + [300] * 14,
        "Down": [400] * 7 + [100] * 21 + [10] * 14,
    }
)
LONG = WIDE.melt("date", var_name="drug", value_name="quantity")


def solve(table, **settings):
    return solve_table("adaptive", table, **SHARED | settings)


def test_drugs_are_ranked_by_the_librarys_test():
    result = solve(WIDE).set_index("drug")
    assert list(result.index) == ["Down", "Up", "Steady"]
    assert list(result["risk"]) == ["waste", "shortage", "none"]
    assert list(result["current_daily_demand"]) == [100, 100, 50]
    for drug, row in result.iterrows():
        check = adaptive.check_update(
            adaptive.base_case(),
            current_daily_demand=row["current_daily_demand"],
            recent_demand=WIDE[drug][-14:],
        )
        assert (row["update"], row["priority"]) == (check.update, check.priority)
        assert (row["review_period"], row["order_up_to"]) == check.new_policy
    assert "2 of 3 policies, most urgent first: Down, Up." in result.attrs["advice"]


def test_shuffled_transactions_with_gaps_give_the_same_and_say_so():
    halves = LONG[LONG["quantity"] > 0].assign(quantity=lambda t: t["quantity"] / 2)
    result = solve(pd.concat([halves, halves]).sample(frac=1, random_state=0))
    pd.testing.assert_frame_equal(result, solve(WIDE))
    notes = " ".join(result.attrs["notes"])
    assert "added up" in notes and "counts as 0: 12 of 126" in notes


def test_each_drug_of_a_long_table_may_have_its_own_figures():
    own = LONG.assign(
        current_daily_demand=LONG["drug"].map({"Up": 290}),
        waste_threshold=LONG["drug"].map({"Down": 1}),
    )
    result = solve(own).set_index("drug")
    assert not result["update"].any()
    kept = adaptive.optimize(adaptive.base_case(), daily_demand=290)
    assert result["order_up_to"]["Up"] == kept.order_up_to


def test_the_policy_date_chooses_the_days_that_the_policy_was_set_for():
    result = solve(WIDE, policy_date="2024-01-21").set_index("drug")
    assert result["current_daily_demand"]["Down"] == 200


@pytest.mark.parametrize(
    ("table", "settings", "words"),
    [
        (WIDE[:10], {}, "span 10 days"),
        (WIDE[:30], {}, "Set current_daily_demand"),
        (WIDE, {"policy_date": "2025-01-01"}, "not all in the table"),
        (WIDE, {"shelf_life_days": 0}, "Steady, Up, Down: shelf_life_days"),
        (WIDE.replace(400, -4), {}, "Row 1, column Down.*6 more rows"),
        (WIDE.drop(columns="date"), {}, "date: it is missing"),
    ],
)
def test_faults_say_what_to_mend(table, settings, words):
    with pytest.raises(TableError, match=words):
        solve(table, **settings)


def test_with_no_date_a_slow_drift_brings_a_question():
    levels = [300] * 100 + [150] * 365 + [100] * 365
    dates = pd.date_range("2022-01-01", periods=len(levels))
    table = pd.DataFrame({"date": dates, "Steady": 50, "Fading": levels})
    result = solve(table).set_index("drug")
    assert not result["update"].any()
    assert result["reset_if_years_old"].dropna().to_dict() == {"Fading": 2}
    assert "When was each policy set?" in result.attrs["advice"]
    assert "1 of 2 drugs: Fading." in result.attrs["advice"]

    for years, due in [(1, False), (2, True)]:
        dated = solve(table, policy_date=str(dates[-1 - 365 * years].date()))
        assert dated["update"].any() == due
        assert "reset_if_years_old" not in dated
        assert "When was" not in dated.attrs["advice"]
