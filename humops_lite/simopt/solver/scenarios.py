"""The random futures that every policy is tried on."""

from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.records import Inputs, about
from humops_lite.core.simulator import paths, supply
from humops_lite.simopt.problem import Problem

_REPLICATIONS = 1000


class Scenarios(Inputs):
    """Paths of demand and supply, each stored as (replications, days).

    Make one yourself for anything that independent draws cannot give: seasons, or
    demand that rises during an outage. A single path stands for every replication.

    Examples
    --------
    >>> two = Scenarios(demand=[[3, 0, 4], [2, 2, 5]], supply_available=[1, 0, 1])
    >>> two.replications, two.days
    (2, 3)
    """

    demand: Any = about("units wanted, by replication and day")
    supply_available: Any = about("whether an order can be placed")

    def _checked(self) -> dict[str, Any]:
        demand = np.atleast_2d(
            checks.array(
                "demand", self.demand, ndim=(1, 2), at_least=0, at_most=checks.LARGEST
            )
        )
        up = np.atleast_2d(paths.booleans("supply_available", self.supply_available))
        runs = len(up) if len(demand) == 1 else len(demand)
        shape = paths.check_size(runs, demand.shape[1])
        paths.check_shape("supply_available, to fit demand,", up, *shape)
        return {
            "demand": np.broadcast_to(demand, shape),
            "supply_available": np.broadcast_to(up, shape),
        }

    @property
    def replications(self) -> int:
        """The number of paths."""
        return len(self.demand)

    @property
    def days(self) -> int:
        """The length of each path, warm-up included."""
        return self.demand.shape[1]


def sample_scenarios(
    problem: Problem,
    *,
    horizon_days: int = 360,
    replications: int = _REPLICATIONS,
    seed: Seed = 0,
) -> Scenarios:
    """Draw independent paths of demand and supply. Supply is up on the first day.

    Demand and supply have a random stream each, so with one seed a change to the
    supplier leaves the demands as they were, and the other way round.

    Parameters
    ----------
    horizon_days
        :math:`T`, the length of a path, warm-up included.
    replications
        :math:`n`, the number of paths.
    seed
        Another seed gives fresh paths.

    Examples
    --------
    >>> from humops_lite.simopt import base_case
    >>> years = sample_scenarios(base_case(), replications=50)
    >>> years.demand.shape, round(years.demand.mean())
    ((50, 360), 25)
    """
    checks.instance("problem", problem, Problem)
    days = checks.integer("horizon_days", horizon_days, at_least=1)
    runs, days = paths.check_size(replications, days)
    for_demand, for_supply = checks.generator(seed).spawn(2)
    return Scenarios(
        demand=paths.demand_paths(
            problem.demand, replications=runs, days=days, rng=for_demand
        ),
        supply_available=supply.spell_paths(
            problem.up_days,
            problem.down_days,
            replications=runs,
            days=days,
            rng=for_supply,
        ),
    )


def given_or_default(problem: Problem, scenarios: Scenarios | None) -> Scenarios:
    """Check the scenarios given, or sample some. Recorded demand sets their shape."""
    checks.instance("problem", problem, Problem)
    if scenarios is not None:
        return checks.instance("scenarios", scenarios, Scenarios)
    if not isinstance(problem.demand, np.ndarray):
        return sample_scenarios(problem)
    runs, days = np.atleast_2d(problem.demand).shape
    return sample_scenarios(
        problem, horizon_days=days, replications=runs if runs > 1 else _REPLICATIONS
    )
