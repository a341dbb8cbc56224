"""The explorers of the opening chapter."""

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from humops_lite.teaching import style
from humops_lite.teaching.controls import reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["newsvendor", "road", "truck"]

_MEAN_DOSES, _LEFTOVER_COST = 100, 2


def newsvendor() -> Explorer:
    """Choose how many doses to carry, and compare with the best number."""
    return explore(
        _draw_newsvendor,
        alt="Expected cost against doses carried, marking your choice.",
        doses=slider("Doses that you carry", 0, 200, value=100, step=5),
        sd=slider("Standard deviation of demand (doses)", 5, 35, value=25, step=5),
        under=slider("Cost of a child turned away (USD)", 1, 30, value=8, step=1),
        revealed=reveal("Show the best load"),
    )


def _draw_newsvendor(
    figure: Figure, doses: int, sd: int, under: int, revealed: bool
) -> None:
    def cost(q: np.ndarray | float) -> np.ndarray:
        z = (q - _MEAN_DOSES) / sd
        short = sd * (stats.norm.pdf(z) - z * stats.norm.sf(z))
        return under * short + _LEFTOVER_COST * (short + q - _MEAN_DOSES)

    best = stats.norm(_MEAN_DOSES, sd).ppf(under / (under + _LEFTOVER_COST))
    (ax,) = style.panels(figure=figure)
    curve = cost(np.arange(201))
    title = f"Carrying {doses} doses costs USD {cost(doses):.0f} a trip on average"
    if revealed:
        ax.plot(np.arange(201), curve, linewidth=2)
        ax.plot(best, cost(best), "*", color=style.BLUE, markersize=15, label="best")
        extra = cost(doses) / cost(best) - 1
        title = f"The best load is {best:.0f} doses, and yours costs {extra:.0%} more"
    ax.plot(doses, cost(doses), "D", color=style.ORANGE, markersize=8, label="yours")
    ax.set(xlim=(-5, 205), ylim=(0, 1.05 * curve.max()))
    style.legend(ax, below=True)
    style.label(ax, title, x="Doses carried", y="Expected cost (USD a trip)")


def truck() -> Explorer:
    """See the loads that a truck allows, and demand food until none is left."""
    return explore(
        _draw_truck,
        alt="Pallets of tents against pallets of food. The limits on weight and volume "
        "are lines, and the loads that they allow are a shaded polygon.",
        least_food=slider("Food promised (pallets)", 0, 7, value=0, step=0.5),
        per_tent=slider(
            "Families helped by a pallet of tents", 10, 120, value=40, step=10
        ),
        revealed=reveal("Show the best load"),
    )


def _draw_truck(
    figure: Figure, least_food: float, per_tent: int, revealed: bool
) -> None:
    def by_weight(food: np.ndarray) -> np.ndarray:
        return (3000 - 500 * food) / 200

    def by_volume(food: np.ndarray) -> np.ndarray:
        return (12 - food) / 2

    (ax,) = style.panels(figure=figure)
    ends = np.array([0, 8])
    ax.plot(ends, by_weight(ends), label="weight limit")
    ax.plot(ends, by_volume(ends), "--", label="volume limit")
    if least_food:
        ax.axvline(least_food, color=style.GREEN, ls="-.", label="food promised")

    # The top of the region bends where the two limits cross, at 4.5 pallets of food.
    food = np.array([f for f in sorted({least_food, 4.5, 6}) if least_food <= f <= 6])
    tents = np.minimum(by_weight(food), by_volume(food))
    title = "No load meets all three constraints: the model is infeasible"
    if food.size:
        ax.fill_between(food, tents, color=style.SKY, alpha=0.4, label="feasible loads")
        title = "Any load in the shaded region is feasible. Which is best?"
    if food.size and revealed:
        families = 50 * food + per_tent * tents
        best = families.argmax()
        level = (families[best] - 50 * ends) / per_tent
        ax.plot(ends, level, ":", color=style.BLACK, label="loads that help as many")
        ax.plot(food[best], tents[best], "*", color=style.RED, ms=15, clip_on=False)
        title = f"A corner is best: it helps {families[best]:.0f} families"
    ax.set(xlim=(0, 8), ylim=(0, 8))
    style.legend(ax, below=True)
    style.label(ax, title, x="Food (pallets)", y="Tents (pallets)")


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
