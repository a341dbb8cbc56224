"""Lay out one variant of the linear program as plain arrays, for any method to solve.

Facilities are numbered with the districts first and the clinics after them. At each
*node* of the scenario tree we ship and then meet demand. With two stages a node is one
scenario's whole season, and with three it is the early or the late part.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.distribution.problem import Problem

Indices = NDArray[np.intp]

RECOURSES = ("none", "delayed", "transshipment")
MEASURES = ("deviation", "max", "range")
_WIDEST_RATIO = 1e8  # of penalty to transport cost


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `optimize` that choose the equations."""

    recourse: str
    stages: int
    nonanticipative: bool
    equity: str | None
    equity_weight: float
    hold_at_districts: bool = True
    allow_surplus: bool = True
    cap_shortage: bool = True
    average_equity: bool = True
    relays: bool = True

    def __post_init__(self) -> None:
        checks.option("recourse", self.recourse, RECOURSES)
        checks.integer("stages", self.stages, at_least=2, at_most=3)
        checks.option("equity", self.equity, (None, *MEASURES))
        weight = checks.number("equity_weight", self.equity_weight, at_least=0)
        if weight and self.equity is None:
            allowed = f"0 unless equity names a measure, one of {MEASURES}"
            raise checks.invalid("equity_weight", weight, allowed)
        for field in fields(self):
            if field.type is bool:
                checks.flag(field.name, getattr(self, field.name))


class Flows(NamedTuple):
    """A sparse list of shipments in the season."""

    when: Indices  # a node or a scenario
    origin: Indices  # a facility
    clinic: Indices
    amount: Floats

    def where(self, kept: NDArray[np.bool_]) -> "Flows":
        return Flows(
            self.when[kept], self.origin[kept], self.clinic[kept], self.amount[kept]
        )


class Solution(NamedTuple):
    """What a solver returns, in the units of its `Program`."""

    stock: Floats  # by facility, before the season
    shortage: Floats  # by node and clinic
    flows: Flows  # by node


@dataclass(frozen=True, kw_only=True)
class Program:
    """The data of the linear program, in units that suit a solver's tolerances."""

    options: Options
    unit: float  # treatments in one unit of the solver's
    supply: float
    district_cost: Floats
    delivery_cost: Floats
    arc_cost: Floats  # in the season, from facility to clinic; inf is no arc
    penalty: Floats  # by clinic
    equity_weights: Floats  # by scenario, with its probability
    demand: Floats  # by node and clinic
    probability: Floats  # of reaching each node
    cost_factor: Floats  # on `arc_cost`, at each node
    parent: Indices  # the node before, or -1
    paths: Indices  # the nodes of each scenario, in order
    fixed_stock: Floats | None  # by facility, for a placement that is only scored

    @property
    def districts(self) -> int:
        return len(self.district_cost)

    @property
    def has_equity(self) -> bool:
        return bool(self.equity_weights.any())


def formulate(
    problem: Problem, options: Options, stock: Floats | None = None
) -> Program:
    """Lay out the scenario tree and the arcs, and rescale."""
    network, p = problem.network, problem.probabilities
    demand, parent, paths = _scenario_tree(problem, options)
    arcs = arc_costs(problem, options)
    unit = float(demand.max()) / 1e3 or 1.0  # so the largest demand is 1,000
    money = _money_unit(problem, options)
    enough = problem.season_demand.max(axis=0).sum()  # more could never be used
    return Program(
        options=options,
        unit=unit,
        supply=min(problem.supply, enough) / unit,
        district_cost=network.district_cost / money,
        delivery_cost=network.delivery_cost / money,
        arc_cost=arcs / money,
        penalty=np.broadcast_to(problem.shortage_penalty / money, demand.shape[1]),
        equity_weights=equity_weights(problem, options) / money,
        demand=demand / unit,
        probability=node_probabilities(p, paths),
        cost_factor=np.where(parent < 0, 1.0, problem.late_cost_factor),
        parent=parent,
        paths=paths,
        fixed_stock=None if stock is None else np.minimum(stock, enough) / unit,
    )


def node_probabilities(probabilities: Floats, paths: Indices) -> Floats:
    """Add up the probabilities of the scenarios that pass through each node."""
    each = np.repeat(probabilities, paths.shape[1])
    return np.bincount(paths.ravel(), each).astype(float)


def arc_costs(problem: Problem, options: Options) -> Floats:
    """Give the in-season cost from each facility to each clinic."""
    network = problem.network
    districts, clinics = network.delivery_cost.shape
    cost = np.vstack([network.delivery_cost, network.transshipment_cost])
    np.fill_diagonal(cost[districts:], np.inf)
    senders = {"none": 0, "delayed": districts, "transshipment": districts + clinics}
    cost[senders[options.recourse] :] = np.inf
    if not options.relays:  # close each arc that is a cheaper way to stock its receiver
        placing = network.clinic_cost
        shortcut = placing[:, None] + network.transshipment_cost < placing * (1 - 1e-9)
        cost[districts:][shortcut] = np.inf
    cost[np.isfinite(cost)] *= problem.recourse_cost_factor
    return cost


def equity_weights(problem: Problem, options: Options) -> Floats:
    """Give the cost of a unit of inequity in each scenario."""
    p = problem.probabilities
    return float(options.equity_weight) * (
        p if options.average_equity else np.ones(len(p))
    )


def early_groups(problem: Problem, options: Options) -> Indices:
    """Number the groups of scenarios that non-anticipativity ties together."""
    if options.stages == 3 and problem.demand.ndim != 3:
        allowed = "2 unless demand has the shape (scenarios, 2, clinics)"
        raise checks.invalid("stages", options.stages, allowed)
    if options.stages == 3 and options.nonanticipative:
        return np.unique(problem.demand[:, 0], axis=0, return_inverse=True)[1].ravel()
    return np.arange(len(problem.demand))


def _scenario_tree(
    problem: Problem, options: Options
) -> tuple[Floats, Indices, Indices]:
    """Give each node's demand and parent, and each scenario's path of nodes."""
    each = np.arange(len(problem.demand))
    if options.stages == 2:
        return problem.season_demand, np.full(len(each), -1), each[:, None]
    group = early_groups(problem, options)
    first = np.unique(group, return_index=True)[1]
    demand = np.vstack([problem.demand[first, 0], problem.demand[:, 1]])
    parent = np.append(np.full(len(first), -1), group)
    return demand, parent, np.column_stack([group, len(first) + each])


def _money_unit(problem: Problem, options: Options) -> float:
    """Choose a unit of money that keeps all costs above the solver's tolerance."""
    network = problem.network
    costs = np.append(network.clinic_cost, network.transshipment_cost[0])
    costs = costs[np.isfinite(costs) & (costs > 0)]
    penalties = {
        "shortage_penalty": float(np.max(problem.shortage_penalty)),
        "equity_weight": float(options.equity_weight),
    }
    typical = float(np.median(costs)) if costs.size else np.inf
    for name, penalty in penalties.items():
        if penalty > _WIDEST_RATIO * typical:
            allowed = (
                f"at most {_WIDEST_RATIO:g} times the network's typical cost of "
                f"{typical:.3g} (see cost_per_km), or transport is lost in rounding"
            )
            raise checks.invalid(name, penalty, allowed)
    return max(min(typical, max(penalties.values()) or 1.0) / 10, 1e-100)
