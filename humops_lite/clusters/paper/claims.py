"""Test the paper's theorems on random cases, and its findings on the stand-ins.

A claim that holds here has survived these cases; that is evidence, and no proof.
"""

import itertools
from typing import Any

import numpy as np

from humops_lite.clusters import (
    Policy,
    Problem,
    cases,
    cluster_demand,
    compare_decomposition,
    experiments,
    lower_bounds,
    no_ship_band,
    optimize,
)
from humops_lite.clusters.experiments import cost_table
from humops_lite.teaching.ledger import Verdict

_CLOSE = 1e-9


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    pairs = [optimize(problem, max_total_stock=12) for problem in _symmetric_pairs(30)]
    return {
        **_values(pairs),
        **_actions(pairs),
        **_counterexamples(),
        **_areas(),
        **_decomposition(),
        **_operations(),
    }


def _symmetric_pairs(count: int) -> list[Problem]:
    rng, problems = np.random.default_rng(0), []
    for k in range(count):
        half = rng.integers(0, 5, size=(rng.integers(1, 5), 3, 2))
        demand = cluster_demand(
            values=np.hstack([half, half[:, :, ::-1]]),
            probabilities=np.tile(rng.dirichlet(np.ones(3)), 2) / 2,
            independent=k % 2 == 0,
        )
        cost = rng.uniform(0.1, 5)
        problems.append(
            Problem(demand=demand, shortage_penalty=10, transshipment_cost=cost)
        )
    return problems


def _splits(policy: Policy) -> list[np.ndarray]:
    """For each total, the costs as the first clinic's share rises from nothing."""
    totals = policy.states.sum(axis=1)
    return [policy.values[totals == t] for t in range(policy.max_total_stock + 1)]


def _is_balanced(costs: np.ndarray) -> bool:
    gaps = np.abs(2 * np.arange(len(costs)) - (len(costs) - 1))
    return bool((costs[:, None] <= costs + _CLOSE)[gaps[:, None] <= gaps].all())


def _values(pairs: list[Policy]) -> dict[str, Verdict]:
    tables, splits = map(cost_table, pairs), list(map(_splits, pairs))
    rises = [max(np.nanmax(np.diff(t, axis=k)) for k in (0, 1)) for t in tables]
    even = [all(c[len(c) // 2] <= c.min() + _CLOSE for c in s) for s in splits]
    return {
        "theorem-1": Verdict.in_all([rise <= _CLOSE for rise in rises]),
        "theorem-2": Verdict.in_all([all(map(_is_balanced, s)) for s in splits]),
        "lemma-3": Verdict.in_all(even),
    }


def _actions(pairs: list[Policy]) -> dict[str, Verdict]:
    from_richer = []
    for policy in pairs:
        first, second = policy.states.T
        sent = first - policy.states_after()[:, 0]
        from_richer.append(((sent == 0) | (sent * (first - second) > 0)).all())
    bands = [no_ship_band(policy).exact for policy in pairs]
    return {
        "lemma-2": Verdict.in_all(from_richer),
        "corollary-1-threshold": Verdict.in_all(bands),
    }


def _equalises_or_idles(problem: Problem, stock: list[int]) -> Verdict:
    after = optimize(problem, max_total_stock=sum(stock)).stock_after(stock).tolist()
    holds = after == stock or max(after) - min(after) <= 1
    return Verdict(holds, f"{tuple(stock)} is best moved to {tuple(after)}")


def _prefers(problem: Problem, even: tuple[int, int], odd: tuple[int, int]) -> Verdict:
    policy = optimize(problem, max_total_stock=sum(even))
    a, b = policy.cost(even), policy.cost(odd)
    return Verdict(a <= b + _CLOSE, f"{even} costs {a:.3g} and {odd} costs {b:.3g}")


def _counterexamples() -> dict[str, Verdict]:
    coins, one_or_other = cases.coin_tosses(), [[0, 2], [2, 0]]
    lumpy = Problem(
        demand=cluster_demand(values=one_or_other, periods=2),
        shortage_penalty=10,
        transshipment_cost=0,
        fixed_cost=2,
    )

    def g(stock: tuple[int, int]) -> float:
        """Average the f that is 1 where the two stocks differ."""
        return float(np.mean(np.ptp(np.subtract(stock, one_or_other), axis=1) > 0))

    # Equation (20) allows the changes u that add up to 0, with u <= stock.
    changes = np.outer(range(-6, 7), [-1, 1])
    allowed = changes[(changes <= [6, 0]).all(axis=1)]
    receipts = int((allowed[:, 1] > 0).sum())
    return {
        "equation-20": Verdict(receipts > 0, f"{receipts} actions do so from (6, 0)"),
        "lemma-1": Verdict(
            g((1, 1)) <= g((0, 2)), f"g(1, 1) = {g((1, 1)):g}, g(0, 2) = {g((0, 2)):g}"
        ),
        "theorem-2-penalties": _prefers(
            coins.replace(shortage_penalty=[10, 1], demand=_zero_or(2)), (1, 1), (2, 0)
        ),
        "theorem-2-fixed": _prefers(lumpy, (3, 3), (4, 2)),
        "corollary-1": _equalises_or_idles(coins, [6, 0]),
        "corollary-1-fixed": _equalises_beats_best(lumpy),
        "insight-1": _equalises_or_idles(cases.coin_tosses(clinics=3), [9, 0, 0]),
    }


def _zero_or(units: int) -> Any:
    return cluster_demand(values=[[0, 0], [units, units]], independent=True)


def _equalises_beats_best(lumpy: Problem) -> Verdict:
    """Cost equalising (6, 0), which leads to a state where nothing more is shipped."""
    policy = optimize(lumpy, max_total_stock=6)
    equalise, best = lumpy.fixed_cost + policy.cost([3, 3]), policy.cost([6, 0])
    after = tuple(policy.stock_after([6, 0]).tolist())
    return Verdict(
        after == (6, 0) or equalise <= best + _CLOSE,
        f"from (6, 0), moving to {after} costs {best:g} and equalising {equalise:g}",
    )


def _areas() -> dict[str, Verdict]:
    moved, ratios = [], (2, 10, 100)
    for clinics, ratio in itertools.product((2, 3), ratios):
        problem = cases.illustration(clinics=clinics, ratio=ratio)
        policy = optimize(problem, max_total_stock=9)
        moved.append(int(np.maximum(policy.states - policy.states_after(4), 0).sum()))
    pair = optimize(cases.illustration(), max_total_stock=18)
    stocks = ([1, 1], [9, 7], [8, 0], [0, 8])
    sent = [stock[0] - int(pair.stock_after(stock, 4)[0]) for stock in stocks]
    return {
        "insight-2": Verdict(
            moved[0] < moved[1] < moved[2] and moved[3] < moved[4] < moved[5],
            f"two clinics {moved[:3]}, three clinics {moved[3:]}",
        ),
        "table-4": Verdict(np.sign(sent).tolist() == [0, 0, 1, -1], str(sent)),
    }


def _decomposition() -> dict[str, Verdict]:
    apart = [experiments.decomposition(number) for number in cases.CLUSTERS]
    shared = [experiments.decomposition(n, independent=False) for n in (3, 4)]
    gaps = np.array([result.decomposition_gap_percent for result in apart])
    baseline = np.array([result.baseline_gap_percent for result in apart])
    scarce = gaps[:, apart[0].total_stocks <= 20].max()
    together = max(result.decomposition_gap_percent.max() for result in shared)

    problem, table, bounds = cases.fourteen_clinics()[0], experiments.bounds(), {}
    for column in (0, -1):
        stock, upper = table.total_stocks[column], table.decomposed_cost[column]
        lower = lower_bounds(problem, total_stock=stock, samples=30).two_stage_bound
        gap = 100 * (upper - lower) / upper
        bounds[f"T8-{stock}"] = Verdict(bool(gap < 1), f"{gap:.2g}%")
    return bounds | {
        "T7-trading": _trading_pairs(),
        "T7-independent": Verdict(gaps.max() <= 3.2, f"up to {gaps.max():.0f}%"),
        "T7-scarce": Verdict(scarce <= 3.2, f"up to {scarce:.1f}%"),
        "T7-shared": Verdict(together <= 3.2, f"up to {together:.1f}%"),
        "T7-baseline": Verdict(
            bool((np.diff(baseline, 2) > 0).all() and (np.diff(baseline) > 0).all()),
            f"from {baseline[:, 0].mean():.1f}% to {baseline[:, -1].mean():.0f}%",
        ),
    }


def _trading_pairs() -> Verdict:
    """Ask for both of Table 7's findings at once, at each of four spreads."""
    results = [
        compare_decomposition(
            cases.trading_pairs(number, spread=spread),
            clusters=cases.CLUSTERS[number],
            total_stocks=range(10, 33, 2),
        )
        for number, spread in itertools.product((3, 4), (0.25, 0.5, 0.75, 1))
    ]
    separate = max(result.decomposition_gap_percent.max() for result in results)
    never = np.array([result.baseline_gap_percent for result in results])
    top = never[:, -1]
    return Verdict(
        bool(separate <= 3.2 and (np.diff(never) > 0).all()),
        f"separate up to {separate:.1f}%; no shipping {top.min():.0f}% to "
        f"{top.max():.0f}% at stock 32",
    )


def _small(gap: experiments.Gap, percent: float) -> Verdict:
    words = f"{gap.percent:.2g}% (USD {gap.mean:.1f}; at most {gap.largest:.1f})"
    return Verdict(0 <= gap.percent <= percent, words)


def _operations() -> dict[str, Verdict]:
    balanced = experiments.rule_gap("balanced")
    season, noise = experiments.seasonality_gap(), experiments.variability_gap()
    by_cv = [experiments.seasonality_gap(cv=cv).mean for cv in (0.5, 1, 2)]
    even = float(np.diag(balanced.table).mean())
    return {
        "S451-balanced": _small(balanced, 1),
        "S451-even-start": Verdict(
            even < balanced.mean / 2, f"USD {even:.1f} against {balanced.mean:.1f}"
        ),
        "S451-chase": _small(experiments.rule_gap("chase"), 1),
        "S451-reactive": _small(experiments.rule_gap("chase", against="reactive"), 1),
        "S452": Verdict(
            noise.mean > 5 * season.mean,
            f"variability {noise.percent:.0f}%, seasonality {season.percent:.1f}%",
        ),
        "S452-together": Verdict(
            by_cv[0] < by_cv[1] < by_cv[2],
            "USD " + ", ".join(f"{x:.1f}" for x in by_cv),
        ),
        "S453": _small(experiments.review_gap(10), 3),
    }
