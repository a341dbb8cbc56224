"""Daily issues of 19 drugs at Nottinghamshire Healthcare NHS Trust, 2014 to 2020.

The expected figures come from a separately written simulator, with its own paths of
supply. Counts of updates do not depend on those, and must agree exactly.
"""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

from humops_lite import adaptive
from humops_lite.adaptive.cases import nhs_issues, profile
from humops_lite.cli import main
from tests.adaptive import plain

FILE = "nhs-pharmacy-daily-issues.csv"
# Shortage and waste in thousandths, and updates, of each strategy in turn.
EXPECTED = {
    ("a", 30): [(55, 0, 0), (55, 0, 0), (52, 0, 8), (55, 0, 0)],
    ("a", 90): [(96, 6, 0), (96, 6, 0), (95, 40, 8), (96, 6, 0)],
    ("d", 30): [(86, 146, 15), (93, 89, 15), (63, 176, 8), (36, 213, 0)],
    ("d", 90): [(120, 201, 26), (121, 87, 26), (108, 266, 8), (97, 376, 0)],
    ("f", 30): [(133, 1, 3), (133, 1, 3), (128, 1, 8), (992, 138, 0)],
    ("f", 90): [(132, 1, 7), (132, 1, 7), (159, 24, 8), (836, 9, 0)],
    ("h", 30): [(72, 17, 7), (101, 12, 7), (65, 25, 8), (68, 18, 0)],
    ("h", 90): [(119, 97, 34), (127, 74, 34), (114, 134, 8), (112, 92, 0)],
    ("o", 30): [(48, 18, 1), (49, 8, 1), (45, 2, 8), (27, 17, 0)],
    ("o", 90): [(109, 93, 10), (109, 81, 10), (100, 178, 8), (93, 321, 0)],
}


@pytest.fixture
def issues(real_data):
    return pd.read_csv(real_data / FILE, index_col="date")


def test_the_extract_is_part_of_the_whole_record(issues):
    extract = nhs_issues()
    assert list(extract.index.strftime("%Y-%m-%d")) == list(issues.index)
    assert np.array_equal(extract, issues[extract.columns])


def with_warm_up(column):
    return np.append(np.tile(column[-900:-720], 4), column[-720:])


@pytest.mark.parametrize(("drug", "outage_days"), EXPECTED)
def test_the_four_strategies(issues, drug, outage_days):
    demand = with_warm_up(issues[f"drug_{drug}"])
    runs = adaptive.compare(profile(outage_days), demand=demand, warm_up_days=720)
    for run, (short, waste, changes) in zip(
        runs.values(), EXPECTED[drug, outage_days], strict=True
    ):
        assert run.policy_changes == changes
        for found, error, expected in (
            (run.shortage_fraction, run.shortage_standard_error, short),
            (run.waste_fraction, run.waste_standard_error, waste),
        ):  # three standard errors of a difference, and half of the last digit
            assert found == approx(expected / 1000, abs=3 * 1.23 * error + 0.0005)


def test_ranked_updates_cut_waste_and_raise_shortage(issues):
    demand = [with_warm_up(issues[drug]) for drug in issues if drug != "drug_f"]
    found = adaptive.simulate_ranking(
        profile(30), demand=demand, max_updates=1, warm_up_days=720, replications=300
    )
    assert sum(found.policy_changes) == 20
    assert found.shortage_fraction == approx(0.055, abs=0.008)
    assert found.waste_fraction == approx(0.036, abs=0.002)
    assert found.waste_change < 0 < found.shortage_change


def test_the_file_goes_through_the_command_as_it_is(real_data, issues, tmp_path):
    settings = (
        *("order_cost=10", "holding_cost=0.001", "shelf_life_days=90"),
        *(f"disruption_probability={1 / 90}", f"recovery_probability={1 / 30}"),
        "policy_date=2018-08-11",  # just before the last 720 days
    )
    line = ["solve", "adaptive", str(real_data / FILE), "-o", str(tmp_path / "o.csv")]
    line += [f"--set={setting}" for setting in settings]
    assert CliRunner().invoke(main, line).exit_code == 0

    p, result = profile(30), pd.read_csv(tmp_path / "o.csv", index_col="drug")
    expected = {
        drug: plain.priority(p, plain.mean(p, days[-810:-720]), days[-56:])
        for drug, days in issues.items()
    }
    assert result["priority"].to_dict() == approx(expected)
    assert result.index[0] == "drug_f"  # new since that date
