"""When a pharmacy reviews, and when it changes its policy.

No strategy looks at the stock or the supplier. So one schedule, found from demand
alone, serves every replication. Days count from 1. The resets are those of
`textbook.resets`, but many reviews are tested in one array operation.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from humops_lite.adaptive.problem import Problem, rounded
from humops_lite.adaptive.solver.api import Policy
from humops_lite.adaptive.solver.trigger import Plan, plan_for
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.simulator.paths import Bools

STRATEGIES = ("adaptive", "buyback", "benchmark", "static")
_LOOK_AHEAD = 256  # reviews tested in one step


class Schedule(NamedTuple):
    """A value a day: the policy in force at night, and what is done that evening."""

    review_period: Floats
    order_up_to: Floats
    planned_demand: Floats  # the mean that the policy was set for
    review: Bools
    update: Bools
    buyback: Bools

    @classmethod
    def of(cls, plans: Mapping[int, Plan], days: int) -> "Schedule":
        """Lay out plans, given by the day at whose end each is adopted: first 0."""
        rows = np.array([(day, *p.policy, p.demand) for day, p in plans.items()])
        return cls._spread(rows, days)

    @classmethod
    def fixed(cls, policy: Policy, demand: Floats) -> "Schedule":
        """Lay out one given policy. Its planned demand is taken to be the mean."""
        return cls._spread(np.array([(0, *policy, demand.mean())]), len(demand))

    @classmethod
    def _spread(cls, rows: Floats, days: int) -> "Schedule":
        day = np.arange(1, days + 1)
        since, period, level, demand = rows[rows[:, 0].searchsorted(day, "right") - 1].T
        review = (day - since) % period == 0  # so an update restarts the clock
        return cls(period, level, demand, review, day == since, np.zeros(days, bool))


class History:
    """One drug's demand, with its moving mean and standard deviation on each day."""

    def __init__(
        self, problem: Problem, demand: Floats, *, window_days: int, benchmark_days: int
    ) -> None:
        self.problem, self.demand, self.days = problem, demand, len(demand)
        self._window = n = checks.integer("window_days", window_days, at_least=2)
        self._interval = checks.integer("benchmark_days", benchmark_days, at_least=1)
        self.first = self._plan(demand[: self._interval].mean())
        self._mean, self._sd = np.ones(self.days + 1), np.zeros(self.days + 1)
        if n <= self.days:
            total, squares = (
                np.convolve(demand**k, np.ones(n), "valid") for k in (1, 2)
            )
            self._mean[n:] = rounded(problem, total / n)
            self._sd[n:] = np.sqrt(np.maximum(squares - total**2 / n, 0) / (n - 1))

    def priority(self, plan: Plan, days: range) -> Floats:
        """Test a plan on some days. Until the window is full, no test fires."""
        day = np.arange(days.start, days.stop, days.step)
        return plan.priority(self._mean[day], self._sd[day]) * (day >= self._window)

    def plan_on(self, day: int) -> Plan:
        """Make the plan for the window that ends with a day."""
        return self._plan(self._mean[day])

    def schedule(
        self, strategy: str, resets: Mapping[int, float] | None = None
    ) -> Schedule:
        """Follow one of the `STRATEGIES`, with any given resets for the trigger's."""
        plans = {0: self.first}
        if strategy == "benchmark":
            for day in range(self._interval, self.days + 1, self._interval):
                plans[day] = self._plan(self.demand[day - self._interval : day].mean())
        elif resets is not None:
            plans |= {day: self._plan(resets[day]) for day in sorted(resets)}
        elif strategy != "static":
            plans |= self._triggered()
        made = Schedule.of(plans, self.days)
        return made._replace(buyback=made.update) if strategy == "buyback" else made

    def _triggered(self) -> dict[int, Plan]:
        """Jump from each update to the next review at which the test fires."""
        plans: dict[int, Plan] = {}
        plan, day = self.first, 0
        while True:
            period = int(plan.policy.review_period)
            reviews = range(day + period, self.days + 1, period)[:_LOOK_AHEAD]
            if not reviews:
                return plans
            firing = np.flatnonzero(self.priority(plan, reviews))
            day = reviews[firing[0] if firing.size else -1]
            if firing.size:
                plans[day] = plan = self.plan_on(day)

    def _plan(self, mean: float) -> Plan:
        return plan_for(self.problem, float(rounded(self.problem, mean)))
