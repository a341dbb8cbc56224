"""The result records, and `make_plan`, which turns a solution into a `Plan`."""

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.formulation import (
    MEASURES,
    Flows,
    Indices,
    Program,
    Solution,
    arc_costs,
    equity_weights,
    node_probabilities,
)

_MOST_FLOW_CELLS = 100_000_000
_NOISE = 1e-9  # in the units of a Program


class Plan(Record):
    """Stock placed before the season, and the best response to each scenario.

    Several plans often share the least cost, so compare plans by their costs.
    """

    total_cost: float = about("transport, shortage and equity costs, on average")
    transport_cost: float = about("before and during the season")
    shortage_cost: float = about("penalties for unmet demand")
    equity_cost: float = about("the charge for unequal shortages")
    expected_shortage: float = about(
        "units of demand unmet, on average", more="Over all clinics."
    )
    clinic_stock: Floats = about(
        "units at each clinic as the season starts", more="These are :math:`q_j`."
    )
    district_stock: Floats = about(
        "units held back at each district", more="These are :math:`r_k`."
    )
    shortage: Floats = about(
        "units unmet, by scenario and clinic", more="Over the whole season."
    )
    feasible: bool = about(
        "whether the stock is within the supply", more="Only `evaluate` can give False."
    )
    problem: Problem = about(
        "what was solved",
        more="It has the clinics' positions, names and demand.",
        shown=False,
    )
    _flows: Flows  # in-season shipments, by scenario

    @property
    def deliveries(self) -> Floats:
        """Units sent in the season, of shape (scenarios, districts, clinics)."""
        return self._dense_flows("deliveries", 0, len(self.district_stock))

    @property
    def transshipments(self) -> Floats:
        """Units sent between clinics over the season: (scenarios, from, to).

        The array is large, and is built anew on each request.
        """
        districts, clinics = len(self.district_stock), len(self.clinic_stock)
        return self._dense_flows("transshipments", districts, clinics)

    def inequity(self, equity: str = "deviation") -> float:
        """Give the expected value of a measure of unequal shortages, in units.

        ``"deviation"`` adds up the distances of the clinics' shortages from their
        mean, ``"max"`` is the largest, and ``"range"`` the largest less the smallest.
        """
        checks.option("equity", equity, MEASURES)
        return float(self.problem.probabilities @ _inequity(self.shortage, equity))

    def _dense_flows(self, name: str, first: int, count: int) -> Floats:
        scenarios, clinics = self.shortage.shape
        checks.size_limit(
            f"The number of cells in {name}",
            scenarios * count * clinics,
            limit=_MOST_FLOW_CELLS,
            advice="Evaluate the plan on fewer scenarios: see Problem.given.",
        )
        when, origin, clinic, amount = self._flows
        kept = (origin >= first) & (origin < first + count)
        table = np.zeros((scenarios, count, clinics))
        table[when[kept], origin[kept] - first, clinic[kept]] = amount[kept]
        return table


class InformationValue(Record):
    """The expected total costs of three planners, and the two gaps between them."""

    mean_plan_cost: float = about("placing stock as if demand were sure to be its mean")
    optimal_cost: float = about("placing stock for all the scenarios")
    perfect_information_cost: float = about("placing stock with the scenario known")
    value_of_stochastic_solution: float = about("the first cost less the second")
    value_of_perfect_information: float = about("the second cost less the third")


class GainSplit(Record):
    """What a recourse saves in expected total cost over the baseline, and why."""

    total: float = about("the baseline's cost less that with the recourse")
    routing: float = about("the saving that remains if the scenario is known early")
    pooling: float = about("the rest: the saving from reacting to demand")


class EquityPrice(Record):
    """What more equal shortages cost. Each field has a value per weight."""

    weights: Floats = about("charge per unit of inequity")
    inequity: Floats = about("expected value of the measure, in units")
    expected_shortage: Floats = about("units of demand unmet, on average")
    price: Floats = about("transport and shortage cost, above the least possible")


class Clusters(Record):
    """Groups of clinics, numbered from the largest. A lone clinic is a group too."""

    labels: Indices = about("the cluster of each clinic")
    sizes: Indices = about("clinics in each cluster, largest first")
    sender_share: float = about(
        "fraction of clinics that ever send", more="In any scenario, linked or not."
    )
    links: Indices = about(
        "(sender, receiver) pairs",
        more="A row for each link inside a cluster, strongest first.",
        shown=False,
    )

    @property
    def members(self) -> list[list[int]]:
        """The indices of the clinics in each cluster."""
        order = np.argsort(self.labels, kind="stable")
        return [part.tolist() for part in np.split(order, self.sizes.cumsum()[:-1])]


def make_plan(
    problem: Problem,
    program: Program,
    solution: Solution,
    fixed_stock: Floats | None = None,
) -> Plan:
    """Add a solution up by scenario, and cost it in the problem's own units.

    Where it costs nothing, `_ship_early` moves to the clinics what their district would
    deliver in every scenario. `fixed_stock` is each facility's stock, if the solver
    was not free to choose it.
    """
    options, network, p = program.options, problem.network, problem.probabilities
    stock = (
        _without_noise(solution.stock) * program.unit
        if fixed_stock is None
        else fixed_stock
    )
    shortage = (
        _without_noise(solution.shortage)[program.paths].sum(axis=1) * program.unit
    )
    by_node = solution.flows.where(solution.flows.amount > _NOISE)
    placing = np.append(network.district_cost, network.clinic_cost)
    prices = arc_costs(problem, options)[by_node.origin, by_node.clinic]
    weights = (node_probabilities(p, program.paths) * program.cost_factor)[by_node.when]
    transport = placing[stock > 0] @ stock[stock > 0]
    transport += (weights * prices) @ by_node.amount * program.unit

    flows = _by_scenario(program, by_node)
    equal_rates = (problem.recourse_cost_factor * program.cost_factor == 1).all()
    if fixed_stock is None and equal_rates:
        stock, flows = _ship_early(program, stock, flows)
    penalties = (p @ shortage * problem.shortage_penalty).sum()
    charge = equity_weights(problem, options) @ _inequity(shortage, options.equity)
    return Plan(
        total_cost=float(transport + penalties + charge),
        transport_cost=float(transport),
        shortage_cost=float(penalties),
        equity_cost=float(charge),
        expected_shortage=float(p @ shortage.sum(axis=1)),
        clinic_stock=stock[program.districts :],
        district_stock=stock[: program.districts],
        shortage=shortage,
        feasible=fixed_stock is None
        or bool(stock.sum() <= problem.supply * (1 + 1e-9)),
        problem=problem,
        _flows=flows,
    )


def _without_noise(values: Floats) -> Floats:
    return np.where(values > _NOISE, values, 0.0)


def _inequity(shortage: Floats, measure: str | None) -> Floats:
    if measure == "deviation":
        return np.abs(shortage - shortage.mean(axis=1, keepdims=True)).sum(axis=1)
    return np.ptp(shortage, axis=1) if measure == "range" else shortage.max(axis=1)


def _by_scenario(program: Program, flows: Flows) -> Flows:
    """List each arc once per scenario that uses it, with the season's total."""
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
    kept = flows.origin < districts
    arc = flows.origin[kept], flows.clinic[kept]
    certain, uses = (
        np.full((districts, clinics), np.inf),
        np.zeros((districts, clinics)),
    )
    np.minimum.at(certain, arc, flows.amount[kept])
    np.add.at(uses, arc, 1)
    certain[uses < len(program.paths)] = 0
    moved = stock + np.append(-certain.sum(axis=1), certain.sum(axis=0))
    amount = flows.amount.copy()
    amount[kept] -= certain[arc]
    later = flows._replace(amount=amount).where(amount > _NOISE * program.unit)
    return _without_noise(moved / program.unit) * program.unit, later
