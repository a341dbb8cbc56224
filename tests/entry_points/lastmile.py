from humops_lite import lastmile
from tests.entry_points import add, add_problem

p = add_problem(lastmile.base_case(capacity=6), lastmile.optimize)
rule = {"problem": p, "reorder_point": 2, "order_up_to": 4}
add(lastmile.optimize, problem=p)
add(lastmile.evaluate, **rule)
add(lastmile.simulate, **rule, periods=12, replications=5)
add(lastmile.closed_form_cost, **rule)
add(lastmile.eoq_heuristic, problem=p)
add(lastmile.two_parameter_heuristic, problem=p)
add(lastmile.two_state_road, disruption_probability=0.25, recovery_probability=0.5)
