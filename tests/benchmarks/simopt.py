"""The exhaustive grid against a plain Python loop, and against Stockpyl's simulator.

Stockpyl pins an old Sphinx that its simulator never imports. Install it with
``pip install --no-deps stockpyl networkx jsonpickle tabulate``.
"""

import importlib.util
import sys
import time
from functools import partial

import numpy as np

from humops_lite import simopt
from humops_lite.simopt.cases import LEVELS
from tests.benchmarks.race import Race, close
from tests.simopt import plain

PAIRS = 1275


def grid_race(replications, pairs, *, threads):
    problem = simopt.base_case()
    years = simopt.sample_scenarios(problem, replications=replications)

    def ours():
        found = simopt.optimize(
            problem, scenarios=years, levels=LEVELS, threads=threads
        )
        return [found.costs[pair] for pair in pairs]

    cores = "two cores" if threads > 1 else "one thread"
    return Race(
        work=f"`simopt`, {PAIRS:,} policies, {replications:,} replications, {cores}",
        ours=ours,
        baseline=lambda: [np.mean(plain.costs(problem, years, *p)) for p in pairs],
        agree=close,
        target=1000 if threads > 1 else None,
        share=len(pairs) / PAIRS,
        clock=time.perf_counter if threads > 1 else time.process_time,
    )


def stockpyl_cost(problem, years, s, S):
    from stockpyl.disruption_process import DisruptionProcess
    from stockpyl.sim import simulation
    from stockpyl.supply_chain_network import single_stage_system

    costs = []
    for demand, up in zip(years.demand, years.supply_available, strict=True):
        network = single_stage_system(
            holding_cost=problem.holding_cost,
            shipment_lead_time=problem.lead_time_days + 1,
            demand_type="D",
            demand_list=demand.tolist(),
            policy_type="sS",
            reorder_point=s - 1,  # it orders at the reorder point, not only below it
            order_up_to_level=S,
            initial_inventory_level=problem.initial_stock,
            disruption_process=DisruptionProcess(
                random_process_type="E", disruption_state_list=(~up).tolist()
            ),
        )
        total = simulation(
            network, years.days, progress_bar=False, consistency_checks="N"
        )
        costs.append(total / years.days)
    return np.mean(costs)


def with_rate(work, days):
    start = time.process_time()
    return work(), days / (time.process_time() - start)


def stockpyl_race():
    """Stockpyl has backorders and no expiry: take a lasting drug, never short."""
    problem = simopt.base_case(
        up_days=100,
        down_days=30,
        shelf_life_months=None,
        order_cost=0,
        initial_stock=2000,
    )
    years, pair = simopt.sample_scenarios(problem, replications=50), (1600, 2000)

    def ours():
        return simopt.optimize(
            problem, scenarios=years, levels=LEVELS, warm_up_days=0, threads=1
        ).costs[pair]

    def agree(ours, theirs):
        rates = f"{ours[1]:,.0f} days a second against {theirs[1]:,.0f}"
        return f"{close(ours[0], theirs[0])}; {rates}"

    theirs = partial(stockpyl_cost, problem, years, *pair)
    return Race(
        work=f"`simopt` beside Stockpyl, {PAIRS:,} policies, 50 paths, one thread",
        ours=partial(with_rate, ours, PAIRS * years.demand.size),
        baseline=partial(with_rate, theirs, years.demand.size),
        agree=agree,
        share=1 / PAIRS,
    )


def races():
    pairs = [(1600, 1700), (300, 900), (2500, 4800)]
    yield grid_race(1000, pairs, threads=2)
    yield grid_race(10_000, pairs[:1], threads=2)
    yield grid_race(1000, pairs, threads=1)
    if importlib.util.find_spec("stockpyl"):
        importlib.import_module("stockpyl.sim")  # before any timing
        yield stockpyl_race()
    else:
        print("Stockpyl is not installed, so its row is left out.", file=sys.stderr)
