"""The explorers of chapter 9. Each goes on the last line of a notebook cell."""

from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure

from humops_lite import sharing
from humops_lite.sharing import cases, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import choice, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["loan_cost", "partner", "your_levels"]

_PACK = sharing.base_case().daily_demand  # doses


def your_levels() -> Explorer:
    """Set the two levels yourself, and see their cost beside the best."""
    return explore(
        _draw_your_levels,
        alt="Bars of holding, loan and shortage cost for your levels, the best levels "
        "and the best without sharing; and total cost against pharmacy 1's level.",
        first=slider("Your level at pharmacy 1 (packs)", 1, 150, value=30, step=1),
        second=slider("Your level at pharmacy 2 (packs)", 1, 150, value=30, step=1),
        loan=slider("Cost of a loan (USD a dose)", 0.0, 50.0, value=12.5, step=2.5),
    )


def loan_cost() -> Explorer:
    """See the cost of a loan at which sharing stops paying."""
    return explore(
        _draw_loan_cost,
        alt="Total cost and lost demand against the cost of a loan, for pharmacies "
        "that share and for separate ones.",
        up_days=slider("Mean time between outages (days)", 10, 360, value=90, step=10),
        down_days=slider("Mean outage (days)", 10, 120, value=90, step=10),
    )


def partner() -> Explorer:
    """Change the partner's supplier, and see which pharmacy gains."""
    methods = {"the exact search": "exact", "the dissertation's recipe": "paper"}
    return explore(
        _draw_partner,
        alt="Bars of the demand lost in a year at each of the two pharmacies when they "
        "stay separate, hoard, and share.",
        height=2.7,
        up_days=slider("Partner's mean time up (days)", 10, 360, value=90, step=10),
        down_days=slider("Partner's mean outage (days)", 10, 180, value=30, step=10),
        method=choice("Levels set by", methods, value="exact"),
    )


@lru_cache(maxsize=32)
def _best(problem: sharing.Problem) -> dict[str, sharing.SharingResult]:
    return cases.compare(problem)


def _draw_your_levels(figure: Figure, first: int, second: int, loan: float) -> str:
    problem = cases.in_packs(transshipment_cost=_PACK * loan, shelf_life_days=None)
    yours = sharing.evaluate(problem, order_up_to=(first, second))
    best, apart = _best(problem).values()
    extra = max(yours.total_cost / best.total_cost - 1, 0)

    left, right = style.panels(2, figure=figure)
    results = {"yours": yours, "best": best, "separate": apart}
    plots.costs(results, title=f"Yours cost {extra:.1%} more than the best", ax=left)
    levels = sorted({1, first, *range(10, 151, 10)})
    tried = [sharing.evaluate(problem, order_up_to=(s, second)) for s in levels]
    totals = [result.total_cost for result in tried]
    lowest = levels[np.argmin(totals)]
    style.curves(
        levels,
        {f"with {second} at pharmacy 2": totals},
        title=f"Beside your {second}, the best level is near {lowest}",
        x="Level at pharmacy 1 (packs)",
        y="Total cost (USD a day)",
        legend_below=True,
        from_zero=True,
        ax=right,
    )
    right.plot(first, yours.total_cost, "D", color=style.ORANGE, label="yours")
    right.axhline(best.total_cost, color=style.GREY, ls="--", label="best of all")
    style.legend(right, below=True, ncols=2, columnspacing=1)
    return (
        f"The best levels are {best.order_up_to[0]} and {best.order_up_to[1]} packs. "
        f"Separate pharmacies would hold {apart.order_up_to[0]} each."
    )


def _draw_loan_cost(figure: Figure, up_days: int, down_days: int) -> str:
    problem = sharing.base_case(mean_up_days=up_days, mean_down_days=down_days)
    loans = np.linspace(0, problem.shortage_cost, 21)
    shared = [
        sharing.optimize(problem.replace(transshipment_cost=t), method="paper")
        for t in loans
    ]
    apart = sharing.optimize(problem.replace(system="separate"), method="paper")
    results = {"share": shared, "separate": [apart] * len(loans)}
    losing = loans[[result.total_cost >= apart.total_cost for result in shared]]

    left, right = style.panels(2, figure=figure)
    style.curves(
        loans,
        {name: [r.total_cost for r in these] for name, these in results.items()},
        title=f"Sharing has stopped paying by USD {losing[0]:.2f}"
        if len(losing)
        else "Sharing pays at every cost shown",
        x="Cost of a loan (USD a dose)",
        y="Total cost (USD a day)",
        legend_below=True,
        from_zero=True,
        ax=left,
    )
    lost = {k: [365 * r.shortages_per_day.sum() for r in v] for k, v in results.items()}
    cut = 1 - max(lost["share"]) / lost["separate"][0]
    style.curves(
        loans,
        lost,
        title=f"It cuts shortages by {cut:.0%} or more",
        x="Cost of a loan (USD a dose)",
        y="Demand lost (doses a year)",
        legend_below=True,
        from_zero=True,
        ax=right,
    )
    return f"Each supplier is down {problem.down_fraction[0]:.0%} of the time."


def _draw_partner(figure: Figure, up_days: int, down_days: int, method: str) -> str:
    problem = cases.in_packs(mean_up_days=(90, up_days), mean_down_days=(30, down_days))
    chosen = cases.compare(
        problem, systems=("separate", "hoard", "share"), method=method
    )
    results = {
        name: sharing.evaluate(problem.replace(system=name), order_up_to=r.order_up_to)
        for name, r in chosen.items()
    }
    share, apart = results["share"], results["separate"]
    changes = share.shortages_per_day / apart.shortages_per_day - 1
    for k, ax in enumerate(style.panels(2, figure=figure)):
        verb, whose = "raises" if changes[k] > 0 else "cuts", ("your", "their")[k]
        title = f"Sharing {verb} {whose} losses by {abs(changes[k]):.0%}"
        plots.shortages(results, title=title, pharmacy=k + 1, unit="packs", ax=ax)
    return (
        f"Sharing, the levels are {share.order_up_to} packs and the joint cost is USD "
        f"{share.total_cost:,.0f} a day. Separate, they are {apart.order_up_to} and it "
        f"is USD {apart.total_cost:,.0f}. Every figure here is from the exact chain."
    )
