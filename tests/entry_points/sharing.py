from humops_lite import sharing
from tests.entry_points import add, add_problem

p = sharing.base_case(daily_demand=[0.1, 0.2], mean_down_days=10)
add_problem(p, sharing.optimize)
add(sharing.optimize, problem=p)
add(sharing.evaluate, problem=p, order_up_to=[2, 3])
add(
    sharing.simulate,
    problem=p,
    order_up_to=[2, 3],
    days=200,
    warm_up_days=20,
    replications=2,
)
add(sharing.break_even_transshipment_cost, problem=p, step=10.0)
