"""Four years of a made-up fall in demand, against a literal daily loop."""

from functools import partial

from humops_lite import adaptive
from humops_lite.adaptive import cases
from humops_lite.adaptive.problem import supply_paths
from humops_lite.adaptive.solver.trigger import plan_for
from tests.adaptive import plain
from tests.benchmarks.race import Race, close

PROBLEM, DEMAND = adaptive.base_case(), cases.stand_in(43, -0.9)


def ours(supply):
    plan_for.cache_clear()
    run = adaptive.simulate(PROBLEM, demand=DEMAND, supply_available=supply)
    return run.shortage_fraction, run.waste_fraction


def loop(supply):
    """Find the updates once, as we do, and then live through each path in turn."""
    plain.policy.cache_clear()
    demand = DEMAND.tolist()
    days = plain.calendar(PROBLEM, demand, "adaptive")
    short, waste, _, ordered = sum(
        plain.live(PROBLEM, demand, up.tolist(), days).sum(axis=1) for up in supply
    )
    return short / (len(supply) * sum(demand)), waste / ordered


def races():
    for runs in (1_000, 10_000):
        supply = supply_paths(PROBLEM, runs, len(DEMAND), 0)
        yield Race(
            work=f"`adaptive`, {runs:,} replications of four years",
            ours=partial(ours, supply),
            baseline=partial(loop, supply),
            agree=close,
        )
