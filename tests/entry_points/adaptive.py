from humops_lite import adaptive
from tests.entry_points import add, add_problem

days = [40, 50, 0, 190, 200, 210]
quick = {"warm_up_days": 1, "window_days": 2, "benchmark_days": 2, "replications": 3}

p = add_problem(
    adaptive.base_case(), lambda p: adaptive.compare(p, demand=days, **quick)
)
runs = adaptive.compare(p, demand=days, **quick)
add(adaptive.optimize, problem=p, daily_demand=45)
add(
    adaptive.expected_fractions,
    problem=p,
    review_period=3,
    order_up_to=200.0,
    daily_demand=2.0,
)
add(adaptive.check_update, problem=p, current_daily_demand=45, recent_demand=days)
add(adaptive.trigger_points, problem=p, current_daily_demand=45)
add(adaptive.misestimation_ratio, problem=p, assumed_down_days=10, daily_demand=45)
add(adaptive.simulate, problem=p, demand=days, **quick)
add(
    adaptive.simulate,
    then=lambda run: run.trace,
    problem=p,
    demand=days,
    strategy="static",
    fixed_policy=[2, 300],
    supply_available=[1, 1, 0, 1, 1, 0],
)
add(adaptive.compare, problem=p, demand=days, **quick)
add(
    adaptive.simulate_ranking,
    problems=[p, p],
    demand=[days, days[::-1]],
    max_updates=1,
    update_every_days=2,
    **quick,
)
add(adaptive.find_shifts, demand=days, min_days=2)
add(adaptive.paired_test, first=runs["static"], second=runs["adaptive"])
