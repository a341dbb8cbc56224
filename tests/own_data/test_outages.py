import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite import estimate_outages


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
    with pytest.raises(ValueError, match=r"Row 2, column end.*set last_day"):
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
