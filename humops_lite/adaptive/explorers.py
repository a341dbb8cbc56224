"""The explorers of chapter 8. Each goes on the last line of a notebook cell."""

from matplotlib.figure import Figure

from humops_lite import adaptive
from humops_lite.adaptive import cases, plots
from humops_lite.adaptive.solver.results import play
from humops_lite.adaptive.solver.schedules import History, Schedule
from humops_lite.adaptive.solver.trigger import plan_for
from humops_lite.core.checks import Floats
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, choice, slider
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
    figure: Figure, demand: Floats, runs: dict[str, adaptive.Simulation], title: str
) -> None:
    top, bottom = style.panels(rows=2, figure=figure)
    lines = {n: run.planned_demand for n, run in runs.items() if n != "buyback"}
    plots.history(demand, lines, title=title, ax=top)
    plots.outcomes(runs, ax=bottom)


def _draw_your_reset(figure: Figure, day: int, level: int) -> str:
    problem, demand = adaptive.base_case(), cases.stand_in(100, 1.5)
    past = History(problem, demand, window_days=56, benchmark_days=90)

    def reset(when: int, mean: int) -> Schedule:
        return Schedule.of({0: past.first, when: plan_for(problem, mean)}, past.days)

    rules = {
        "yours": reset(day, level),
        "adaptive": past.schedule("adaptive"),
        "foresight": reset(900, 250),
        "static": past.schedule("static"),
    }
    played = play(problem, demand, cases.supply(30), [*rules.values()], cases.WARM_UP)
    runs = dict(zip(rules, played, strict=True))
    yours, best = (runs[name].shortage_fraction for name in ("yours", "foresight"))
    title = f"Your reset loses {yours:.1%} of demand, and foresight {best:.1%}"
    _both_views(figure, demand, runs, title)
    held = [runs[name].order_up_to[-1] for name in ("yours", "foresight")]
    return f"You order up to {held[0]:,.0f}, and foresight {held[1]:,.0f}. {_STAND_IN}"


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
    _both_views(figure, demand, runs, title)
    returned = runs["buyback"].units_returned
    return f"Buyback returns {returned:,.0f} units on average. {_STAND_IN}"
