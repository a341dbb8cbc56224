from humops_lite import airlift
from tests.entry_points import add, add_problem

p = add_problem(airlift.base_case(air_cost=[60, 65]), airlift.optimize)
add_problem(p.replace(demands=[[90, 20], [30, 300]], weights=[1, 3]), airlift.optimize)
add(airlift.optimize, problem=p)
add(airlift.evaluate, problem=p, surface=[80, 90], air_budget=2000)
add(airlift.break_even_air_cost, problem=p)
add(airlift.perfect_foresight_shortage, problem=p)
add(airlift.sample_demand, problem=p, size=4)
add(airlift.uniform_upper_limit, largest=293, observations=6)
