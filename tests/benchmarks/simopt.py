"""The exhaustive grid against a plain Python loop."""

import itertools
import time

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
        share=len(pairs) / PAIRS,
        clock=time.perf_counter if threads > 1 else time.process_time,
    )


def races():
    every = list(itertools.combinations_with_replacement(LEVELS, 2))
    yield grid_race(20, every, threads=1)
    yield grid_race(1000, every[::25], threads=1)
    yield grid_race(1000, every[::25], threads=2)
