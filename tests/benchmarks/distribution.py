"""Column generation against every arc written out in PuLP."""

from functools import partial

from humops_lite import distribution
from humops_lite.distribution.solver import extensive_form
from tests.benchmarks.race import Race, close


def least_cost(problem, **options):
    extensive_form._MOST_ARCS = float("inf")  # let the baseline try any size
    return distribution.optimize(problem, **options).total_cost


def races():
    for clinics in (266, 2876):
        problem = distribution.stand_in(clinics=clinics)
        yield Race(
            work=f"`distribution`, {clinics + 24:,} facilities",
            ours=partial(least_cost, problem),
            baseline=partial(least_cost, problem, all_arcs=True),
            agree=close,
        )
