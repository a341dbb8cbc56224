"""Test what the source says in words, and of figures whose data it does not print.

A claim that holds here has survived these cases; that is evidence, and no proof. The
experiments use the source's own method, as its figures do.
"""

import itertools
from collections.abc import Iterable

import numpy as np
from scipy.stats import spearmanr

from humops_lite.core.checks import Floats
from humops_lite.sharing import (
    Problem,
    SharingResult,
    base_case,
    break_even_transshipment_cost,
    cases,
    evaluate,
    optimize,
    simulate,
)
from humops_lite.sharing.problem import Site, sites
from humops_lite.sharing.solver import approximation
from humops_lite.sharing.solver.results import total_cost
from humops_lite.sharing.solver.state_reduction import Chain
from humops_lite.teaching.ledger import Verdict

_Pair = tuple[SharingResult, SharingResult]  # sharing, and separate
_PARTS = ("holding_cost", "transshipment_cost", "shortage_cost")


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_theory(),
        **_recipe(),
        "sharing-013": _expiry_is_negligible(),
        **_loan_costs(),
        **_break_evens(),
        **_outage_lengths(),
        **_partners(),
        **_suppliers_and_hoarding(),
    }


def _both(problem: Problem) -> _Pair:
    share, separate = cases.compare(problem, method="paper").values()
    return share, separate


def _ratios(pairs: Iterable[_Pair], cost: str) -> Floats:
    return np.array([getattr(a, cost) / getattr(b, cost) for a, b in pairs])


def _below_one(ratios: Floats) -> Verdict:
    evidence = f"{ratios.min():.2f} to {ratios.max():.2f} in {len(ratios)} cases"
    return Verdict(bool(ratios.max() < 1), evidence)


def _printed_law(site: Site, level: int, rate: float) -> Floats:
    """Write out the form that equations (5.2) to (5.9) share, for stock 0 to S + 1."""
    total = rate + site.recovery
    used = np.arange(level)[::-1]
    stocked = site.up_fraction * site.failure / total * (rate / total) ** used
    return np.concatenate(
        [[rate / site.recovery * stocked[0]], stocked, [site.up_fraction]]
    )


def _theory() -> dict[str, Verdict]:
    problem = cases.in_packs(daily_demand=(1, 2), mean_down_days=(30, 12))
    pair, levels = sites(problem), (40, 25)
    one, two = pair

    beside_stock = _printed_law(two, levels[1], two.demand)
    beside_none = _printed_law(two, levels[1], one.demand + two.demand)
    first = _printed_law(one, levels[0], one.demand + two.demand * beside_stock[0])
    total = first[0] * beside_none.sum() + first[1:].sum() * beside_stock.sum()

    one_down = [side.boundary.sum() for side in Chain(problem).solve(levels)]
    products = [
        one.down_fraction * two.up_fraction,
        two.down_fraction * one.up_fraction,
    ]
    error = np.abs(np.subtract(one_down, products)).max()

    tried, misses, convex = np.arange(1, 400), [], True
    for fixed in (1, 10, 50, 150):
        curve = total_cost(pair, approximation.conditioned(one, two, (tried, fixed)))
        convex &= bool(np.diff(curve, 2).min() > -1e-9)
        best = approximation.primary_level(one, two, fixed)
        misses.append(abs(best - tried[curve.argmin()]))
    # A partner with dear stock is best drained, which makes e_p negative.
    odd = sites(problem.replace(holding_cost=(0.1, 900), shortage_cost=600))
    curve = total_cost(odd, approximation.conditioned(*odd, (tried, 50)))
    concave = np.diff(curve, 2).max() < 1e-8 and curve.argmin() == 0
    return {
        "sums-to-one": Verdict(abs(total - 1) < 1e-12, f"a total of {total:.12f}"),
        "product-form": Verdict(error < 1e-10, f"to {max(error, 1e-15):.0e}"),
        "convex": Verdict(
            convex and max(misses) < 1,
            f"(5.11) is within {max(misses):.2f} of the best",
        ),
        "concave": Verdict(
            concave and approximation.primary_level(*odd, 50) == 1,
            f"least at level {tried[curve.argmin()]}",
        ),
    }


def _recipe() -> dict[str, Verdict]:
    problem = cases.worse_off()
    paper = optimize(problem, method="paper").order_up_to
    raised = paper[0], paper[1] + 300
    theirs, ours = (
        [evaluate(problem, order_up_to=levels, method=m) for m in ("paper", "exact")]
        for levels in (paper, raised)
    )
    beaten = ours[0].waste_feasible and ours[0].total_cost < theirs[0].total_cost

    stuck = optimize(base_case(daily_demand=(0.01, 2)), method="paper")

    lopsided = cases.in_packs(
        holding_cost=(0.2, 5), transshipment_cost=5, shelf_life_days=None
    )
    low, high = approximation.bounds(lopsided)
    best = optimize(lopsided).order_up_to
    return {
        "lowering-optimal": Verdict(
            not beaten,
            f"{paper} costs {theirs[0].total_cost:.2f} by (5.10) and "
            f"{theirs[1].total_cost:.2f} exactly; {raised} costs "
            f"{ours[0].total_cost:.2f} and {ours[1].total_cost:.2f}",
        ),
        "lowering-ends": Verdict(
            stuck.waste_feasible or stuck.order_up_to == (1, 1),
            f"stuck at {stuck.order_up_to}, with a chance of waste of "
            f"{stuck.waste_probability[0]:.2f}",
        ),
        "bounds": Verdict(
            low <= min(best) and max(best) <= high,
            f"bounds {low:.0f} to {high:.0f}; best levels {best}",
        ),
    }


def _expiry_is_negligible() -> Verdict:
    problem = base_case(mean_down_days=90)
    levels = optimize(problem, method="paper").order_up_to
    expires, keeps = (
        simulate(case, order_up_to=levels, replications=4)
        for case in (problem, problem.replace(shelf_life_days=None))
    )
    change = max(abs(getattr(expires, c) / getattr(keeps, c) - 1) for c in _PARTS)
    return Verdict(change <= 0.003, f"{change:.2%} in 4 paired runs")


def _loan_costs() -> dict[str, Verdict]:
    curves = [
        [
            _both(base_case(mean_down_days=days, transshipment_cost=cost))
            for cost in np.linspace(0, 50, 11)
        ]
        for days in (30, 90)
    ]
    totals = np.array([_ratios(curve, "total_cost") for curve in curves])
    pairs = curves[0] + curves[1]
    apart = max(np.ptp(share.order_up_to) for share, _ in pairs)

    _, separate = curves[1][0]
    same = evaluate(
        base_case(mean_down_days=90), order_up_to=separate.order_up_to, method="paper"
    )
    lending, alone = (r.waste_probability[0] for r in (same, separate))
    dear, cheap = (r.waste_probability[0] for r in curves[0][-1])
    return {
        "F5.5-a": Verdict(
            bool((np.diff(totals) > 0).all()),
            f"{totals[0, 0]:.2f} at no cost, {totals[0, -1]:.2f} at USD 50",
        ),
        "F5.5-b": _below_one(_ratios(pairs, "shortage_cost")),
        "F5.5-c": Verdict(lending < alone, f"{lending:.4f} against {alone:.4f}"),
        "F5.5-c2": Verdict(dear > cheap, f"{dear:.4f} against {cheap:.4f}"),
        "F5.5-levels": Verdict(apart <= 1, f"at most {apart} apart"),
    }


def _break_evens() -> dict[str, Verdict]:
    def ratio(up: float, down: float) -> float:
        problem = base_case(mean_up_days=up, mean_down_days=down)
        return break_even_transshipment_cost(problem) / problem.shortage_cost

    days = (10, 100, 1000)
    grid = {(up, down): ratio(up, down) for up in days for down in days}
    longer = [grid[10, down] for down in days]
    oftener = [grid[up, 100] for up in days[::-1]]
    trend = spearmanr([down / (up + down) for up, down in grid], list(grid.values()))
    return {
        "sharing-015": Verdict(longer[-1] < 0.4, f"{longer[-1]:.2f}"),
        "D3-each": Verdict(
            bool((np.diff([longer, oftener]) < 0).all()),
            f"longer outages: {longer}; more frequent ones: {oftener}",
        ),
        "D3-share": Verdict(
            bool(trend.statistic < 0 and trend.pvalue < 0.05),
            f"a rank correlation of {trend.statistic:.2f} in {len(grid)} cases",
        ),
    }


def _outage_lengths() -> dict[str, Verdict]:
    lengths = itertools.product((100, 50, 20, 10), (100, 10))
    pairs = {
        days: _both(cases.equally_reliable(base_case(), mean_down_days=days))
        for days in lengths
    }
    ratios = [_ratios(pairs.values(), c) for c in ("total_cost", "shortage_cost")]
    long, short = (pairs[days, days][0].order_up_to for days in (100, 10))
    outlasting = [pair for days, pair in pairs.items() if days[0] > 90]
    gaps = {  # between the shares of its own cost that each pharmacy saves
        days: np.ptp(share.own_cost / separate.own_cost)
        for days, (share, separate) in pairs.items()
    }
    alike = max(gap for days, gap in gaps.items() if days[0] == days[1])
    unlike = min(gap for days, gap in gaps.items() if days[0] != days[1])
    return {
        "F5.6-d": Verdict(
            bool(alike < min(unlike, 0.01)),
            f"{alike:.1%} at most for like suppliers, {unlike:.1%} at least for unlike",
        ),
        "F5.6-a": _below_one(np.max(ratios, axis=0)),
        "F5.6-b": Verdict(long != short, f"{long} against {short}"),
        "F5.6-c": _below_one(_ratios(outlasting, "total_cost")),
    }


def _partners() -> dict[str, Verdict]:
    first, second = np.transpose(
        [
            cases.shortage_change(
                base_case(mean_up_days=(90, up), mean_down_days=(30, down)),
                method="paper",
            )
            for up, down in itertools.product((10, 100, 1000), repeat=2)
        ]
    )
    pairs = [
        _both(base_case(mean_down_days=days, mean_up_days=0.75 * np.array(days)))
        for days in itertools.product((100, 50, 20, 10), (100, 10))
    ]
    example = cases.worse_off()
    recipe, apart = _both(example)
    shared, alone = recipe.order_up_to[1], apart.order_up_to[1]
    exact = evaluate(example, order_up_to=recipe.order_up_to)
    pays, paid = (r.own_cost_parts[[0, 2], 1].sum() for r in (exact, apart))
    return {
        "F5.7-a": Verdict(
            first.max() > 0, f"{first.min():+.0f}% to {first.max():+.0f}%"
        ),
        "F5.7-b": Verdict(
            second.max() < 0, f"{second.min():+.0f}% to {second.max():+.0f}%"
        ),
        "D4-total": _below_one(_ratios(pairs, "total_cost")),
        "D4-own": Verdict(bool(pays > paid), f"{pays:.2f} against {paid:.2f}"),
        "D4-level": Verdict(shared > alone, f"{shared} against {alone}"),
    }


def _suppliers_and_hoarding() -> dict[str, Verdict]:
    systems = ("share", "one_supplier", "separate")
    two, one, none = zip(
        *(
            cases.compare(
                cases.equally_reliable(cases.in_packs(), mean_down_days=1 / rate),
                systems=systems,
                method="paper",
            ).values()
            for rate in (0.01, 0.03, 0.05, 0.1)
        ),
        strict=True,
    )
    saved = 1 - _ratios(zip(one, none, strict=True), "total_cost")

    hoarding, unserved = [], []
    for days, level in itertools.product((10, 30, 90), (5, 30, 76)):
        share, hoard, separate = (
            evaluate(cases.in_packs(mean_down_days=days, system=s), order_up_to=level)
            for s in ("share", "hoard", "separate")
        )
        hoarding.append((share, hoard))
        empty_handed = share.shortages_per_day + share.transshipments_per_day[::-1]
        unserved.append(separate.shortages_per_day.sum() / empty_handed.sum())
    return {
        "D5-a": _below_one(_ratios(zip(two, one, strict=True), "total_cost")),
        "D5-b": Verdict(
            saved.max() < 0.02, f"saves {saved.min():.1%} to {saved.max():.1%}"
        ),
        "T2": _below_one(_ratios(hoarding, "shortage_cost")),
        "loans-add-up": _below_one(np.array(unserved)),
    }
