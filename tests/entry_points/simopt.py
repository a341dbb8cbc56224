from humops_lite import simopt
from tests.entry_points import add, add_problem


def solve(problem):
    paths = simopt.sample_scenarios(problem, horizon_days=40, replications=3)
    return simopt.optimize(problem, scenarios=paths, method="lines")


def run(scenarios):
    return simopt.simulate(p, **rule, scenarios=scenarios, warm_up_days=0)


p = add_problem(simopt.base_case(shelf_life_months=1), solve)
few = simopt.sample_scenarios(p, horizon_days=40, replications=3)
rule = {"reorder_point": 200, "order_up_to": 300}
add(simopt.sample_scenarios, problem=p, horizon_days=40, replications=3)
add(
    simopt.Scenarios,
    then=run,
    demand=[[3, 0, 4], [2, 2, 5]],
    supply_available=[True, False, True],
)
add(simopt.simulate, problem=p, **rule, scenarios=few)
add(simopt.trace, problem=p, **rule, scenarios=few, replication=1)
add(simopt.optimize, problem=p, scenarios=few, levels=[100, 200, 300], threads=2)
add(
    simopt.search_grid,
    objective=lambda s, S: (s - 2) ** 2 + S,
    levels=[1, 2, 3, 4],
    method="compass",
)
add(simopt.replications_needed, standard_deviation=18.0, width=1.0)
