import itertools
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, estimate_outages, solve_table
from humops_lite.tables import sheets


def test_both_kinds_of_log_recover_the_chain_that_made_them():
    up = [True]
    for draw in np.random.default_rng(0).random(9_999):
        up.append(draw >= 0.02 if up[-1] else draw < 0.1)
    days = pd.date_range("1990-01-01", periods=len(up))
    daily = estimate_outages(pd.DataFrame({"date": days, "available": up}))
    assert (
        abs(daily.disruption_probability - 0.02) < 3 * daily.disruption_standard_error
    )
    assert abs(daily.recovery_probability - 0.1) < 3 * daily.recovery_standard_error

    runs = itertools.groupby(range(len(up)), key=up.__getitem__)
    spells = [days[list(run)][[0, -1]] for works, run in runs if not works]
    log = pd.DataFrame(spells, columns=["start", "end"])
    listed = estimate_outages(log, first_day=days[0], last_day=days[-1])
    assert listed.disruption_probability == daily.disruption_probability
    assert listed.recovery_probability == daily.recovery_probability


def test_an_outage_that_goes_on_counts_its_days_and_no_recovery():
    log = pd.DataFrame(
        {"start": ["2024-01-01", "2024-01-21"], "end": ["2024-01-10", ""]}
    )
    with pytest.raises(ValueError, match=r"end: it is empty in row 2.*set last_day"):
        estimate_outages(log)
    fit = estimate_outages(log, last_day="2024-01-31")
    assert (fit.mean_up_days, fit.mean_down_days) == approx((10, 20))


def test_days_missing_from_a_daily_log_do_not_count():
    days = ["2024-01-01", "2024-01-02", "2024-01-03", "2024-01-09", "2024-01-10"]
    fit = estimate_outages(pd.DataFrame({"date": days, "available": [1, 0, 1, 0, 0]}))
    assert (fit.disruption_probability, fit.recovery_probability) == (1, 0.5)
    assert "5 days are not in the log" in fit.notes[-1]


def test_a_log_with_no_change_gives_no_estimate():
    log = pd.DataFrame({"date": ["2024-01-01", "2024-01-02"], "available": "yes"})
    with pytest.raises(ValueError, match="No outage is seen to begin"):
        estimate_outages(log)


YEAR = {"first_day": "2024-01-01", "last_day": "2024-12-31"}
REGISTER = [
    *("A,2024-02-01,2024-03-01", "A,2024-08-01,2024-08-30"),
    *("B,2024-02-25,2024-03-05", "B,2024-08-25,2024-09-03", "C,2024-03-20,2024-04-08"),
]


def test_each_item_has_its_own_estimate_unless_it_has_too_few_outages(saved):
    fit = estimate_outages(saved("Produit,start,end", *REGISTER), **YEAR)
    assert list(fit.by_item["mean_down_days"]) == approx([30, 10, 100 / 5])
    assert list(fit.by_item["mean_up_days"]) == approx([305 / 2, 345 / 2, 995 / 5])
    assert list(fit.by_item["pooled"]) == ["no", "no", "both"]
    assert fit.mean_down_days == approx(20)


def test_solve_accepts_the_table_as_its_file_or_as_a_second_one(saved, tmp_path):
    out = tmp_path / "outages.xlsx"
    estimate_outages(saved("drug,start,end", *REGISTER), output=out, **YEAR)
    given = {"holding_cost": 0.01, "order_cost": 50, "max_shortage_fraction": 0.05}
    alone = solve_table("perishable", out, daily_demand=9, **given)
    drugs = pd.DataFrame({"drug": ["B", "A"], "daily_demand": 9})
    joined = solve_table("perishable", drugs, join=out, **given)
    assert list(joined["order_up_to"]) == list(alone["order_up_to"][[1, 0]])
    assert joined["order_up_to"][0] < joined["order_up_to"][1]


def test_outages_that_overlap_point_to_the_column_of_items(saved):
    source = saved("Präparat,start,end", *REGISTER)
    with pytest.raises(TableError, match="Präparat: outages overlap"):
        estimate_outages(source, **YEAR)
    assert (
        len(estimate_outages(source, columns={"item": "Präparat"}, **YEAR).by_item) == 3
    )
    assert estimate_outages(source, ignore="Präparat", **YEAR).mean_down_days == approx(
        88 / 3
    )


def test_outages_are_clipped_to_the_window(saved):
    rows = ["2023-01-05,2023-02-05", "2023-12-20,2024-01-10", "2024-06-01,2024-06-20"]
    fit = estimate_outages(saved("start,end", *rows), **YEAR)
    assert (fit.disruption_probability, fit.recovery_probability) == (1 / 335, 2 / 30)


@pytest.mark.parametrize("year", ["0224", "2004", "20240"])
def test_a_mistyped_year_is_refused(saved, year):
    rows = [
        f"{year}-02-01,2024-02-20",
        "2024-06-01,2024-06-20",
        "2024-10-01,2024-10-20",
    ]
    with pytest.raises(TableError, match="Row 2, column start"):
        estimate_outages(saved("start,end", *rows))


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
def test_workbooks_of_each_kind_and_their_hidden_rows(ending, tmp_path):
    source = Path(__file__).parents[1] / "tables" / f"outages.{ending}"
    if ending == "xlsx":
        book = openpyxl.Workbook()
        for row in sheets.read(source.with_suffix(".xls"))[0].rows.items():
            book.active.cell(row[0], 1, row[1][0]).offset(0, 1).value = row[1][1]
        book.active.row_dimensions[4].hidden = True
        book.save(source := tmp_path / "outages.xlsx")
    fit = estimate_outages(source, **YEAR)
    assert fit.mean_down_days == approx(95 / 3)
    if ending == "xls":
        assert "Hidden rows cannot be told" in str(fit.notes)
    else:
        assert "hidden: 4." in str(fit.notes)
        assert estimate_outages(source, hidden_rows="skip", **YEAR).mean_down_days == 10


def test_canadas_register_gives_figures_by_product(real_data):
    source, kinds = (
        real_data / "canada-drug-shortages.csv",
        ["resolved", "active_confirmed"],
    )
    window = {"first_day": "2017-03-14", "last_day": "2017-12-31"}
    fit = estimate_outages(
        source, where={"Shortage Status": kinds}, skip_bad_rows=True, **window
    )

    rows = pd.read_csv(source, dtype=str).query("`Shortage Status` in @kinds")
    start, end = (
        rows["Shortage Start Date"],
        rows["Actual Shortage End Date"].fillna("9"),
    )
    days = pd.date_range(*window.values()).strftime("%Y-%m-%d").to_numpy(str)
    usable = (start > "1900") & rows["DIN"].notna() & (start <= end)
    within = (start[usable].to_numpy(str)[:, None] <= days) & (
        days <= end[usable].to_numpy(str)[:, None]
    )
    down = (
        pd.DataFrame(within)
        .groupby(rows["DIN"][usable].to_numpy(), sort=False)
        .any()
        .to_numpy()
    )
    recoveries = (down[:, :-1] & ~down[:, 1:]).sum(axis=1)
    own = recoveries >= 2
    assert fit.mean_down_days == approx(down[:, :-1].sum() / recoveries.sum())
    assert list(fit.by_item["mean_down_days"][own]) == approx(
        down[own, :-1].sum(axis=1) / recoveries[own]
    )
    assert own.sum() > 50
