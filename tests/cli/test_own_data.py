import pandas as pd
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure

from humops_lite import MODELS, solve_table
from humops_lite.cli import main
from humops_lite.own_data import solving


@pytest.fixture
def humops(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize("model", MODELS)
def test_template_solves_as_it_stands_in_both_formats(humops, model):
    for name in ("in.csv", "in.xlsx"):
        assert solving.format_of(model).columns[-1].name in (
            humops(f"template {model} {name}").output
        )
    result = humops(f"solve {model} in.csv -o out.xlsx")
    assert result.exit_code == 0, result.output
    assert "not used" not in result.stderr

    answer = solving.recommend(model, "in.xlsx", {}, output="out.csv").recommendation
    saved = pd.read_excel("out.xlsx", engine="openpyxl"), pd.read_csv("out.csv")
    pd.testing.assert_frame_equal(*saved, check_dtype=False)
    assert saved[0].shape == answer.table.shape
    answer.draw(figure := Figure())
    assert figure.axes[0].get_title() and figure.axes[0].has_data()


def test_nothing_is_overwritten_unasked_and_the_input_never(humops, tmp_path):
    humops("template airlift in.csv")
    before = (tmp_path / "in.csv").read_bytes()
    (tmp_path / "out.csv").write_text("mine")
    assert "--force" in humops("template airlift out.csv").stderr
    assert "--force" in humops("solve airlift in.csv -o out.csv").stderr
    assert "is the input" in humops("solve airlift in.csv -o ./in.csv --force").stderr
    assert (tmp_path / "in.csv").read_bytes() == before
    assert (tmp_path / "out.csv").read_text() == "mine"
    assert humops("solve airlift in.csv -o out.csv --force").exit_code == 0
    assert list(pd.read_csv("out.csv")["region"]) == ["Niger", "Ethiopia"]


def test_set_gives_what_the_function_gives(humops):
    humops("template airlift in.csv")
    result = humops("solve airlift in.csv --set air_cost=$55 -o out.csv")
    assert "replaces the value in the file" in result.stderr
    table = solve_table("airlift", pd.read_csv("in.csv"), air_cost=55)
    assert list(pd.read_csv("out.csv")["surface"]) == pytest.approx(
        list(table["surface"])
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve airlfit in.csv", "Did you mean 'airlift'"),
        ("solve airlift nowhere.csv", "Cannot read nowhere.csv"),
        ("solve airlift in.csv --set budgit=5", "Did you mean 'budget'"),
        ("solve airlift in.csv --set budget", "FIELD=VALUE"),
        ("solve airlift in.csv --set budget=1,250", "decimal=point"),
        ("solve airlift in.csv -o out.pdf", ".csv or .xlsx"),
        ("outages in.csv", "start and end"),
    ],
)
def test_mistakes_get_a_plain_message(humops, line, words):
    humops("template airlift in.csv")
    result = humops(line)
    assert result.exit_code == 1 and words in result.stderr


def test_outages_prints_the_estimate(humops, tmp_path):
    (tmp_path / "log.csv").write_text("Start;End\n1 Mar 2024;20 Mar 2024")
    result = humops(
        "outages log.csv --set first_day=2024-01-01 --set last_day=2024-04-30"
    )
    assert result.stdout.split()[:4] == [
        *("disruption_probability", "0.01", "recovery_probability", "0.05")
    ]
