from humops_lite import interventions
from tests.entry_points import add, add_problem

p = interventions.base_case(allowed=["iron", "cord_care"])
add_problem(p, interventions.optimize)
add(interventions.optimize, problem=p)
add(interventions.evaluate, problem=p, coverage_increase={"iron": 0.01})
add(interventions.lagrangian_heuristic, problem=p, multipliers={"iron": 1})
add(interventions.marginal_values, problem=p)
add(interventions.as_arrays, problem=p)
add(interventions.rank_policy_changes, problem=p.replace(workers=0))
add(interventions.build_setting, tables=interventions.read_tables())
add(interventions.load_setting)
add(interventions.read_tables)
add(
    interventions.maximize_lives_saved,
    deaths=[200, 100],
    efficacy=[[0.5, 0.4], [0, 0.6]],
    max_increase=[0.5, 0.9],
    scaling_use=[[1, 2]],
    scaling_limits=[1.5],
    setup_use=[[1, 1]],
    setup_limits=[2],
)
