"""Every public entry point, with a small call that works."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from humops_lite import airlift, distribution, interventions, lastmile

# Fields that their docstrings say are NaN where they have no meaning.
MAY_BE_NAN = {"stocking_factors", "upper_bound", "standard_error"}


class Entry(NamedTuple):
    function: Callable
    usual: dict
    then: Callable  # what to do with the result, so that a Problem is also solved


ENTRY_POINTS = []


def add(function, *, then=lambda result: result, **usual):
    ENTRY_POINTS.append(Entry(function, usual, then))


def add_problem(problem, then):
    add(
        type(problem),
        then=then,
        **{f: getattr(problem, f) for f in problem.__dataclass_fields__},
    )
    return problem


p = add_problem(airlift.base_case(air_cost=[60, 65]), airlift.optimize)
add_problem(p.replace(demands=[[90, 20], [30, 300]], weights=[1, 3]), airlift.optimize)
add(airlift.optimize, problem=p)
add(airlift.evaluate, problem=p, surface=[80, 90], air_budget=2000)
add(airlift.break_even_air_cost, problem=p)
add(airlift.perfect_foresight_shortage, problem=p)
add(airlift.sample_demand, problem=p, size=4)
add(airlift.uniform_upper_limit, largest=293, observations=6)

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

p = add_problem(lastmile.base_case(capacity=6), lastmile.optimize)
rule = {"problem": p, "reorder_point": 2, "order_up_to": 4}
add(lastmile.optimize, problem=p)
add(lastmile.evaluate, **rule)
add(lastmile.simulate, **rule, periods=12, replications=5)
add(lastmile.closed_form_cost, **rule)
add(lastmile.eoq_heuristic, problem=p)
add(lastmile.two_parameter_heuristic, problem=p)
add(lastmile.two_state_road, disruption_probability=0.25, recovery_probability=0.5)

sites = {"central": [0, 0], "regions": [[0, 9]], "districts": [[0, 20]]}
sites["clinics"] = [[3, 24], [0, 30]]
p = distribution.Problem(
    network=distribution.build_network(**sites),
    demand=[[90, 10], [30, 70]],
    probabilities=[0.5, 0.5],
    supply=90,
    shortage_penalty=20,
)
add_problem(p, distribution.optimize)
add_problem(
    p.network, lambda network, p=p: distribution.optimize(p.replace(network=network))
)
add(distribution.build_network, **sites)
add(distribution.demand_scenarios, clinic_demand=[800, 80])
add(distribution.optimize, problem=p, equity="max", equity_weight=1.0)
add(distribution.evaluate, problem=p, clinic_stock=[40, 30])
add(
    distribution.find_clusters, transshipments=np.array([[[0, 5], [0, 0]]]), threshold=1
)
add(distribution.price_of_equity, problem=p, weights=[0, 1])
add(distribution.shortage_floor, problem=p)
add(distribution.stand_in, clinics=28)
add(distribution.value_of_information, problem=p)
