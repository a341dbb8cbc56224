"""The explorers of chapter 8. Each goes on the last line of a notebook cell."""

from matplotlib.figure import Figure

from humops_lite import adaptive
from humops_lite.adaptive import cases, plots
from humops_lite.core.checks import Floats
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, choice, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["blind_spot", "strategies", "your_reset"]

_RESULTS = "Made-up demand over four years with the demand that policies are set for, "
_STAND_IN = (
    "Stand-in demand. The bars cover days 721 to 1,440, on 1,000 paths of supply."
)


def your_reset() -> Explorer:
    """Reset the policy once yourself, beside the trigger and perfect foresight."""
    return explore(
        _draw_your_reset,
        alt=_RESULTS + "and the shortage and waste of your reset, the trigger, "
        "foresight and no reset.",
        height=5.8,
        day=slider("Reset on day", 800, 1200, value=1200, step=10),
        level=slider(
            "Reset for a demand of (units a day)", 150, 600, value=150, step=10
        ),
        revealed=reveal("Show the trigger and foresight"),
    )


def blind_spot() -> Explorer:
    """See the band of demand in which the trigger never fires."""
    return explore(
        _draw_blind_spot,
        alt="The expected rise in waste and in shortage against the new demand, with "
        "the band between the two thresholds shaded.",
        height=3.8,
        outage_days=_outages(*cases.OUTAGE_DAYS),
        life=slider("Shelf life (days)", 30, 360, value=90, step=10),
        points=slider("Both thresholds (percentage points)", 1, 9, value=5, step=1),
    )


def strategies() -> Explorer:
    """Shape a shift in demand, and run the four strategies on it."""
    return explore(
        _draw_strategies,
        alt=_RESULTS + "and the shortage and waste of the four strategies.",
        height=5.8,
        percent=slider("Shift in demand (%)", -90, 200, value=-90, step=10),
        length=slider("Length of the shift (days)", 60, 600, value=600, step=30),
        outage_days=_outages(30, 90),
    )


def _outages(*lengths: int) -> Control:
    options = {str(days): days for days in lengths}
    return choice("Mean outage (days)", options, value=30)


def _both_views(
    figure: Figure,
    demand: Floats,
    runs: dict[str, adaptive.Simulation],
    title: str,
    heights: tuple[float, float],
) -> None:
    """Draw demand above the outcomes, on axes at least as tall as `heights`."""
    top, bottom = style.panels(rows=2, figure=figure)
    runs = {"trigger" if n == "adaptive" else n: run for n, run in runs.items()}
    lines = {n: run.planned_demand for n, run in runs.items() if n != "buyback"}
    plots.history(demand, lines, title=title, ax=top)
    plots.outcomes(runs, ax=bottom)
    for ax, height in zip((top, bottom), heights, strict=True):
        ax.set_ylim(0, max(height, ax.get_ylim()[1]))


def _draw_your_reset(figure: Figure, day: int, level: int, revealed: bool) -> str:
    problem, demand = adaptive.base_case(), cases.stand_in(100, 1.5)
    others = {"adaptive": None, "foresight": {900: 250}} if revealed else {}
    runs = {
        name: adaptive.simulate(
            problem,
            demand=demand,
            resets=resets,
            warm_up_days=cases.WARM_UP,
            supply_available=cases.supply(30),
        )
        for name, resets in {"yours": {day: level}, **others, "static": {}}.items()
    }
    title = f"Your reset loses {runs['yours'].shortage_fraction:.1%} of demand"
    words = f"You order up to {runs['yours'].order_up_to[-1]:,.0f}"
    if revealed:
        title += f", and foresight {runs['foresight'].shortage_fraction:.1%}"
        words += f", and foresight {runs['foresight'].order_up_to[-1]:,.0f}"
    _both_views(figure, demand, runs, title, (640, 15))
    return f"{words}. {_STAND_IN}"


def _draw_blind_spot(figure: Figure, outage_days: int, life: int, points: int) -> str:
    problem = cases.profile(
        outage_days,
        shelf_life_days=life,
        shortage_threshold=points / 100,
        waste_threshold=points / 100,
    )
    plots.band(problem, current_daily_demand=100, ax=style.panels(figure=figure)[0])
    review, level = adaptive.optimize(problem, daily_demand=100)
    lost = adaptive.expected_fractions(
        problem, review_period=review, order_up_to=level, daily_demand=100
    ).shortage_fraction
    return (
        f"The policy has R = {review} and S = {level:,}. Before any shift it loses "
        f"{lost:.1%} of demand."
    )


def _draw_strategies(
    figure: Figure, percent: int, length: int, outage_days: int
) -> str:
    demand = cases.stand_in(100, percent / 100, length=length)
    runs = adaptive.compare(
        cases.profile(outage_days),
        demand=demand,
        warm_up_days=cases.WARM_UP,
        supply_available=cases.supply(outage_days),
    )
    count = runs["adaptive"].policy_changes
    title = f"The trigger fires {count} time{'s' * (count != 1)} after the warm-up"
    _both_views(figure, demand, runs, title, (350, 50))
    returned = runs["buyback"].units_returned
    shifted = demand[930 : max(870 + length, 931)].mean()
    note = (
        f"No day is below 0, so the mean falls only to about {shifted:.0f}. "
        if percent < -50 and length > 60
        else ""
    )
    return f"Buyback returns {returned:,.0f} units on average. {note}{_STAND_IN}"
