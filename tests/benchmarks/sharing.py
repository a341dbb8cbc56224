"""The chain reduced to its edges, against a sparse solve of all its states."""

from humops_lite import sharing
from tests.benchmarks.race import Race, close
from tests.sharing.conftest import whole_chain


def races():
    for level in (300, 3000):
        problem = sharing.base_case(daily_demand=level / 60)
        yield Race(
            work=f"`sharing`, exact, levels of {level:,}",
            ours=lambda p=problem, s=level: (
                sharing.evaluate(p, order_up_to=s).total_cost
            ),
            baseline=lambda p=problem, s=level: whole_chain(p, (s, s))["total_cost"],
            agree=close,
        )
