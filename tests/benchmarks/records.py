"""Reading and planning, from a CSV file, at a usual size and at ten times that."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from humops_lite import estimate_outages, plan_from_history, solve_table
from tests.benchmarks.race import measure

SUPPLIER = {"disruption_probability": 1 / 90, "recovery_probability": 1 / 30}


def reports(series):
    """Make monthly reports like a national system's: half are 0, and 40% are missed."""
    rng, months = np.random.default_rng(0), np.arange(45)
    table = pd.DataFrame(
        {"s": np.arange(series).repeat(45), "m": np.tile(months, series)}
    )
    used = rng.poisson(rng.gamma(1, 30, series).repeat(45)) * (
        rng.random(len(table)) < 0.5
    )
    return pd.DataFrame(
        {
            "year": 2016 + table["m"] // 12,
            "month": table["m"] % 12 + 1,
            "site_code": "C" + (table["s"] // 5).astype(str),
            "product_code": "P" + (table["s"] % 5).astype(str),
            "stock_distributed": used,
            "stock_end": rng.poisson(60, len(table)),
        }
    )[(rng.random(len(table)) < 0.6) | (table["s"] < 10)]


def issues(drugs):
    """Make three years of daily issues, with a row for each drug and day."""
    rng, days = np.random.default_rng(0), pd.date_range("2022-01-01", periods=1095)
    demand = rng.poisson(rng.gamma(1, 50, drugs) * rng.gamma(1, 1, (1095, drugs)))
    wide = pd.DataFrame(demand, days).add_prefix("drug ").rename_axis("date")
    return wide.reset_index().melt("date", var_name="item", value_name="demand")


def register(outages):
    rng = np.random.default_rng(0)
    start = pd.Timestamp("2015-01-01") + pd.to_timedelta(
        rng.integers(1000, size=outages), "D"
    )
    end = start + pd.to_timedelta(rng.geometric(1 / 90, outages), "D")
    return pd.DataFrame(
        {"DIN": rng.integers(outages, size=outages), "start": start, "end": end}
    )


def transfers(path):
    where = {"product_code": "P0", "site_code": ["C0", "C1"]}
    return solve_table(
        "clusters", path, where=where, shortage_penalty=5, transshipment_cost=0.2
    )


def monthly_plan(path):
    return plan_from_history(path, max_shortage_fraction=0.05)


def daily_plan(path):
    terms = {"review_period": 7, "shelf_life_days": 180, "lead_time_days": 3}
    return plan_from_history(path, max_shortage_fraction=0.05, **terms, **SUPPLIER)


WORK = [
    ("transfers for two sites, from {:,} monthly series", reports, 710, transfers),
    ("`outages`, {:,} of them", register, 3750, estimate_outages),
    ("`plan`, {:,} monthly series", reports, 710, monthly_plan),
    ("`plan`, {:,} drugs, 3 years of days, with outages", issues, 250, daily_plan),
]


def table():
    yield ["work", "time and memory", "at ten times the size", "ratio of times"]
    yield ["---"] * 4
    for words, make, size, work in WORK:
        laps = []
        for count in (size, 10 * size):
            with tempfile.TemporaryDirectory() as folder:
                make(count).to_csv(path := Path(folder, "data.csv"), index=False)
                laps.append(
                    measure(lambda w=work, p=path: w(p) is None, time.process_time)
                )
        costs = [f"{lap.seconds:.2g} s, {lap.megabytes:,.0f} MB" for lap in laps]
        yield [words.format(size), *costs, f"{laps[1].seconds / laps[0].seconds:.1f}"]
