"""The explorers of chapter 4. Each goes on the last line of a notebook cell."""

from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from humops_lite import distribution
from humops_lite.distribution import GainSplit, Plan, Problem, cases, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, choice, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore, steps

__all__ = ["country", "fairness", "region", "routing", "your_plan"]

_RECOURSES = {
    "None": "none",
    "Delayed shipment": "delayed",
    "Transshipment": "transshipment",
}
_HELD_PERCENTS = range(0, 101, 10)
_SCALE = 20  # a measure of one or two clinics needs more weight than a sum over all
_LOCAL_KM = 32  # the longest distance in the paper's Table 6


def your_plan() -> Explorer:
    """Choose how much stock waits at the hospitals, and meet the best plan."""
    return explore(
        _draw_your_plan,
        alt="Expected cost against the share of stock held at hospitals, with your "
        "plan marked, and bars of its costs. The best plan is added on request.",
        height=3.7,
        held_percent=slider(
            "Your stock held at hospitals (%)", 0, 100, value=0, step=10
        ),
        premium=_premium(2.0),
        recourse=_recourse("delayed"),
        revealed=reveal("Show the best plan"),
    )


def region() -> Explorer:
    """See the best plan for the Northern Region on maps, in one kind of season."""
    seasons = {"Patchy (VAR1)": "VAR1", "Heavy (HIGH1)": "HIGH1"}
    return explore(
        _draw_region,
        alt="Three maps of the Northern Region: stock before the season, shipments "
        "during it, and the share of demand unmet at each clinic.",
        height=4.5,
        recourse=_recourse("transshipment", without="none"),
        scenario=choice("Season that comes", seasons, value="VAR1"),
        premium=_premium(1.0),
        supply=slider("Supply (thousand treatments)", 50, 550, value=350, step=25),
    )


def fairness() -> Explorer:
    """See who goes short in the Northern Region, as equity gains weight."""
    measures = {
        "Deviations from the mean": "deviation",
        f"Largest shortage, times {_SCALE}": "max",
        f"Largest less smallest, times {_SCALE}": "range",
    }
    return explore(
        _draw_fairness,
        alt="Clinics ranked by expected shortage, with and without a charge for "
        "inequity, and a map of the share of demand unmet with the charge.",
        height=4.0,
        equity=choice("Measure of inequity", measures, value="deviation"),
        weight=slider(
            "Equity weight (USD a treatment)", 0.0, 4.0, value=0.0, step=0.25
        ),
    )


def country() -> Explorer:
    """Solve all of Malawi with short transfers and no relays, and map its clusters."""
    return explore(
        _draw_country,
        alt="Three maps of Malawi: stock before the season, the share of demand unmet "
        "at each clinic, and the clusters of clinics that trade stock.",
        height=5.4,
        button="Solve the whole country",
        recourse=_recourse("transshipment", without="delayed"),
        premium=_premium(3.0),
        max_size=slider("Most clinics in a cluster", 2, 5, value=5, step=1),
    )


def routing() -> Explorer:
    """Limit the transfers in all of Malawi, and split the gain that remains."""
    limits = {"No limit": None, "32 km": 32, "16 km": 16}
    seasons = {
        "1.99 million": cases.STATED_SEASON,
        "1.17 million": cases.IMPLIED_SEASON,
    }
    rules = {
        f"{words}{'' if relays else ', no relays'}": (km, relays)
        for words, km in limits.items()
        for relays in (True, False)
        if relays or km
    }
    return explore(
        _draw_routing,
        alt="A map of Malawi with arrows for shipments in the season, and one of the "
        "demand unmet. On request, bars split the saving into routing and pooling.",
        height=5.4,
        button="Solve the whole country",
        rule=choice("Longest transfer", rules, value=(None, True)),
        season=choice("Usual season (treatments)", seasons, value=cases.STATED_SEASON),
        revealed=reveal("Split the saving"),
    )


def _premium(value: float) -> Control:
    label = "In-season cost (times pre-season)"
    return slider(label, 1.0, 3.0, value=value, step=0.25)


def _recourse(value: str, *, without: str | None = None) -> Control:
    options = {words: name for words, name in _RECOURSES.items() if name != without}
    return choice("Recourse", options, value=value)


def _north(**changes: float) -> Problem:
    return cases.malawi(region="Northern", max_transfer_km=_LOCAL_KM).replace(**changes)


@lru_cache(maxsize=32)
def _rules_of_thumb(premium: float, recourse: str) -> list[Plan]:
    """Share stock by mean demand, with each percentage held at the hospitals."""
    problem = _north(recourse_cost_factor=premium)
    shares = problem.supply * problem.mean_demand / problem.mean_demand.sum()
    by_hospital = np.isfinite(problem.network.delivery_cost) @ shares
    return [
        distribution.evaluate(
            problem,
            clinic_stock=shares * (1 - percent / 100),
            district_stock=by_hospital * percent / 100,
            recourse=recourse,
        )
        for percent in _HELD_PERCENTS
    ]


def _draw_your_plan(
    figure: Figure, held_percent: int, premium: float, recourse: str, revealed: bool
) -> str:
    rules = _rules_of_thumb(premium, recourse)
    yours = rules[_HELD_PERCENTS.index(held_percent)]
    left, right = style.panels(2, figure=figure)
    curve = [plan.total_cost / 1e6 for plan in rules]
    left.plot(
        _HELD_PERCENTS,
        curve,
        color=style.GREY,
        label="shared by mean demand" if revealed else None,
        visible=revealed,
    )
    cost = yours.total_cost / 1e6
    left.plot(held_percent, cost, "D", color=style.ORANGE, markersize=8, label="yours")
    plans = {"yours": yours}
    titles = (
        f"You hold back {held_percent}%",
        f"Yours costs USD {yours.total_cost:,.0f}",
    )
    if revealed:
        best = plans["best"] = distribution.optimize(yours.problem, recourse=recourse)
        percent = 100 * best.district_stock.sum() / best.problem.supply
        cost = best.total_cost / 1e6
        left.plot(percent, cost, "*", color=style.BLUE, markersize=15, label="best")
        titles = (
            f"The best plan holds back {percent:.0f}%",
            f"Yours costs USD {yours.total_cost - best.total_cost:,.0f} more",
        )
    style.legend(left, below=True, ncols=2)
    style.label(
        left,
        titles[0],
        x="Stock held at hospitals (%)",
        y="Expected cost (million USD)",
    )
    plots.costs(plans, title=titles[1], money="USD", ax=right).set_ylim(1.5, -0.5)
    shortages = (f"{p.expected_shortage:,.0f} ({name})" for name, p in plans.items())
    return f"Expected shortage, in treatments: {', '.join(shortages)}."


def _draw_region(
    figure: Figure, recourse: str, scenario: str, premium: float, supply: int
) -> str:
    problem = _north(recourse_cost_factor=premium, supply=1000 * supply)
    plan = distribution.optimize(problem, recourse=recourse)
    left, middle, right = style.panels(3, figure=figure)
    plots.stock_map(plan, ax=left)
    plots.flow_map(plan, scenario=scenario, ax=middle).set_ylabel("")
    plots.shortage_map(plan, scenario=scenario, ax=right).set_ylabel("")
    return f"Over all ten scenarios: {_summary(plan)}"


def _draw_fairness(figure: Figure, equity: str, weight: float) -> str:
    problem, weight = _north(), weight * (1 if equity == "deviation" else _SCALE)
    cheapest = distribution.optimize(problem)
    fair = distribution.optimize(problem, equity=equity, equity_weight=weight)
    cut = max(1 - fair.inequity(equity) / cheapest.inequity(equity), 0)
    left, right = style.panels(2, figure=figure, width_ratios=[3, 2])
    plots.shortage_profile(
        {"cheapest plan": cheapest, "with the charge": fair},
        title=f"The charge removes {cut:.0%} of the inequity",
        unit="treatments",
        ax=left,
    )
    plots.shortage_map(fair, ax=right)
    price = max(fair.transport_cost + fair.shortage_cost - cheapest.total_cost, 0)
    more = max(fair.expected_shortage - cheapest.expected_shortage, 0)
    return f"The price: USD {price:,.0f}, with {more:,.0f} more treatments short."


@lru_cache(maxsize=16)
def _national_plan(premium: float, recourse: str) -> Plan:
    local = cases.malawi(max_transfer_km=_LOCAL_KM)
    problem = local.replace(recourse_cost_factor=premium)
    return distribution.optimize(problem, recourse=recourse, relays=False)


def _draw_country(figure: Figure, recourse: str, premium: float, max_size: int) -> str:
    axes = style.panels(3, figure=figure)
    for step in steps(["start", "solve", "draw"]):  # each one moves the bar
        if step == "solve":
            plan = _national_plan(premium, recourse)
        elif step == "draw":
            _map_country(plan, max_size, *axes)
    return f"Over all ten scenarios: {_summary(plan)}"


def _map_country(
    plan: Plan, max_size: int, left: Axes, middle: Axes, right: Axes
) -> None:
    clusters = distribution.find_clusters(
        transshipments=plan.transshipments,
        threshold=plan.problem.mean_demand / 8,  # a month of the season
        max_size=max_size,
    )
    plots.stock_map(plan, ax=left)
    plots.shortage_map(plan, ax=middle).set_ylabel("")
    plots.cluster_map(plan.problem.network, clusters, ax=right).set_ylabel("")


_optimize = lru_cache(maxsize=16)(distribution.optimize)
_split_gain = lru_cache(maxsize=16)(distribution.split_gain)


def _draw_routing(
    figure: Figure, rule: tuple[int | None, bool], season: int, revealed: bool
) -> str:
    km, relays = rule
    problem = cases.malawi(usual_season=season, max_transfer_km=km)
    axes = style.panels(3 if revealed else 2, figure=figure)
    for step in steps(["start", "solve", "split"]):
        if step == "solve":
            plan = _optimize(problem, relays=relays)
            plots.flow_map(plan, scenario="VAR1", ax=axes[0])
            plots.shortage_map(plan, ax=axes[1])
        elif step == "split" and revealed:
            _draw_split(_split_gain(problem, relays=relays), axes[2])
    return f"The arrows are for VAR1. Over all ten scenarios: {_summary(plan)}"


def _draw_split(gain: GainSplit, ax: Axes) -> None:
    millions = [gain.routing / 1e6, gain.pooling / 1e6]
    bars = ax.bar(["routing", "pooling"], millions, color=[style.ORANGE, style.BLUE])
    ax.bar_label(bars, fmt="%.2f", fontsize=9)
    ax.set_ylim(0, 3.5)
    title = f"{gain.routing / gain.total:.0%} of the saving is routing"
    style.label(ax, title, x="Source", y="Saving on the baseline (million USD)")


def _summary(plan: Plan) -> str:
    return (
        f"transport costs USD {plan.transport_cost / 1e6:.2f} million, and the "
        f"expected shortage is {plan.expected_shortage:,.0f} treatments against a "
        f"floor of {distribution.shortage_floor(plan.problem):,.0f}."
    )
