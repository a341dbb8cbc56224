"""The formula's promise does not hold on variable demand, as the chapter warns."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from humops_lite.perishable import base_case, optimize, simulate

DATA = os.environ.get("HUMOPS_TEST_DATA")


@pytest.mark.skipif(not DATA, reason="HUMOPS_TEST_DATA is unset")
def test_real_demand_loses_what_the_chapter_says():
    issues = pd.read_csv(Path(DATA) / "nhs-pharmacy-daily-issues.csv", index_col="date")
    p = base_case(
        disruption_probability=1 / 180,
        recovery_probability=1 / 5,
        max_shortage_fraction=0.02,
    )
    policy = optimize(p, method="whole_days")
    lost = [
        simulate(
            p,
            review_period=policy.review_period,
            order_up_to=policy.order_up_to,
            demand=days * p.daily_demand / days.mean(),
            warm_up_days=0,
            horizon_days=720,
        ).shortage_fraction
        for days in issues.tail(720).to_numpy().T
    ]
    assert len(lost) == 19
    assert np.median(lost) == approx(0.025, abs=0.001)
    assert max(lost) == approx(0.18, abs=0.005)
