"""The explorers of chapter 7. Each goes on the last line of a notebook cell."""

from functools import cache

from matplotlib.figure import Figure
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import cases, experiments, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import choice, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["searches", "what_if", "your_policy"]

_YEARS = 500
_NAMES = {"binary": "Binary Grid-Search", "compass": "COMPASS", "lines": "Line scans"}


def your_policy() -> Explorer:
    """Set s and S yourself, watch a year unfold, and compare with the best policy."""
    return explore(
        _draw_your_policy,
        alt="One year of stock under your policy, with outages, expiry and shortages, "
        "beside bars of its four costs and those of the best policy.",
        height=4.0,
        reorder_point=slider("Reorder point s (units)", 0, 3000, value=600, step=100),
        order_up_to=slider(
            "Order-up-to level S (units)", 0, 4000, value=3000, step=100
        ),
        year=slider("Year to show", 1, 20, value=1, step=1),
        revealed=reveal("Show the best policy"),
    )


def searches() -> Explorer:
    """See where each search looks on the cost surface, and where it stops."""
    drugs = {"The paper's": 0} | {f"Made-up drug {n}": n for n in (6, 20)}
    return explore(
        _draw_search,
        alt="The cost of every pair of levels as a coloured triangle, with the pairs "
        "that a search tried, its path, and the best pair.",
        height=4.6,
        method=choice("Search", {v: k for k, v in _NAMES.items()}, value="compass"),
        drug=choice("Drug", drugs, value=0),
        seed=slider("Random start, for COMPASS", 0, 20, value=0, step=1),
        revealed=reveal("Show the best pair"),
    )


def what_if() -> Explorer:
    """Change the drug or its supplier, and search the whole grid again."""
    return explore(
        _draw_what_if,
        alt="The cost surface for your settings, beside bars of the four costs of its "
        "best policy and of the base case's best policy.",
        height=4.0,
        button="Search all 1,275 policies",
        shelf_life_months=slider("Shelf life (months)", 1, 6, value=3, step=1),
        outage_days=slider("Mean outage (days)", 5, 60, value=30, step=5),
        lead_time_days=slider("Lead time (days)", 0, 35, value=6, step=1),
        revealed=reveal("Show the best policy"),
    )


@cache
def _base() -> tuple[simopt.Problem, simopt.Scenarios, simopt.Simulation]:
    problem = simopt.base_case()
    years = simopt.sample_scenarios(problem, replications=_YEARS)
    return problem, years, _scored(problem, cases.paper_surface(_YEARS), years)


def _scored(
    problem: simopt.Problem, policy: simopt.Policy, years: simopt.Scenarios
) -> simopt.Simulation:
    s, S = policy.reorder_point, policy.order_up_to
    return simopt.simulate(problem, reorder_point=s, order_up_to=S, scenarios=years)


def _draw_your_policy(
    figure: Figure,
    reorder_point: int,
    order_up_to: int,
    year: int,
    revealed: bool = False,
) -> str:
    if reorder_point > order_up_to:
        return "The reorder point s cannot be above S. Lower s, or raise S."
    problem, years, best = _base()
    s, S = reorder_point, order_up_to
    yours = simopt.simulate(problem, reorder_point=s, order_up_to=S, scenarios=years)
    left, right = style.panels(2, figure=figure, width_ratios=[5, 2])
    plots.stock(
        problem,
        reorder_point=s,
        order_up_to=S,
        scenarios=years,
        replication=year - 1,
        ax=left,
    )
    left.set_ylim(-150, 4200)
    runs, title = {"yours": yours}, f"Yours costs {yours.cost_per_day:.2f} a day"
    words = f"The bars average {_YEARS} years. Black lines are 95% intervals."
    if revealed:
        runs["best"] = best
        title = (
            f"Yours costs {yours.cost_per_day / best.cost_per_day:.2f} times the best"
        )
        pair = cases.paper_surface(_YEARS).path[-1]
        words += f" The best policy, {pair}, costs {best.cost_per_day:.2f}."
    plots.cost_parts(problem, runs, title=title, ax=right)
    return words


@cache
def _surface(drug: int) -> simopt.Policy:
    return cases.made_up_surface(drug) if drug else cases.paper_surface(_YEARS)


def _draw_search(
    figure: Figure, method: str, drug: int, seed: int, revealed: bool
) -> str:
    surface = _surface(drug)
    found = experiments.replay(surface, method, seed=seed)
    excess = found.objective / surface.cost_per_day - 1
    outcome = f"{excess:.1%} above the best" if excess else "at the best"
    title = f"{_NAMES[method]}: {found.evaluations} pairs tried"
    words = f"It stops at (s, S) = {found.path[-1]}."
    if revealed:
        title += f", ending {outcome}"
        words += f" The best of all {surface.evaluations:,} is {surface.path[-1]}."
    (ax,) = style.panels(figure=figure)
    plots.surface(surface, found, title=title, star=revealed, ax=ax)
    return words


def _draw_what_if(
    figure: Figure, outage_days: int, revealed: bool, **changes: int
) -> str:
    problem = simopt.base_case(down_days=stats.geom(1 / outage_days), **changes)
    few = simopt.sample_scenarios(problem, replications=100, seed=1)
    best = simopt.optimize(problem, scenarios=few, levels=cases.LEVELS)
    fresh = _scored(
        problem, best, simopt.sample_scenarios(problem, replications=_YEARS)
    )
    base = _base()[2]
    left, right = style.panels(2, figure=figure, width_ratios=[5, 2])
    title = f"The best policy is {best.path[-1]}" if revealed else "Dark is cheap"
    plots.surface(best, title=title, star=revealed, ax=left)
    title = f"Best cost: {fresh.cost_per_day / base.cost_per_day:.2f} times the base"
    plots.cost_parts(problem, {"base": base, "changed": fresh}, title=title, ax=right)
    return (
        f"Chosen on 100 years and scored on {_YEARS} others, the best policy costs "
        f"{fresh.cost_per_day:.2f} a day, with {fresh.shortage_per_day:.2f} units "
        f"short and {fresh.waste_per_day:.2f} wasted."
    )
