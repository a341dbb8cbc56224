"""The explorers of chapter 9. Each goes on the last line of a notebook cell."""

from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure

from humops_lite import sharing
from humops_lite.sharing import cases, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import choice, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["loan_cost", "partner", "your_levels"]

_PACK = sharing.base_case().daily_demand  # doses


def your_levels() -> Explorer:
    """Set the two levels yourself, and see their cost beside the best."""
    return explore(
        _draw_your_levels,
        alt="Bars of holding, loan and shortage cost for your levels and for separate "
        "pharmacies; and the total cost of your levels against pharmacy 1's level.",
        first=slider("Your level at pharmacy 1 (packs)", 1, 150, value=30, step=1),
        second=slider("Your level at pharmacy 2 (packs)", 1, 150, value=30, step=1),
        loan=slider("Cost of a loan (USD a dose)", 0.0, 50.0, value=12.5, step=2.5),
        shown=reveal("Show the best levels"),
    )


def loan_cost() -> Explorer:
    """Look for the cost of a loan at which sharing stops paying."""
    return explore(
        _draw_loan_cost,
        alt="Total cost and lost demand against the cost of a loan, for pharmacies "
        "that share and for separate ones.",
        loan=slider("Cost of a loan (USD a dose)", 0.0, 50.0, value=12.5, step=2.5),
        up_days=slider("Mean time between outages (days)", 10, 360, value=90, step=10),
        down_days=slider("Mean outage (days)", 10, 120, value=90, step=10),
        shown=reveal("Show every cost of a loan"),
    )


def partner() -> Explorer:
    """Change the partner's supplier, and see which pharmacy gains."""
    methods = {"the exact search": "exact", "the dissertation's recipe": "paper"}
    return explore(
        _draw_partner,
        alt="Bars of the demand lost and the own cost at each of the two pharmacies, "
        "when they stay separate, hoard, and share.",
        up_days=slider("Partner's mean time up (days)", 10, 360, value=90, step=10),
        down_days=slider("Partner's mean outage (days)", 10, 180, value=30, step=10),
        method=choice("Levels set by", methods, value="exact"),
    )


@lru_cache(maxsize=32)
def _best(problem: sharing.Problem) -> dict[str, sharing.SharingResult]:
    return cases.compare(problem)


def _draw_your_levels(
    figure: Figure, first: int, second: int, loan: float, shown: bool
) -> str:
    problem = cases.in_packs(transshipment_cost=_PACK * loan, shelf_life_days=None)
    yours = sharing.evaluate(problem, order_up_to=(first, second))
    best, apart = _best(problem).values()
    note = (
        f"Pharmacy 1 pays USD {yours.own_cost[0]:,.0f} a day, and pharmacy 2 USD "
        f"{yours.own_cost[1]:,.0f}. Alone, each would keep {apart.order_up_to[0]} "
        f"packs and pay USD {apart.own_cost[0]:,.0f}."
    )

    left, right = style.panels(2, figure=figure)
    results = {"yours": yours, "separate": apart}
    title = f"Yours cost USD {yours.total_cost:,.1f} a day"
    if shown:
        results["best"] = best
        extra = max(yours.total_cost / best.total_cost - 1, 0)
        title = f"Yours cost {extra:.1%} more than the best"
    plots.costs(results, title=title, ax=left)
    left.set_xlim(0, max(500, 1.2 * yours.total_cost))

    right.plot(
        first, yours.total_cost, "D", color=style.ORANGE, label="yours", zorder=3
    )
    right.axhline(apart.total_cost, color=style.GREY, ls=":", label="separate")
    title = f"Yours is {'below' if yours.total_cost < apart.total_cost else 'above'} "
    title += "the cost of staying apart"
    if shown:
        levels = sorted({1, first, *range(10, 151, 10)})
        totals = [
            sharing.evaluate(problem, order_up_to=(level, second)).total_cost
            for level in levels
        ]
        right.plot(levels, totals, color=style.BLUE, label=f"{second} at pharmacy 2")
        right.axhline(best.total_cost, color=style.GREEN, ls="--", label="best of all")
        title = (
            f"Beside your {second}, the best level is near {levels[np.argmin(totals)]}"
        )
        note += " The best levels are {} and {} packs.".format(*best.order_up_to)
    right.set(xlim=(0, 153), ylim=(0, max(500, 1.1 * yours.total_cost)))
    style.label(
        right, title, x="Level at pharmacy 1 (packs)", y="Total cost (USD a day)"
    )
    style.legend(right, below=True, ncols=2, columnspacing=1)
    return note


def _draw_loan_cost(
    figure: Figure, loan: float, up_days: int, down_days: int, shown: bool
) -> str:
    problem = sharing.base_case(mean_up_days=up_days, mean_down_days=down_days)
    loans = np.linspace(0, problem.shortage_cost, 21) if shown else np.empty(0)
    apart = sharing.optimize(problem.replace(system="separate"), method="paper")
    results = [apart] + [
        sharing.optimize(problem.replace(transshipment_cost=c), method="paper")
        for c in (loan, *loans)
    ]
    costs = np.array([result.total_cost for result in results])
    lost = np.array([365 * result.shortages_per_day.sum() for result in results])

    verdict = _change("the total cost", costs[1], costs[0])
    if shown:
        losing = loans[costs[2:] >= costs[0]]
        verdict = "Sharing pays at every cost shown"
        if len(losing):
            verdict = f"Sharing has stopped paying by USD {losing[0]:.2f}"
    panels = [
        (costs, verdict, "Total cost (USD a day)"),
        (lost, _change("lost demand", lost[1], lost[0]), "Demand lost (doses a year)"),
    ]
    for ax, (values, title, y) in zip(
        style.panels(2, figure=figure), panels, strict=True
    ):
        ax.axhline(values[0], color=style.GREY, ls=":", label="separate")
        ax.plot(loans, values[2:], color=style.BLUE)
        ax.plot(loan, values[1], "D", color=style.BLUE, label="share")
        ax.set(xlim=(-2, 52), ylim=(0, max(1.4 * values[0], 1.05 * values.max())))
        style.label(ax, title, x="Cost of a loan (USD a dose)", y=y)
        style.legend(ax, below=True)
    return f"Each supplier is down {problem.down_fraction[0]:.0%} of the time."


def _change(what: str, shared: float, apart: float) -> str:
    verb = "raises" if shared > apart else "cuts"
    return f"Sharing {verb} {what} by {abs(shared / apart - 1):.0%}"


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
    lost = {name: 365 * r.shortages_per_day for name, r in results.items()}
    own = {name: r.own_cost for name, r in results.items()}
    panels = [
        (lost, "your losses", "Demand lost (packs a year)"),
        (own, "your cost", "Own cost (USD a day)"),
    ]
    for ax, (pairs, what, y) in zip(
        style.panels(2, figure=figure), panels, strict=True
    ):
        title = _change(what, pairs["share"][0], pairs["separate"][0])
        plots.by_pharmacy(pairs, title=title, y=y, ax=ax)
        ax.set_xticks([0, 1], ["you", "your partner"])
    return (
        f"The two together pay USD {share.total_cost:,.0f} a day if they share, and "
        f"USD {apart.total_cost:,.0f} if they do not. The borrower pays for each loan. "
        "Every figure is from the exact chain, in packs of 45 doses that keep 90 days."
    )
