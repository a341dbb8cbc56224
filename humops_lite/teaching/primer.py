"""The explorers and exercises of the opening chapter, which has no model of its own."""

import numpy as np
from matplotlib.figure import Figure
from scipy import optimize, stats

from humops_lite.teaching import style
from humops_lite.teaching.controls import slider
from humops_lite.teaching.exercise import Exercise
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["kits", "newsvendor", "road", "stronger_truck", "supplier", "wrong_size"]

_MEAN_DOSES, _LEFTOVER_COST = 100, 2


def newsvendor() -> Explorer:
    """Choose how many doses to carry, and compare with the best number."""
    return explore(
        _draw_newsvendor,
        alt="Expected cost against doses carried, marking your choice and the best.",
        doses=slider("Doses that you carry", 0, 200, value=100, step=5),
        sd=slider("Standard deviation of demand (doses)", 5, 35, value=25, step=5),
        under=slider("Cost of a child turned away (USD)", 1, 30, value=8, step=1),
    )


def _draw_newsvendor(figure: Figure, doses: int, sd: int, under: int) -> None:
    def cost(q: np.ndarray | float) -> np.ndarray:
        z = (q - _MEAN_DOSES) / sd
        short = sd * (stats.norm.pdf(z) - z * stats.norm.sf(z))
        return under * short + _LEFTOVER_COST * (short + q - _MEAN_DOSES)

    best = stats.norm(_MEAN_DOSES, sd).ppf(under / (under + _LEFTOVER_COST))
    (ax,) = style.panels(figure=figure)
    ax.plot(np.arange(201), cost(np.arange(201)), linewidth=2)
    ax.plot(best, cost(best), "*", color=style.BLUE, markersize=15, label="best")
    ax.plot(doses, cost(doses), "D", color=style.ORANGE, markersize=8, label="yours")
    ax.set_ylim(bottom=0)
    style.legend(ax)
    extra = cost(doses) / cost(best) - 1
    title = f"The best load is {best:.0f} doses, and yours costs {extra:.0%} more"
    style.label(ax, title, x="Doses carried", y="Expected cost (USD a trip)")


def road() -> Explorer:
    """Watch a clinic's stock behind a road that is closed one day in five."""
    return explore(
        _draw_road,
        alt="A clinic's stock over two years. It falls while the road is closed, and "
        "reaches zero in the longer closures.",
        height=3.2,
        closure=slider("Mean length of a closure (days)", 1, 30, value=5, step=1),
        cover=slider("Stock after a refill (days of use)", 1, 30, value=7, step=1),
    )


def _draw_road(figure: Figure, closure: int, cover: int) -> None:
    beta, closed_share = 1 / closure, 0.2
    alpha = beta * closed_share / (1 - closed_share)
    days_closed = [0]
    for draw in np.random.default_rng(3).random(730):
        closes = draw >= beta if days_closed[-1] else draw < alpha
        days_closed.append(days_closed[-1] + 1 if closes else 0)
    days, spell = np.arange(len(days_closed)), np.array(days_closed)

    (ax,) = style.panels(figure=figure)
    for shown, colour, name in (
        (spell > 0, "#D9D9D9", "road closed"),
        (spell > cover, style.RED, "out of stock"),
    ):
        band = cover * shown
        ax.fill_between(days, band, step="mid", color=colour, lw=0, label=name)
    ax.plot(days, np.maximum(cover - spell, 0), linewidth=1, label="stock")
    ax.margins(x=0)
    style.legend(ax, below=True)
    share = closed_share * (1 - beta) ** cover  # closed, and for over `cover` days
    title = f"In the long run the clinic is out of stock on {share:.1%} of days"
    style.label(ax, title, x="Day", y="Stock (days of use)")


kits = Exercise(
    question="""
    Demand for test kits at a one-day clinic is uniform from @low to @high. A leftover
    kit costs USD @over, and a missing one USD @under. How many should you bring?
    """,
    hint="Use equation (1). For a uniform demand, $P(D \\le q)$ is a straight line.",
    figures={"low": 40, "high": 120, "over": 3, "under": 9},
    choices={
        "low": range(20, 61, 5),
        "high": range(100, 201, 10),
        "under": range(5, 16),
    },
    solve=lambda low, high, over, under: stats.uniform(low, high - low).ppf(
        under / (under + over)
    ),
    unit="kits",
    tolerance=0.5,
)

wrong_size = Exercise(
    question="""
    To fill a truck, a clinic orders @times times its economic order quantity. By what
    percentage does that raise its daily cost?
    """,
    hint="Try it with the gloves. The answer is the same for any costs and demand.",
    figures={"times": 1.5},
    choices={"times": [k / 10 for k in range(13, 36)]},
    solve=lambda times: 100 * (times - 1) ** 2 / (2 * times),
    unit="percent",
    tolerance=0.1,
)


def _families_helped(weight: float) -> float:
    return -optimize.linprog([-50, -40], [[500, 200], [1, 2]], [weight, 12]).fun


stronger_truck = Exercise(
    question="""
    Stronger springs would let the truck carry @extra kg more, in the same space. How
    many more families would the best load help? Part pallets are allowed.
    """,
    hint="Copy the PuLP cell and change one number.",
    figures={"extra": 400},
    choices={"extra": range(100, 1501, 50)},
    solve=lambda extra: _families_helped(3000 + extra) - _families_helped(3000),
    unit="families",
    tolerance=0.1,
)

supplier = Exercise(
    question="""
    A supplier works for @up days on average between failures, and a failure lasts @down
    days on average. On what percentage of days is it down?
    """,
    hint="Turn each mean length into a daily probability, and use equation (3).",
    figures={"up": 90, "down": 30},
    choices={"up": range(60, 181, 5), "down": range(10, 46)},
    solve=lambda up, down: 100 * down / (up + down),
    unit="percent",
    tolerance=0.1,
)
