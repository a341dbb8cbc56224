"""Test the source's findings on its printed Table 4.5, or else on stand-in demand.

Its own demand is private. A finding that one made-up rise and one made-up fall do not
show is inconclusive: it may still be true of the hospital's drugs.
"""

import numpy as np
import pandas as pd
from scipy import stats

from humops_lite.adaptive import cases, experiments, paired_test
from humops_lite.teaching.ledger import Verdict

_NEGLIGIBLE = 0.005
_FAR_GREATER = 2  # times


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    parts = _weightings() | _profiles() | _budgets() | _windows() | _lengths()
    return {id: Verdict(bool(holds), words) for id, (holds, words) in parts.items()}


def _by_strategy(table: pd.DataFrame, *index: str) -> pd.DataFrame:
    return table.pivot(index=["shift", *index], columns="strategy").sort_index()


def _path(values: object, form: str = ".3f") -> str:
    return ", ".join(format(value, form) for value in np.ravel(np.array(values)))


def _buyback(table: pd.DataFrame) -> tuple[bool, str]:
    saved = table["waste", "adaptive"] - table["waste", "buyback"]
    lost = (table["shortage", "buyback"] - table["shortage", "adaptive"]).max()
    return (
        saved.min() >= 0 and saved.max() > _NEGLIGIBLE > lost,
        f"waste falls by up to {saved.max():.3f}; shortage rises by up to {lost:.3f}",
    )


def _weightings() -> dict[str, tuple[bool, str]]:
    table = _by_strategy(experiments.weightings(), "waste_threshold")
    rise, fall = (table.loc[shift].iloc[[0, -1]] for shift in ("rise", "fall"))
    short, waste = rise["shortage", "adaptive"].array, fall["waste", "adaptive"].array
    changes = rise["changes", "adaptive"].array
    worse = table["waste", "benchmark"] > table["waste", "adaptive"]
    return {
        "finding-a": (
            short[1] < short[0] and waste[1] > waste[0],
            f"shortage in the rise {_path(short)}; waste in the fall {_path(waste)}",
        ),
        "finding-b": (changes[1] > changes[0], f"from {changes[0]} to {changes[1]}"),
        "finding-c": (worse.mean() > 0.75, f"in {worse.sum()} of {len(worse)}"),
        "finding-d": _buyback(table.loc["fall"]),
    }


def _profiles() -> dict[str, tuple[bool, str]]:
    table = _by_strategy(experiments.profiles(), "waste_threshold", "outage_days")
    pairs = zip(table["run", "static"], table["run", "adaptive"], strict=True)
    tests = pd.Series([paired_test(*pair) for pair in pairs], index=table.index)
    short = [test.shortage_ratio for test in tests["rise", 0.05]]
    waste = [test.waste_ratio for test in tests["fall", 0.05]]
    trends = [stats.kendalltau(range(4), gain).statistic for gain in (short, waste)]
    printed = cases.hospital_ratios()
    fading = [
        stats.kendalltau(range(4), np.abs(np.log(ratios))).statistic < 0
        for _, ratios in printed["shortage"].groupby(["drug", "waste_threshold"])
    ]
    less_waste = (printed["waste"] - 1).fillna(-printed["extra_waste"])
    traded = (printed["shortage"] - 1) * less_waste < 0
    counts = traded.groupby("outage_days").sum().to_numpy()
    moved = tests[table["changes", "adaptive"] > 0]
    clear = sum(test.shortage_p_value < 0.01 for test in moved)
    runs = table["run", "adaptive"][:, 0.05, 90]
    width = 1.96 * max(run.shortage_standard_error for run in runs)
    return {
        "finding-e": (
            max(trends) < 0 and np.mean(fading) > 0.5,
            f"in {sum(fading)} of {len(fading)} printed series of shortage; on "
            f"stand-ins, shortage in the rise {_path(short, '.2f')}; "
            f"waste in the fall {_path(waste, '.2f')}",
        ),
        "finding-f": (
            counts[2:].sum() > counts[:2].sum(),
            f"a trade-off in {_path(counts, 'd')} of 18 printed pairs",
        ),
        "T4.5-tests": (clear > 0.9 * len(moved), f"in {clear} of {len(moved)}"),
        "half-width": (width <= 0.01, f"{width:.4f}"),
    }


def _budgets() -> dict[str, tuple[bool, str]]:
    table = experiments.budgets()
    gains, one = -np.diff(table["shortage"]), table["run"][1]
    share = gains[0] / gains.sum()
    return {
        "finding-g": (
            share > 0.5 and (np.diff(gains[:3]) <= 0).all(),
            f"shortage {_path(table['shortage'])}",
        ),
        "finding-h": (
            one.shortage_change < 0
            and (one.waste_change <= 0 or one.break_even_waste_cost > _FAR_GREATER),
            f"per drug, {one.shortage_change:+,.0f} units short and "
            f"{one.waste_change:+,.0f} wasted",
        ),
    }


def _windows() -> dict[str, tuple[bool, str]]:
    index = ["shift", "noise", "outage_days"]
    table = experiments.windows().pivot(index=index, columns="window_days")
    harm = table["shortage"] + table["waste"]
    short, long = harm[7] - harm[56], harm[105] - harm[56]
    calm, noisy = (table["changes", 7][:, noise, 30].sum() for noise in (0.3, 0.9))
    return {
        "T1-short": (short.max() > 0.05, f"up to {short.max():.3f} more than N = 56"),
        "T1-long": (
            long.min() > 0,
            f"worse in {(long > 0).sum()} of {len(long)}, by up to {long.max():.3f}",
        ),
        "T1-noise": (noisy > calm, f"{noisy} updates against {calm}, at N = 7"),
    }


def _lengths() -> dict[str, tuple[bool, str]]:
    table = _by_strategy(experiments.lengths(), "outage_days", "length")
    rise = table.loc["rise"]
    moved = [
        rise[m].groupby("outage_days").agg(np.ptp).max().idxmax()
        for m in ("shortage", "waste")
    ]
    spread = table["shortage"].loc["fall", 90].agg(np.ptp).max()
    short, waste = (
        table[measure].xs(days, level="outage_days").mean()[["benchmark", "adaptive"]]
        for measure, days in (("shortage", 10), ("waste", 90))
    )
    return {
        "T2-a": (moved == ["static", "benchmark"], " and ".join(moved)),
        "T2-b": (spread < 0.02, f"shortage moves by up to {spread:.3f}"),
        "T2-c": (
            short.idxmax() == waste.idxmax() == "benchmark",
            f"benchmark, adaptive: shortage {_path(short)}; waste {_path(waste)}",
        ),
        "T2-d": _buyback(table),
    }
