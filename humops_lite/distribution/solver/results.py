"""A national plan: where the stock goes, and what follows in each scenario."""

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.formulation import (
    MEASURES,
    Flows,
    Program,
    Solution,
    arc_costs,
    equity_weights,
)

_MOST_FLOW_CELLS = 100_000_000
_NOISE = 1e-9  # in the units of a Program


class Plan(Record):
    """Stock placed before the season, and the best response to each scenario.

    Several plans often share the least cost, so compare plans by their costs.

    Attributes
    ----------
    total_cost
        The expected `transport_cost`, `shortage_cost` and `equity_cost` together.
    expected_shortage
        The mean of the units of demand left unmet, over all clinics.
    clinic_stock, district_stock
        The units at each facility as the season starts.
    shortage
        The units unmet over the season, of shape (scenarios, clinics).
    feasible
        Whether the stock is within the supply. Only `evaluate` can give False.
    problem
        What was solved. It has the clinics' positions, names and demand.
    """

    total_cost: float = about("transport, shortage and equity costs, on average")
    transport_cost: float = about("before and during the season")
    shortage_cost: float = about("penalties for unmet demand")
    equity_cost: float = about("the charge for unequal shortages")
    expected_shortage: float = about("units of demand unmet, on average")
    clinic_stock: Floats = about("units at each clinic as the season starts")
    district_stock: Floats = about("units held back at each district")
    shortage: Floats = about("units unmet, by scenario and clinic")
    feasible: bool = about("whether the stock is within the supply")
    problem: Problem = about("what was solved", shown=False)
    _flows: Flows = about("in-season shipments, by scenario", shown=False)

    @property
    def deliveries(self) -> Floats:
        """Units sent in the season, of shape (scenarios, districts, clinics)."""
        return self._table("deliveries", 0, len(self.district_stock))

    @property
    def transshipments(self) -> Floats:
        """Units sent between clinics over the season: (scenarios, from, to).

        The array is large, and is built anew on each request.
        """
        districts, clinics = len(self.district_stock), len(self.clinic_stock)
        return self._table("transshipments", districts, clinics)

    def inequity(self, equity: str = "deviation") -> float:
        """Give the expected value of a measure of unequal shortages, in units.

        ``"deviation"`` adds up the distances of the clinics' shortages from their
        mean, ``"max"`` is the largest, and ``"range"`` the largest less the smallest.
        """
        checks.option("equity", equity, MEASURES)
        return float(self.problem.probabilities @ _inequity(self.shortage, equity))

    def _table(self, name: str, first: int, count: int) -> Floats:
        scenarios, clinics = self.shortage.shape
        checks.size_limit(
            f"The number of cells in {name}",
            scenarios * count * clinics,
            limit=_MOST_FLOW_CELLS,
            advice="Evaluate the plan on fewer scenarios: see Problem.given.",
        )
        when, origin, clinic, amount = self._flows
        ours = (origin >= first) & (origin < first + count)
        table = np.zeros((scenarios, count, clinics))
        table[when[ours], origin[ours] - first, clinic[ours]] = amount[ours]
        return table


def make_plan(
    problem: Problem, program: Program, solution: Solution, given: Floats | None
) -> Plan:
    """Add a solution up by scenario, and cost it in the problem's own units.

    `given` is the stock of each facility, if the solver was not free to choose it.
    """
    rules, network, p = program.rules, problem.network, problem.probabilities
    stock = _clean(solution.stock) * program.unit if given is None else given
    shortage = _clean(solution.shortage)[program.paths].sum(axis=1) * program.unit
    flows = _by_scenario(program, solution.flows)
    if given is None and problem.recourse_cost_factor == 1:
        stock, flows = _ship_early(program, stock, flows)

    placing = np.append(network.district_cost, network.clinic_cost)
    prices = arc_costs(problem, rules.recourse)[flows.origin, flows.clinic]
    transport = placing[stock > 0] @ stock[stock > 0]
    transport += (p[flows.when] * prices) @ flows.amount
    penalties = (p @ shortage * problem.shortage_penalty).sum()
    charge = equity_weights(problem, rules) @ _inequity(shortage, rules.equity)
    return Plan(
        total_cost=float(transport + penalties + charge),
        transport_cost=float(transport),
        shortage_cost=float(penalties),
        equity_cost=float(charge),
        expected_shortage=float(p @ shortage.sum(axis=1)),
        clinic_stock=stock[program.districts :],
        district_stock=stock[: program.districts],
        shortage=shortage,
        feasible=given is None or bool(stock.sum() <= problem.supply * (1 + 1e-9)),
        problem=problem,
        _flows=flows,
    )


def _clean(values: Floats) -> Floats:
    return np.where(values > _NOISE, values, 0.0)


def _inequity(shortage: Floats, measure: str | None) -> Floats:
    if measure == "deviation":
        return np.abs(shortage - shortage.mean(axis=1, keepdims=True)).sum(axis=1)
    return np.ptp(shortage, axis=1) if measure == "range" else shortage.max(axis=1)


def _by_scenario(program: Program, flows: Flows) -> Flows:
    """List each arc once per scenario that uses it, with the season's total."""
    flows = flows.where(flows.amount > _NOISE)
    parts = [np.flatnonzero(np.isin(flows.when, path)) for path in program.paths]
    scenario = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    picked, shape = np.concatenate(parts), (len(parts), *program.arc_cost.shape)
    cells = (scenario, flows.origin[picked], flows.clinic[picked])
    keys, key = np.unique(np.ravel_multi_index(cells, shape), return_inverse=True)
    when, origin, clinic = np.unravel_index(keys, shape)
    amount = np.bincount(key, flows.amount[picked] * program.unit).astype(float)
    return Flows(when, origin, clinic, amount)


def _ship_early(program: Program, stock: Floats, flows: Flows) -> tuple[Floats, Flows]:
    """Break a tie: what a district delivers in every scenario goes before the season.

    At equal rates this changes no cost, and nobody would hold such stock back.
    """
    districts, clinics = program.delivery_cost.shape
    ours = flows.origin < districts
    arc = flows.origin[ours], flows.clinic[ours]
    sure, uses = np.full((districts, clinics), np.inf), np.zeros((districts, clinics))
    np.minimum.at(sure, arc, flows.amount[ours])
    np.add.at(uses, arc, 1)
    sure[uses < len(program.paths)] = 0
    moved = stock + np.append(-sure.sum(axis=1), sure.sum(axis=0))
    amount = flows.amount.copy()
    amount[ours] -= sure[arc]
    later = flows._replace(amount=amount).where(amount > _NOISE * program.unit)
    return _clean(moved / program.unit) * program.unit, later
