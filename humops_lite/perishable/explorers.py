"""The explorers of chapter 6. Each goes on the last line of a notebook cell."""

from functools import partial

from matplotlib.figure import Figure
from scipy import stats

from humops_lite import perishable
from humops_lite.perishable import plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["shelf", "supplier", "your_policy"]


def your_policy(problem: perishable.Problem | None = None) -> Explorer:
    """Choose R and S for a problem (the base case if None), then see the best ones."""
    return explore(
        partial(_draw_your_policy, problem or perishable.base_case()),
        alt="Two years of stock under your policy. Once revealed, the band of policies "
        "that meet the target, and cost against the review period, with the best one.",
        height=4.3,
        review=_review(7),
        level=_level(1500),
        revealed=reveal("Show the best policy"),
    )


def supplier() -> Explorer:
    """See the best policy change with the outages, the shelf life and the target."""
    return explore(
        _draw_supplier,
        alt="The level needed and its cost against the review period, with the periods "
        "that the shelf life rules out dotted. Once revealed, the best is marked.",
        height=4.3,
        outage_days=slider("Mean outage (days)", 2, 90, value=30, step=1),
        life=_life(60),
        target_percent=slider("Shortage allowed (%)", 1, 20, value=5, step=1),
        revealed=reveal("Show the best policy"),
    )


def shelf() -> Explorer:
    """Watch two years of one shelf, with expiry and random demand."""
    return explore(
        _draw_shelf,
        alt="Stock over two years, with outages shaded and the days of lost demand and "
        "of expiry marked.",
        height=3.4,
        review=_review(7),
        level=_level(2000),
        life=_life(45),
        sd=slider("Standard deviation of demand (units)", 0, 40, value=0, step=5),
        seed=slider("Which two years", 0, 20, value=0, step=1),
    )


def _review(value: int) -> Control:
    return slider("Review period R (days)", 1, 45, value=value, step=1)


def _level(value: int) -> Control:
    return slider("Order-up-to level S (units)", 0, 4000, value=value, step=25)


def _life(value: int) -> Control:
    return slider("Shelf life (days)", 10, 180, value=value, step=5)


def _both_views(
    figure: Figure, problem: perishable.Problem, marks: plots.Marks, *titles: str
) -> None:
    left, right = style.panels(2, figure=figure)
    plots.level_needed(problem, marks, title=titles[0], ax=left)
    plots.cost_curve(problem, marks, title=titles[1], money="USD", ax=right)
    right.legend_ = None  # the left one serves both


def _draw_your_policy(
    problem: perishable.Problem, figure: Figure, review: int, level: int, revealed: bool
) -> str:
    yours = perishable.evaluate(problem, review_period=review, order_up_to=level)
    met = yours.shortage_fraction <= problem.max_shortage_fraction
    service = (
        f"You lose {yours.shortage_fraction:.1%} of demand, and "
        f"{'meet' if met else 'miss'} the target"
    )
    if not revealed:
        days = perishable.trace(problem, review_period=review, order_up_to=level)
        title = f"{service}, for USD {yours.cost_per_day:.2f} a day"
        plots.stock(days, title=title, ax=style.panels(figure=figure)[0])
        return "The title gives long-run averages. The line shows two sample years."
    best = perishable.optimize(problem, method="whole_days")
    extra = yours.cost_per_day - best.cost_per_day
    _both_views(
        figure,
        problem,
        {"best": best, "yours": (review, level)},
        service,
        f"You pay USD {abs(extra):.2f} a day {'less' if extra < 0 else 'more'} than "
        "the best",
    )
    return (
        f"The best policy in whole days has R = {best.review_period:.0f} and S = "
        f"{best.order_up_to:,.0f}, and costs USD {best.cost_per_day:.2f} a day."
    )


def _draw_supplier(
    figure: Figure, outage_days: int, life: int, target_percent: int, revealed: bool
) -> str:
    problem = perishable.base_case(
        disruption_probability=1 / (3 * outage_days),  # down a quarter of the time
        recovery_probability=1 / outage_days,
        shelf_life_days=life,
        max_shortage_fraction=target_percent / 100,
    )
    if not revealed:
        weekly = perishable.optimize(problem, review_period=7)
        _both_views(
            figure,
            problem,
            {"weekly orders": weekly},
            f"Weekly orders lose {weekly.shortage_fraction:.1%} of demand",
            f"They cost USD {weekly.cost_per_day:.2f} a day",
        )
        return "Which review period would you choose?"
    best = perishable.optimize(problem)
    days = best.order_up_to / problem.daily_demand
    _both_views(
        figure,
        problem,
        {"best" if best.feasible else "least shortage": best},
        f"Hold {days:.0f} days of demand"
        if best.feasible
        else "No policy is on target",
        f"R = {best.review_period:.1f} costs USD {best.cost_per_day:.2f} a day",
    )
    if not best.feasible:
        return (
            "The target is out of reach. Ordering daily and holding a whole shelf life "
            f"of stock still loses {best.shortage_fraction:.1%} of demand."
        )
    keeps = perishable.optimize(problem.replace(shelf_life_days=None))
    if best.shelf_life_binds:
        extra = best.cost_per_day - keeps.cost_per_day
        return f"The shelf life binds, and costs USD {extra:.2f} a day."
    return "The shelf life is long enough to make no difference."


def _draw_shelf(
    figure: Figure, review: int, level: int, life: int, sd: int, seed: int
) -> str:
    problem = perishable.base_case(shelf_life_days=life)
    days = perishable.trace(
        problem,
        review_period=review,
        order_up_to=level,
        demand=stats.norm(problem.daily_demand, sd) if sd else None,
        seed=seed,
    )
    (ax,) = style.panels(figure=figure)
    plots.stock(days, ax=ax)
    return f"A shelf life of mean demand is {life * problem.daily_demand:,.0f} units."
