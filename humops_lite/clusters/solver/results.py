"""A policy: what to ship from every state, and what the season then costs."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.clusters.problem import Problem, limits
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.solver.shipping import lane_loads
from humops_lite.clusters.solver.states import position
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about

POLICIES = ("optimal", "none", "balanced", "chase", "reactive")
SEE_DEMAND_FIRST = ("chase", "reactive")


class Policy(Record):
    """The result of `optimize` or `evaluate`. Periods count from 0.

    Attributes
    ----------
    name
        Which policy this is.
    max_total_stock
        The most units in any state.
    states
        Every vector of stocks within that total, a row each, in lexicographic order.
    values
        :math:`V_0`, the expected cost of the season from each of the `states`.
    problem
        What was solved.
    """

    name: str = about("the rule that is followed")
    max_total_stock: int = about("most units that the cluster holds")
    states: Ints = about("the stock at each clinic, a row per state")
    values: Floats = about("expected cost of the season from each state")
    problem: Problem = about("what was solved", shown=False)
    _targets: tuple[Ints | None, ...] = about("states after shipping", shown=False)

    def cost(self, stock: ArrayLike) -> float:
        """Give the expected cost of a season that starts with these stocks."""
        return float(self.values[self._position(stock)])

    def best_stock(self, total_stock: int) -> Ints:
        """Give the best way to place a total, free of charge, before the season."""
        total = checks.integer(
            "total_stock", total_stock, at_least=0, at_most=self.max_total_stock
        )
        splits = np.flatnonzero(self._totals == total)
        return self.states[splits[self.values[splits].argmin()]].astype(int)

    def best_cost(self, total_stock: int) -> float:
        """Give the expected cost of a season that starts from `best_stock`."""
        return self.cost(self.best_stock(total_stock))

    def stock_after(self, stock: ArrayLike, period: int = 0) -> Ints:
        """Give the stocks once a period's shipments have arrived.

        Chase and reactive have no such answer, since theirs depends on demand.
        """
        return self._move(stock, period)[1]

    def states_after(self, period: int = 0) -> Ints:
        """Give `stock_after` for all the `states`, a row each."""
        target = self._target(period)
        return self.states if target is None else self.states[target]

    def shipments(self, stock: ArrayLike, period: int = 0) -> Ints:
        """Give the units to send, with a row per sender and a column per receiver.

        A unit that is relayed is listed once, from its origin to its destination.
        """
        before, after = self._move(stock, period)
        return lane_loads(self.problem, before, after, best=self.name == "optimal")

    def _move(self, stock: ArrayLike, period: int) -> Ints:
        target, here = self._target(period), self._position(stock)
        return self.states[[here, here if target is None else target[here]]].astype(int)

    @cached_property
    def _totals(self) -> Ints:
        return self.states.sum(axis=1, dtype=self.states.dtype)

    def _position(self, stock: ArrayLike) -> int:
        clinics, most = self.problem.clinics, self.max_total_stock
        units = limits.counts("stock", stock, ndim=1)
        limits.one_per_clinic("stock", units, clinics)
        if units.sum() > most:
            allowed = f"at most max_total_stock ({most:,}) in all"
            raise checks.invalid("stock", units, allowed)
        return int(position(units, clinics=clinics, most=most))

    def _target(self, period: int) -> Ints | None:
        if self.name in SEE_DEMAND_FIRST:
            raise ValueError(
                f"The policy {self.name!r} ships after it sees demand, so stock alone "
                "does not fix its shipments. Use 'optimal', 'balanced' or 'none'."
            )
        last = self.problem.periods - 1
        return self._targets[checks.integer("period", period, at_least=0, at_most=last)]
