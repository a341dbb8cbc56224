"""Monthly reports and ledgers, as they come, give what a tidy table gives."""

import shlex

import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

from humops_lite import TableError, solve_table
from humops_lite.cli import main

SHARING = {"shortage_penalty": 5, "transshipment_cost": 0.2}
DRUG = {"order_cost": 20, "holding_cost": 0.01, "shelf_life_days": 90}
DRUG |= {"disruption_probability": 0.01, "recovery_probability": 0.04}
MONEY = {"budget": 300, "surface_cost": 1, "air_cost": 2}


def tidy(january="2024-01", february="2024-02", header="month,clinic,demand,stock"):
    ash = [f"{january},Ash,100,500", f"{february},Ash,100,"]
    return [header, *ash, f"{january},Birch,100,0", f"{february},Birch,100,"]


def notes(result):
    return " ".join(result.attrs["notes"])


@pytest.mark.parametrize(
    "lines",
    [
        tidy("202401", "202402"),
        tidy("2024M01", "2024M02"),
        tidy("Janvier 2024", "Février 2024"),
        tidy("janv. 2024", "févr.-24"),
        tidy("janeiro de 2024", "FEVEREIRO 2024"),
        tidy("ene-2024", "1 de febrero de 2024"),
        tidy("2024,1", "2024,2", "Année,Mois,Structure,Consommation,Stock final"),
        tidy(header="periodid,organisationunitname,Value,SOH"),
        tidy(header="Period,Facility Name,Total Consumed Quantity,Stock on hand"),
        ["When,Who,demand,stock", *tidy(header="#date,#loc +name,,")],
        [
            "clinic,January 2024,February 2024,Total,stock",
            "Ash,100,100,200,500",
            "Birch,100,100,200,0",
        ],
        ["Facility,Stock,202401,202402", "Ash,500,100,100", "Birch,0,100,100"],
        [*tidy(), "2023-01,Ash,700,"],
        [*tidy(), "2023-01,Ash,700,", "2023-01,Birch,,"],
        [*tidy(), "2023-01,Ash,100,9", "2023-01,Birch,100,900"],
        [*tidy(), "2024-01,Total,200,", "2024-02,Lakeside total,200,"],
    ],
)
def test_reports_in_any_usual_form(saved, lines):
    result = solve_table("clusters", saved(*lines), **SHARING)
    assert result.equals(solve_table("clusters", saved(*tidy()), **SHARING))
    assert list(result["send"]) == ["108 to Birch", "nothing"]


def test_columns_are_named_and_rows_chosen(saved):
    rows = [f"{row},{code}" for code in ("007", "8") for row in tidy()[1:]]
    source = saved("when,who,out,left,code", *rows)
    named = {"month": "when", "clinic": "who", "demand": "out", "stock": "left"}
    with pytest.raises(TableError, match=r"Column code: .*007, 8"):
        solve_table("clusters", source, columns=named, **SHARING)
    result = solve_table(
        "clusters", source, columns=named, where={"code": 7}, **SHARING
    )
    assert result["send"][0] == "108 to Birch" and "4 of 8 rows" in notes(result)
    for options, words in [
        ({"columns": named, "where": {"code": 9}}, "The values are 007, 8"),
        ({"columns": named, "where": {"kode": 8}}, "Did you mean 'code'"),
        ({"columns": {"out": "demand"}}, "Put ours first"),
        ({"where": "code=8"}, "where must be a dict"),
    ]:
        with pytest.raises(ValueError, match=words):
            solve_table("clusters", source, **options, **SHARING)


def test_the_command_that_an_error_prints_works(saved):
    source = saved(*tidy(header="month,clinic,Abgabe,stock"), name="my file.csv")
    words = [
        "solve",
        "clusters",
        str(source),
        *(f"--set={k}={v}" for k, v in SHARING.items()),
    ]
    refusal = CliRunner().invoke(main, words).stderr
    assert "month, clinic, Abgabe, stock" in refusal
    again = shlex.split(refusal.splitlines()[-1])
    assert (
        "108 to Birch" in CliRunner().invoke(main, again[again.index("solve") :]).stdout
    )


@pytest.mark.parametrize("header", ["month,who,opening,out", "month,who,first,out"])
def test_a_long_table_is_not_taken_for_a_wide_one(saved, header):
    source = saved(header, "2024-01,A,5,1", "2024-01,B,5,1")
    with pytest.raises(
        TableError, match=r"(?s)clinic and demand were not found.*month, who"
    ):
        solve_table("clusters", source, stock="1;1", **SHARING)


@pytest.mark.parametrize("other", ["ASH", "A sh", "Ásh", "Ash."])
def test_two_spellings_are_named_and_can_be_merged(saved, other):
    source = saved(*tidy()[:2], tidy()[2].replace("Ash", other), *tidy()[3:])
    with pytest.raises(TableError, match=f"Ash, {other} look like one name") as caught:
        solve_table("clusters", source, **SHARING)
    assert len(caught.value.faults) == 1
    result = solve_table("clusters", source, merge_spellings=True, **SHARING)
    assert result["send"][0] == "108 to Birch"


def test_names_that_differ_in_a_sign_or_a_dose_are_different():
    names = ["A+", "A-", "Drug 1.5", "Drug 15", "Total parenteral nutrition"]
    table = pd.DataFrame({"year": 1, "region": names, "demand": 5})
    assert list(solve_table("airlift", table, **MONEY)["region"]) == names


def test_one_cause_gives_one_message_and_its_rows_can_be_left_out(saved):
    rows = [f"{year},{'soon' if year % 2 else 50}" for year in range(2, 1002)]
    source = saved("year,demand", *rows)
    with pytest.raises(TableError, match="499 more rows") as caught:
        solve_table("airlift", source, **MONEY)
    assert len(caught.value.faults) == 1
    result = solve_table("airlift", source, skip_bad_rows=True, **MONEY)
    assert result["mean_demand"][0] == 50 and "left out: 500" in notes(result)
    assert ", ".join(map(str, range(3, 1002, 2))) in notes(result)


def test_ambiguous_numbers_are_never_skipped(saved):
    with pytest.raises(TableError, match="ambiguous"):
        solve_table(
            "airlift", saved("year;A", "1;1.250", "2;7"), skip_bad_rows=True, **MONEY
        )


def test_a_region_that_is_the_sum_of_the_others_is_named():
    table = pd.DataFrame({"A": [1, 5, 2], "B": [4, 4, 9]}).eval("Nation = A + B")
    with pytest.raises(TableError, match="Nation is the sum of the others"):
        solve_table("airlift", table, **MONEY)
    assert len(solve_table("airlift", table, keep_implausible=True, **MONEY)) == 3


@pytest.mark.parametrize(
    "lines",
    [
        ["region,2022,2023", "A,120,240"],
        ["year,month,region,demand", "2022,1,A,5", "2022,2,A,15", "2023,7,A,20"],
    ],
)
def test_airlift_takes_years_across_the_top_and_monthly_reports(saved, lines):
    assert solve_table("airlift", saved(*lines), **MONEY)["mean_demand"][0] == approx(
        180
    )


def ledger(header, issue, other):
    days = pd.date_range("2024-01-07", periods=21, freq="7D").date
    rows = [f"{day},Alvorin,{issue},70" for day in days]
    return [f"date,drug,{header},quantity", *rows, f"2024-04-30,Alvorin,{other},1400"]


@pytest.mark.parametrize(
    "words",
    [("movement", "OUT", "IN"), ("Typ", "Sortie", "Entrée"), ("x", "Sale", "Loss")],
)
def test_receipts_and_losses_are_not_demand(saved, words):
    source, given = saved(*ledger(*words)), DRUG | {"current_daily_demand": 10}
    with pytest.raises(TableError, match=f"Column {words[0]}: only issues"):
        solve_table("adaptive", source, **given)
    row = solve_table("adaptive", source, where={words[0]: words[1]}, **given).iloc[0]
    assert (row["new_daily_demand"], row["update"], row["order_up_to"]) == (
        10,
        False,
        409,
    )


def daily(**columns):
    return pd.DataFrame({"date": pd.date_range("2024-01-01", periods=150), **columns})


def test_parts_of_a_date_are_no_drugs():
    table = daily(Alvorin=10, Year=2024, Month=range(150), WeekNo=3, día=5, Bexatol=4)
    assert list(solve_table("adaptive", table, **DRUG)["order_up_to"]) == [409, 199]
    with pytest.raises(TableError, match="Returns cannot be"):
        solve_table("adaptive", daily(Sold=10, Returns=1), **DRUG)


def test_a_mistyped_year_is_named():
    table = daily(Alvorin=10)
    table.loc[4, "date"] = pd.Timestamp("2042-01-05")
    with pytest.raises(TableError, match="Row 5, column date: it is 18 years"):
        solve_table("adaptive", table, **DRUG)


@pytest.mark.parametrize(
    "lines",
    [
        ["date,drug,demand", *(f"2024-0{m}-01,A,3000" for m in range(1, 8))],
        ["year,month,drug,demand", *(f"2024,{m},A,3000" for m in (1, 2, 4, 5, 6, 7))],
        ["drug," + ",".join(f"20240{m}" for m in range(1, 8)), "A" + ",3000" * 7],
    ],
)
def test_a_monthly_total_is_not_a_days(saved, lines):
    result = solve_table("adaptive", saved(*lines), round_demand=False, **DRUG)
    assert result["new_daily_demand"][0] == approx(6000 / 61)
    assert "monthly" in notes(result)


def test_a_second_table_gives_each_drug_of_a_wide_table_its_own_figures():
    own = pd.DataFrame({"item": ["b", "A"], "order_cost": [20, 200]})
    result = solve_table("adaptive", daily(A=10, B=10), join=own, **DRUG).set_index(
        "drug"
    )
    dear = solve_table("adaptive", daily(A=10), **DRUG | {"order_cost": 200})
    assert dict(result["order_up_to"]) == {"A": dear["order_up_to"][0], "B": 409}


def test_ivory_coasts_reports_give_transfers_for_a_district(real_data):
    source = real_data / "ivory-coast-monthly-reports.csv"
    where = {"product_code": "AS27133", "district": "ABENGOUROU"}
    result = solve_table("clusters", source, where=where, last_month="Dec", **SHARING)
    rows = pd.read_csv(source).query(
        "product_code == 'AS27133' and district == 'ABENGOUROU'"
    )
    stock = rows.sort_values(["year", "month"]).groupby("site_code")["stock_end"].last()
    used = rows.pivot_table(
        "stock_distributed", ["year", "month"], "site_code"
    ).dropna()
    autumn = used.groupby("month").mean().loc[10:12].sum()
    assert list(result["stock"]) == list(stock)
    assert list(result["mean_demand"]) == approx(list(autumn))
    assert (
        result["stock_after"].sum() == stock.sum() and "to C4023" in result["send"][0]
    )
