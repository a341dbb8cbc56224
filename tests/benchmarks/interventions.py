"""The certified search against a local solver in every teachable set."""

from functools import partial

import numpy as np

from humops_lite import interventions
from tests.benchmarks.race import Race
from tests.interventions.conftest import local_optimum, teachable_sets


def ten_countries(arrays):
    """Make ten unlike copies, with causes of their own, that share all resources."""
    rng = np.random.default_rng(0)
    copies = {
        name: np.kron(np.eye(10), arrays[name])
        for name in ("efficacy", "affected_fraction")
    }
    for name in (
        "deaths",
        "max_increase",
        "current_coverage",
        "scaling_use",
        "setup_use",
    ):
        copies[name] = np.tile(arrays[name], 10)
    copies["deaths"] *= rng.uniform(0.5, 1.5, len(copies["deaths"]))
    return copies | {
        name: 10 * arrays[name] for name in ("scaling_limits", "setup_limits")
    }


def solve(arrays):
    found = interventions.maximize_lives_saved(**arrays)
    return found.lives_saved, found.upper_bound


def best_of(arrays):
    sets = teachable_sets(arrays)
    return max(local_optimum(arrays, taught, starts=1) for taught in sets)


def agree(ours, theirs):
    lives, bound = ours
    assert lives - 0.01 <= theirs <= bound + 1e-6
    return f"both {lives:,.2f} lives"


def races():
    arrays = interventions.as_arrays(interventions.base_case(policy="relaxed"))
    for count, data in ((25, arrays), (250, ten_countries(arrays))):
        yield Race(
            work=f"`interventions`, {count} of them",
            ours=partial(solve, data),
            baseline=partial(best_of, data),
            agree=agree,
        )
