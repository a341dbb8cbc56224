"""Facility lists, with positions under any usual header or in a second file."""

import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, solve_table

GIVEN = {
    "supply": 4000,
    "shortage_penalty": 20,
    "cost_per_km": 0.04,
    "scenarios": "certain",
}
HEADER = "name,type,latitude,longitude,demand"
ROWS = [
    *("Main store,central,-13.0,33.0,", "Vale hospital,district,-13.2,33.2,"),
    *("Ash,clinic,-13.3,33.1,1000", "Birch,clinic,-13.1,33.3,1000"),
    "Cedar,clinic,-13.4,33.4,1000",
]


def serves_all(source, **options):
    advice = solve_table("distribution", source, **GIVEN | options).attrs["advice"]
    return "Place 3,000" in advice and "6,208 on transport" in advice


@pytest.mark.parametrize(
    "header",
    [
        "#loc +name,#loc+amenity,Y,X,demand",
        "a,b,c,d,demand\n#loc+name,#loc+type,#geo+lat,#geo+lon,",
    ],
)
def test_usual_headers(saved, header):
    assert serves_all(saved(header, *ROWS))


@pytest.mark.parametrize("position", ["0,0", "-1,1", "33.1,-13.3", "13.3,33.1"])
def test_a_far_position_is_named(saved, position):
    source = saved(
        HEADER, *ROWS, f"Dune,clinic,{position},9", f"Elm,clinic,{position},9"
    )
    with pytest.raises(
        TableError, match=r"(?s)Row 7.*Dune.* \d,\d{3} km.*Row 8"
    ) as caught:
        serves_all(source)
    assert len(caught.value.faults) == 2
    assert serves_all(source, skip_unlocated=True) and serves_all(
        source, skip_bad_rows=True
    )
    assert len(solve_table("distribution", source, keep_implausible=True, **GIVEN)) == 7


def test_an_impossible_position_is_no_position(saved):
    source = saved(HEADER, *ROWS, "Dune,clinic,-542000,70980000,1000")
    assert serves_all(source, skip_unlocated=True)


def test_monthly_reports_take_positions_from_a_second_file(saved):
    sites = saved(
        HEADER.removesuffix(",demand"),
        *(r.rpartition(",")[0] for r in ROWS),
        name="s.csv",
    )
    rows = [
        f"2024,{m},{name},{50 * m}"
        for name in ("Ash", "Birch", "Cedar")
        for m in (1, 3)
    ]
    source = saved("year,month,facility,dispensed", *rows)
    assert serves_all(source, join=sites, season_months=10)
    with pytest.raises(FileExistsError, match="is the input"):
        serves_all(source, join=sites, output=sites, force=True)


def test_ivory_coasts_reports_give_an_allocation_for_a_product(real_data):
    source = real_data / "ivory-coast-monthly-reports.csv"
    result = solve_table(
        "distribution",
        source,
        join=real_data / "ivory-coast-sites.csv",
        where={"product_code": "AS27133"},
        **GIVEN
        | {"district_types": "Hospital", "clinic_types": "*", "central": "C1004"},
    ).set_index("name")
    rows = pd.read_csv(source).query("product_code == 'AS27133'")
    yearly = 12 * rows.groupby("site_code")["stock_distributed"].mean()
    assert dict(result["demand"].dropna()) == approx(dict(yearly))
    assert result["expected_shortage"].sum() == approx(yearly.sum() - 4000)
