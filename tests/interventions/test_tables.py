"""Rows become a Setting, or an error that says where the fault is."""

import pickle
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite import TableError, solve_table, write_template
from humops_lite.interventions import (
    Problem,
    build_setting,
    load_setting,
    optimize,
    read_tables,
)
from humops_lite.interventions.problem.loading import SOMALIA


@pytest.fixture
def tables():
    return read_tables()


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SOMALIA, tmp_path / "country")


def place(function, argument):
    with pytest.raises(TableError) as caught:
        function(argument)
    error = pickle.loads(pickle.dumps(caught.value))
    pattern = r"Table '(\w+)'(?:, row (\d+), column '(\w+)')?: "
    table, row, column = re.match(pattern, str(error)).groups()
    return table, row and int(row), column


def test_data_frames_give_the_same_setting(tables, base):
    frames = {name: pd.read_csv(SOMALIA / f"{name}.csv") for name in tables}
    assert build_setting(frames) == base.setting


def test_rows_are_left_as_they_were(tables):
    build_setting(tables)
    assert tables == read_tables()


def test_any_population_groups(tables):
    tables["deaths"].append({"group": "child", "deaths_per_year": 10_000})
    tables["causes"].append({"group": "child", "cause": 7, "share_of_deaths": 0.2})
    effect = {"intervention": "iron", "group": "child", "cause": "7"}
    tables["effects"].append(effect | {"affected_fraction": 1, "efficacy": 0.5})
    package = optimize(Problem(setting=build_setting(tables)))
    rise = package.coverage_increase["iron"]
    assert package.lives_saved_by_group["child"] == approx(2000 * 0.5 * rise) != 0


def test_policies_in_other_spellings_and_order(tables, base):
    for row, yes in zip(tables["policies"], [True, 1, " YES ", 1.0] * 7, strict=False):
        row["relaxed"] = yes if row["relaxed"] == "yes" else np.False_
    tables["policies"].reverse()
    assert build_setting(tables).policies == base.setting.policies


@pytest.mark.parametrize(
    ("table", "row", "column", "value"),
    [
        *(
            ("interventions", 4, "unit_cost", bad)
            for bad in ("", None, np.nan, -1, "inf", "cheap", "1,5", [], True, 1e300)
        ),
        ("interventions", 3, "current_coverage", 67),
        ("interventions", 3, "units_available", "plenty"),
        ("interventions", 5, "intervention", "iron"),
        ("interventions", 5, "intervention", " "),
        ("interventions", 2, "target_population", "mothers"),
        ("effects", 6, "intervention", "irn"),
        ("effects", 2, "cause", "embolism"),
        ("effects", 5, "cause", "sepsis"),
        ("effects", 2, "group", "child"),
        ("causes", 9, "share_of_deaths", 0.5),
        ("deaths", 3, "deaths_per_year", -5),
        ("populations", 2, "size", "many"),
        ("policies", 7, "relaxed", "maybe"),
        ("programme", 2, "setting", "wrokers"),
        ("programme", 3, "value", 0),
        ("programme", 8, "value", 100),
    ],
)
def test_a_bad_cell_is_located(tables, table, row, column, value):
    tables[table][row - 2][column] = value
    assert place(build_setting, tables) == (table, row, column)


def test_the_message_says_where_and_suggests_a_name(tables):
    tables["effects"][4]["intervention"] = "irn"
    where = "Table 'effects', row 6, column 'intervention': "
    with pytest.raises(ValueError, match=f"^{where}.*Did you mean 'iron'"):
        build_setting(tables)


def test_missing_parts_are_named(tables):
    for table in ("policies", "programme"):
        short = tables | {table: tables[table][1:]}
        assert place(build_setting, short) == (table, None, None)
    for bad in ([], None, "rows", [[1, 2]], [{"group": "a"}] * 501):
        assert place(build_setting, tables | {"deaths": bad}) == ("deaths", None, None)
    assert place(build_setting, {}) == ("interventions", None, None)
    del tables["interventions"][0]["units_available"]
    assert place(build_setting, tables) == ("interventions", 2, "units_available")


def test_a_folder_with_a_byte_order_mark_and_blank_lines(folder, base):
    text = "group, deaths_per_year\n\nneonatal, 26413\nmaternal,4958\n,\n"
    (folder / "deaths.csv").write_text(text, encoding="utf-8-sig")
    assert load_setting(str(folder)) == base.setting


def test_bad_cells_of_all_files_are_reported_together(folder):
    (folder / "deaths.csv").write_text(
        "group,deaths_per_year\n\nneonatal,x\nmaternal,1"
    )
    (folder / "causes.csv").unlink()
    with pytest.raises(TableError) as caught:
        load_setting(folder)
    missing, bad = caught.value.faults
    assert missing.startswith("The table causes is missing")
    assert bad.startswith("Table deaths, row 3, column deaths_per_year")


def test_a_fault_between_tables_keeps_the_row_number_of_the_file(folder):
    path = folder / "effects.csv"
    path.write_text("Effects\n\n" + path.read_text().replace("tetanus_vaccine", "x", 1))
    assert place(load_setting, folder) == ("effects", 4, "intervention")


@pytest.mark.parametrize("name", ["country", "country.csv", "country.xlsx"])
def test_every_form_of_template_is_somalia(tmp_path, base, name):
    write_template("interventions", tmp_path / name)
    assert load_setting(tmp_path / name) == base.setting


def test_settings_reach_the_problem(folder):
    result = solve_table("interventions", folder, policy="relaxed")
    assert round(result["total_lives_saved"][0]) == 1990
    assert result["selected"].sum() == 12


def test_a_path_that_is_none_is_refused(folder):
    for path in (folder / "nowhere", 3, []):
        with pytest.raises(ValueError, match="path"):
            load_setting(path)
