"""Pin each ledger row that differs from the paper, without the library's solver."""

import numpy as np
import pytest
from pytest import approx

from humops_lite.interventions import as_arrays, cases, optimize, read_tables
from humops_lite.teaching.ledger import ledger


@pytest.fixture(scope="module")
def rows():
    return ledger("interventions")


def printed(table):
    return np.array(list(cases.printed_package(table).values()))


def test_mothers_are_saved_only_by_malaria_prevention(rows):
    mothers = 4958 * 0.2566 * 0.045 * 0.725 * 0.0988 / (1 - 0.725 * 0.0248)
    assert rows["int003"].computed == approx(mothers)
    assert rows["int002"].computed == approx(612.12 - mothers, abs=0.01)
    assert rows["int005"].computed == approx(612.12 / 41.32, abs=0.001)


def test_no_injection_package(oracle, rows, base):
    arrays, ids = (
        as_arrays(base.replace(policy="no_injection")),
        base.setting.interventions,
    )
    x = printed("table_b_11")
    assert oracle.score(arrays, x) == approx(1307.6, abs=0.05)
    x[ids.index("filtered_water")] = 0
    cost, malaria = arrays["scaling_use"][2], ids.index("malaria_treatment")
    x[malaria] = (435_000 - cost @ x) / cost[malaria]
    assert (rows["int078"].computed, rows["int079"].computed) == (0, approx(x[malaria]))
    assert rows["int009"].computed == approx(oracle.score(arrays, x))
    assert rows["int009"].computed == approx(oracle.enumerated(arrays, above=1300))


def test_table_2_12_contradicts_table_2_11(rows):
    package = cases.printed_package("table_2_11")
    assert rows["int088"].computed == (package["sanitation"] == 0) == 0
    assert rows["int089"].computed == (package["iron"] == 0) == 1


@pytest.mark.parametrize(
    ("first", "table"),
    [(90, "table_2_9"), (94, "table_2_11"), (98, "table_b_12_ethiopia")],
)
def test_usage_follows_from_the_printed_packages_and_needs(rows, first, table):
    x = printed(table)
    use = [
        x @ [float(row.printed) for row in rows.select(location=location)] / per
        for location, per in [("Table B.7", 60), ("Table B.8", 720), ("Table B.9", 1)]
    ]
    minutes = [float(r["curriculum_minutes"]) for r in read_tables()["interventions"]]
    computed = [rows[f"int{first + k:03}"].computed for k in range(4)]
    assert computed == approx([*use, (x > 0) @ minutes], rel=5e-4)


def test_ethiopia(oracle, rows, relaxed):
    x = printed("table_b_12_ethiopia")
    assert rows["int102"].computed == approx(oracle.score(as_arrays(relaxed), x))
    richer = relaxed.replace(**cases.ETHIOPIAN_RESOURCES)
    best = oracle.enumerated(as_arrays(richer), above=2354, starts=1)
    assert rows["int105"].computed == approx(best, abs=0.01)


def test_2417_is_out_of_reach_even_with_everything_permitted(relaxed):
    changes = {"allowed": relaxed.setting.interventions, **cases.ETHIOPIAN_RESOURCES}
    assert optimize(relaxed.replace(**changes)).upper_bound < 2416


def test_workers_against_budget(oracle, rows, base):
    for n, (workers, budget) in enumerate(cases.workers_and_budgets(), start=106):
        arrays = as_arrays(base.replace(workers=workers, budget=budget))
        row = rows[f"int{n}"]
        assert row.quantity.startswith(f"{workers:,} workers")
        assert row.computed == approx(oracle.enumerated(arrays), abs=0.01)
        assert float(row.printed) > row.computed + 1


def test_calcium_makes_the_gap_steady_and_saves_the_printed_mothers(oracle, rows, base):
    stocked = base.replace(units_available={"calcium": np.inf})
    for n, (workers, budget) in enumerate(cases.workers_and_budgets(), start=106):
        arrays = as_arrays(stocked.replace(workers=workers, budget=budget))
        gap = float(rows[f"int{n}"].printed) - oracle.enumerated(arrays)
        assert 16 < 1000 * gap / workers < 20
        assert workers > 1450 or 26 < gap < 27.1
    assert round(optimize(stocked).lives_saved_by_group["maternal"]) == 8
    arrays = as_arrays(stocked)
    assert round(oracle.score(arrays, arrays["max_increase"])) == 705


def test_drying_at_a_quarter(oracle, rows, relaxed):
    arrays = as_arrays(relaxed.replace(efficacy_scale={"drying": 0.25}))
    best = oracle.enumerated(arrays, above=1900)
    assert rows["int141"].computed == approx(best, abs=0.01)
    drying = relaxed.setting.interventions.index("drying")
    arrays["setup_use"][0, drying] = 0  # its 240 minutes are spent, come what may
    arrays["setup_limits"][0] -= 240
    assert oracle.enumerated(arrays, above=1870) == approx(1875.7, abs=0.05)


def test_inputs(rows):
    minutes = 1450 * 6 * 4.33 * (240 - 60 - 0.7 * 240)
    assert rows["int159"].computed == approx(minutes / 60) == approx(452_052 / 60)
    assert rows["int161"].computed == approx(100 - len(read_tables()["effects"]) / 4.25)
