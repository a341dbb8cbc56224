"""Find the best national plan, or score a given one."""

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.solver.column_generation import solve_by_column_generation
from humops_lite.distribution.solver.extensive_form import solve_extensive_form
from humops_lite.distribution.solver.formulation import Options, early_groups, formulate
from humops_lite.distribution.solver.results import Plan, make_plan
from humops_lite.distribution.solver.shortest_paths import (
    reduces_to_shortest_paths,
    solve_by_shortest_paths,
)

_RARE = 1e-6  # a less likely scenario's costs fall below the solver's tolerance


def optimize(
    problem: Problem,
    *,
    recourse: str = "transshipment",
    stages: int = 2,
    nonanticipative: bool = True,
    hold_at_districts: bool = True,
    allow_surplus: bool = True,
    equity: str | None = None,
    equity_weight: float = 0.0,
    all_arcs: bool = False,
    cap_shortage: bool = True,
    average_equity: bool = True,
    relays: bool = True,
) -> Plan:
    r"""Solve the stochastic linear program, by column generation.

    It places :math:`r_k` at each district, for :math:`a_k` a unit, and :math:`q_j` at
    each clinic, for :math:`b_j`, so as to minimise

    .. math::

        \sum_k a_k r_k + \sum_j b_j q_j + \sum_\omega p_\omega \Big(
        \rho \sum_{k,j} c_{kj} w_{kj}^\omega + \rho \sum_{i,j} c_{ij} y_{ij}^\omega
        + \sum_j \pi_j z_j^\omega \Big),

    the cost of placing them plus the expected cost of deliveries :math:`w`,
    transshipments :math:`y` and shortages :math:`z`. Scenario :math:`\omega` has chance
    :math:`p_\omega`, :math:`c` is an arc's cost, :math:`\rho` the recourse cost factor
    and :math:`\pi` the shortage penalty. This is (4) of chapter 4, subject to its stock
    balances (1) to (3); in Parvin et al. (2018), (1)-(18) and (21)-(33).

    `textbook.two_stage_program` is the plain version. If shipping in the season costs
    no more than before it, as in the base case, ``solver/shortest_paths.py`` first
    reduces the network to paths from districts to clinics.
    ``solver/column_generation.py`` then solves the program. Among equally cheap plans,
    what a district would deliver in every scenario is reported as ``clinic_stock``.

    `nonanticipative`, `hold_at_districts`, `allow_surplus`, `cap_shortage` and
    `average_equity` each repair one of the paper's equations. Turn one off to get that
    equation as printed.

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    recourse
        What may move once demand is known: ``"none"`` (the baseline), ``"delayed"``
        (from districts to clinics) or ``"transshipment"`` (between clinics too).
    stages
        With 2, the whole season's demand is learnt at once. With 3, early demand is
        learnt and met first, and what is left carries over to the late period.
    equity
        A measure of unequal shortages to charge for: ``"deviation"``, ``"max"`` or
        ``"range"``. See `Plan.inequity`.
    equity_weight
        The charge per unit of that measure. A high one can pay the plan to refuse
        patients at a clinic that has stock.
    all_arcs
        Write every arc out in PuLP. The optimum is the same, and takes far longer.
    relays
        Stock may travel through clinics on its way. If False, a clinic sends only
        from the stock with which it began the period, and never along a shortcut: an
        arc with :math:`b_i + c_{ij} < b_j`, by which it could serve as a depot.
    nonanticipative
        Scenarios with identical early demand share their early shipments.
        The paper's (21) to (29) let these depend on late demand.
    hold_at_districts
        Districts may keep stock for later. The paper's (4) has them pass it all on.
    allow_surplus
        A clinic may end the season with stock. The paper's (5) forbids that.
    cap_shortage
        A clinic is short of at most its demand. Without this, one with a low penalty
        can send stock that does not exist.
    average_equity
        The equity charge is an expected value. The paper's appendix A.4 sums over
        scenarios.

    Returns
    -------
    Plan
        The optimal stocks, their expected costs, and each scenario's shipments and
        shortages.

    Raises
    ------
    ValueError
        If an option is invalid, or the program is too large for `all_arcs`.
    SolverError
        If HiGHS stops without an optimal solution.

    Examples
    --------
    Either clinic may be the busy one, so it pays to wait and see:

    >>> from humops_lite.distribution import Network
    >>> network = Network(
    ...     district_cost=[2], delivery_cost=[[1, 1]],
    ...     transshipment_cost=[[0, 1], [1, 0]],
    ... )
    >>> problem = Problem(
    ...     network=network, demand=[[90, 10], [30, 70]], probabilities=[0.5, 0.5],
    ...     supply=100, shortage_penalty=20,
    ... )
    >>> round(optimize(problem, recourse="none").total_cost)
    900
    >>> plan = optimize(problem, recourse="delayed")
    >>> round(plan.total_cost), plan.clinic_stock.round(), plan.district_stock.round()
    (300, array([30., 10.]), array([60.]))
    """
    checks.instance("problem", problem, Problem)
    options = Options(
        recourse=recourse,
        stages=stages,
        nonanticipative=nonanticipative,
        hold_at_districts=hold_at_districts,
        allow_surplus=allow_surplus,
        equity=equity,
        equity_weight=equity_weight,
        cap_shortage=cap_shortage,
        average_equity=average_equity,
        relays=relays,
    )
    program = formulate(problem, options)
    if checks.flag("all_arcs", all_arcs):
        solution = solve_extensive_form(program)
    elif reduces_to_shortest_paths(problem, options):
        solution = solve_by_shortest_paths(program)  # reduce, then generate columns
    else:
        solution = solve_by_column_generation(program)
    plan = make_plan(problem, program, solution)
    return _with_recourse_in_rare_scenarios(plan, options)


def evaluate(
    problem: Problem,
    *,
    clinic_stock: ArrayLike,
    district_stock: ArrayLike = 0.0,
    recourse: str = "transshipment",
    stages: int = 2,
    nonanticipative: bool = True,
    equity: str | None = None,
    equity_weight: float = 0.0,
    relays: bool = True,
) -> Plan:
    """Compute the expected cost of given stocks, with the best recourse.

    This minimises equation (4) of chapter 4 with :math:`q` and :math:`r` fixed. The
    second stage is equation (8) of Parvin et al. (2018).

    Parameters
    ----------
    problem
        The network, demand, supply and costs.
    clinic_stock, district_stock
        The units at each facility as the season starts, or one number for all. They
        get there by the cheapest route, and may exceed the supply.
    recourse, stages, nonanticipative, equity, equity_weight, relays
        As in `optimize`.

    Returns
    -------
    Plan
        As from `optimize`. It is not `feasible` if the stocks exceed the supply.

    Examples
    --------
    Sharing the supply out in proportion to mean demand:

    >>> from humops_lite.distribution import stand_in
    >>> problem = stand_in(region="Northern")
    >>> shares = problem.mean_demand / problem.mean_demand.sum()
    >>> plan = evaluate(problem, clinic_stock=problem.supply * shares)
    >>> plan.feasible, plan.total_cost > optimize(problem).total_cost
    (True, True)
    """
    network = checks.instance("problem", problem, Problem).network
    options = Options(
        recourse=recourse,
        stages=stages,
        nonanticipative=nonanticipative,
        equity=equity,
        equity_weight=equity_weight,
        relays=relays,
    )
    held = _checked_stock("district", district_stock, network.district_cost)
    placed = _checked_stock("clinic", clinic_stock, network.clinic_cost)
    return _best_recourse(problem, options, np.append(held, placed))


def _checked_stock(tier: str, given: ArrayLike, cost: Floats) -> Floats:
    name = f"{tier}_stock"
    stock = np.ones(len(cost)) * checks.one_or_each(
        name, given, count=len(cost), per=tier, at_least=0, at_most=checks.LARGEST
    )
    if stock[np.isinf(cost)].any():
        raise checks.invalid(name, given, f"0 at any {tier} that no route reaches")
    return stock


def _with_recourse_in_rare_scenarios(plan: Plan, options: Options) -> Plan:
    """Solve the second stage again if a scenario was too unlikely to be optimised."""
    has_rare = plan.problem.probabilities.min() < _RARE
    if not (has_rare and options.allow_surplus and options.average_equity):
        return plan
    stock = np.append(plan.district_stock, plan.clinic_stock)
    return _best_recourse(plan.problem, options, stock)


def _best_recourse(problem: Problem, options: Options, stock: Floats) -> Plan:
    """Find the best recourse in every scenario, however unlikely.

    With the stock fixed, scenarios that share no decision are separate problems, so
    their weights are ours to choose. We give each such group the same.
    """
    group, p = early_groups(problem, options), problem.probabilities
    within = np.maximum(p / (np.bincount(group, p)[group] + 1e-300), _RARE)
    weights = within / np.bincount(group, within)[group]
    even = problem.replace(probabilities=weights / weights.sum())
    program = formulate(even, options, stock)
    return make_plan(problem, program, solve_by_column_generation(program), stock)
