"""Every result can be a page that a manager reads, and that can be reproduced."""

import re

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

from humops_lite import MODELS, solve_table, write_template
from humops_lite.cli import main
from humops_lite.own_data import report, solving


@pytest.mark.parametrize("model", ["history", *MODELS])
def test_a_template_gives_a_whole_report(model, tmp_path):
    write_template(model, source := tmp_path / "in.csv")
    verb = ["plan"] if model == "history" else ["solve", model]
    result = CliRunner().invoke(
        main, [*verb, str(source), "-o", str(tmp_path / "r.html")]
    )
    assert result.exit_code == 0 and "Take care: " in result.stdout
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.count("<table>") == 3 and page.count('<img src="data:') == 2
    assert not re.search(r"<script|https?:|\bnan\b", re.sub(r"base64,[^\"]*", "", page))


def test_a_users_text_stays_text(tmp_path):
    name = '<script>alert("x")</script> {{ 7 * 7 }} $\\oops{$'
    table = pd.DataFrame({name: [4, 9], "B": [5, 1], "<i>": ["a", "b"]})
    solve_table(
        "airlift",
        table,
        budget=9,
        surface_cost=1,
        air_cost=2,
        output=tmp_path / "r.html",
    )
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script" not in page and "<i>" not in page and "{{ 7 * 7 }}" in page


def test_inputs_are_varied_wherever_they_were_given():
    """With nothing for flights, the shortage is demand less the units bought."""
    table = pd.DataFrame({"A": [100, 100], "surface_cost": [2, None]})
    answer = solving.recommend("airlift", table, {"budget": 100, "air_cost": 99})
    expected = {
        "demand": 20,
        "budget": -10,
        "surface_cost": 100 - 100 / 1.1,
        "air_cost": 0,
    }
    changes = report.sensitivity(answer)
    assert changes == approx(expected, abs=1e-4) and list(changes) == list(expected)


def test_a_workbooks_settings_give_its_result_again(tmp_path):
    table = pd.DataFrame(
        {"name": ["A", "B"], "ward": ["x", "y"], "used": [5, 9], "holding_cost": 0.1}
    )
    given = {
        "order_cost": 30,
        "max_shortage_fraction": "2%",
        "disruption_probability": 1 / 90,
    }
    reading = {"columns": {"daily_demand": "used"}, "where": {"ward": "y"}}
    first = solve_table(
        "perishable",
        table,
        output=tmp_path / "r.xlsx",
        recovery_probability=0.1,
        **given,
        **reading,
    )
    rows = list(openpyxl.load_workbook(tmp_path / "r.xlsx")["settings"].values)
    table.to_csv(tmp_path / "in.csv", index=False)
    words = [
        "solve",
        "perishable",
        str(tmp_path / "in.csv"),
        "-o",
        str(tmp_path / "again.csv"),
    ]
    for name, value, source in rows:
        if source == "you":
            words += (
                [name, value] if name.startswith("--") else ["--set", f"{name}={value}"]
            )
    assert CliRunner().invoke(main, words).exit_code == 0
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "again.csv"), first)
    assert ("supply", "two_state", "default") in rows


def test_stock_left_unplaced_is_explained():
    sites = pd.DataFrame(
        [
            ("S", "central", 0, 0, None),
            ("H", "district", 0, 1, 30),
            ("C", "clinic", 0, 2, 50),
        ],
        columns=["name", "type", "latitude", "longitude", "demand"],
    )
    given = {"supply": 100, "cost_per_km": 0.1, "scenarios": "certain"}
    advice = solve_table("distribution", sites, shortage_penalty=20, **given).attrs[
        "advice"
    ]
    assert (
        "70 units stay at the central store, because for 1 clinics the trip costs more"
        in advice
    )
    assert (
        "stay"
        not in solve_table("distribution", sites, shortage_penalty=99, **given).attrs[
            "advice"
        ]
    )
