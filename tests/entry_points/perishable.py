from humops_lite import perishable
from tests.entry_points import add, add_problem

p = add_problem(perishable.base_case(), perishable.optimize)
add_problem(
    p.replace(shelf_life_days=60), lambda p: perishable.optimize(p, method="paper")
)
add_problem(
    p.replace(shelf_life_days=None),
    lambda p: perishable.optimize(p, method="whole_days"),
)
rule = {"problem": p, "review_period": 3, "order_up_to": 200.0}
paths = {"demand": [40, 50, 0, 90], "supply_available": [1, 1, 0, 1]}
add(perishable.optimize, problem=p)
add(perishable.eoq_policy, problem=p)
add(perishable.evaluate, **rule)
add(perishable.daily_review_level, problem=p, shortage_cost=25)
add(perishable.simulate, **rule, warm_up_days=2, horizon_days=8, replications=3)
add(perishable.trace, **rule, **paths, horizon_days=4)
