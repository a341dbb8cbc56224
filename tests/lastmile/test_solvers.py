"""Each solver against something independent, and the invariants."""

import pickle

import numpy as np
import pytest
from pytest import approx
from quantecon.markov import DiscreteDP

from humops_lite import lastmile
from humops_lite.lastmile import base_case, cases, evaluate, optimize, simulate


def rule_of(policy):
    names = "reorder_point", "order_up_to", "disrupted_order_up_to"
    return {name: getattr(policy, name) for name in names}


def test_optimum_agrees_with_quantecon(problem, literal):
    model = literal(problem)
    peer = DiscreteDP(-model.cost, model.moves, problem.discount_factor).solve("pi")
    best = optimize(problem)
    assert best.cost_to_go == approx(model.table(-peer.v), rel=1e-10)
    assert best.cost_from_empty == best.cost_to_go[0, 0, 0]
    by_order = model.cost - problem.discount_factor * model.moves @ peer.v
    smallest = np.isclose(by_order, -peer.v[:, None], rtol=1e-11).argmax(axis=1)
    assert (best.order_quantity == model.table(smallest)).all()


def test_finite_horizon_agrees_with_plain_backward_induction(problem, literal):
    model, best = (
        literal(problem),
        optimize(problem.replace(discount_factor=1), horizon=5),
    )
    values = np.zeros(len(model.states))
    for period in reversed(range(5)):
        values = (model.cost + model.moves @ values).min(axis=1)
        expected = model.table(values)[period % problem.seasons]
        assert best.cost_to_go[period] == approx(expected)


def test_is_hybrid_says_whether_the_thresholds_attain_the_optimum(problem):
    for case in (problem, problem.replace(emergency_unit_cost=60, holding_cost=80)):
        best = optimize(case)
        excess = evaluate(case, **rule_of(best)).cost_to_go / best.cost_to_go - 1
        assert excess.min() > -1e-10
        assert best.is_hybrid == (excess.max() < 1e-10)


def test_evaluation_agrees_with_dense_algebra(problem, literal):
    model = literal(problem)
    cost, moves = model.under(4, 6, 3)
    ours = evaluate(problem, reorder_point=4, order_up_to=6, disrupted_order_up_to=3)
    identity = np.eye(len(cost))
    values = np.linalg.solve(identity - problem.discount_factor * moves, cost)
    assert ours.cost_to_go == approx(model.table(values))
    limit = np.linalg.matrix_power((identity + moves) / 2, 2**16)
    assert ours.average_cost == approx(model.table(limit @ cost)[0, 0, 0])


def test_simulation_balances_stock_and_agrees_with_evaluation(problem):
    problem = problem.replace(discount_factor=0.8)
    rule = rule_of(optimize(problem))
    runs = simulate(
        problem,
        **rule,
        periods=70,
        replications=400,
        initial_stock=2,
        initial_environment=1,
    )
    assert (runs.stock[:, 1:] == (runs.stock + runs.orders - runs.demand)[:, :-1]).all()
    exact = evaluate(problem, **rule).cost_to_go[0, 1, 2]
    assert runs.discounted_cost == approx(exact, abs=4 * runs.standard_error + 0.01)


def test_frequencies_agree_with_simulation():
    problem = cases.rainy_season(demand_pmf=[0.2, 0.5, 0.3], backlog_cost=1500)
    rule = {"reorder_point": 1, "order_up_to": 5, "disrupted_order_up_to": 0}
    exact, runs = (
        evaluate(problem, **rule),
        simulate(problem, **rule, periods=1200, replications=100),
    )
    came, closed = runs.orders > 0, runs.environment > 0
    assert exact.truck_frequency == approx((came & ~closed).mean(), abs=0.005)
    assert exact.emergency_frequency == approx((came & closed).mean(), abs=0.005)
    assert exact.stockout_frequency == approx((runs.stock < 0).mean(), abs=0.005)
    assert exact.average_cost == approx(runs.costs.mean(), rel=0.02)


def test_standard_error_is_the_spread_of_the_mean():
    options = {"reorder_point": 1, "order_up_to": 4, "periods": 20, "replications": 50}
    runs = [simulate(base_case(), **options, seed=seed) for seed in range(60)]
    spread = np.std([run.discounted_cost for run in runs])
    assert np.mean([run.standard_error for run in runs]) == approx(spread, rel=0.25)


def test_one_seed_gives_every_rule_the_same_luck():
    problem = base_case(demand_pmf=[0.5, 0.5])
    a, b, c = (
        simulate(problem, reorder_point=s, order_up_to=6, replications=3, seed=seed)
        for s, seed in [(1, 7), (4, 7), (4, 8)]
    )
    assert (a.environment == b.environment).all() and (a.demand == b.demand).all()
    assert (b.environment != c.environment).any()


def test_average_cost_weighs_the_states_that_a_road_can_get_stuck_in():
    road = [[0.6, 0.1, 0.3], [0, 1, 0], [0, 0, 1]]
    problem = base_case(transitions=road, emergency_unit_cost=[100, 500])
    assert evaluate(problem, reorder_point=1, order_up_to=4).average_cost == approx(400)


def test_average_cost_of_a_periodic_road_depends_on_the_start():
    problem = base_case(disruption_probability=1, recovery_probability=1)
    cost = evaluate(problem, reorder_point=1, order_up_to=2)
    assert (cost.average_cost, cost.emergency_frequency) == approx((1154 / 2, 0))


def test_room_helps_and_money_rescales(problem):
    best = optimize(problem)
    roomier = optimize(problem.replace(capacity=problem.capacity + 5))
    assert roomier.cost_from_empty <= best.cost_from_empty * (1 + 1e-12)
    for factor in (1e-12, 1e9):
        costs = {
            k: v * factor
            for k, v in vars(problem).items()
            if "cost" in k and v is not None
        }
        scaled = optimize(problem.replace(**costs))
        assert scaled.cost_to_go / factor == approx(best.cost_to_go)
        assert (scaled.order_quantity == best.order_quantity).all()


def test_a_huge_price_that_is_never_paid_changes_nothing():
    always_open = optimize(base_case(transitions=[[1]]))
    dear = optimize(base_case(disruption_probability=0, emergency_unit_cost=1e18))
    assert dear.cost_to_go[:, :1] == approx(always_open.cost_to_go, rel=1e-12)
    by_load = [
        (1000 + sum(154 * (q - 1 - t) * 0.95**t for t in range(q))) / (1 - 0.95**q)
        for q in range(1, 25)
    ]
    assert always_open.cost_from_empty == approx(min(by_load))


def test_ties_go_to_the_smallest_order():
    best = optimize(base_case(truck_cost=0, emergency_unit_cost=0, holding_cost=0))
    assert best.order_quantity[0].tolist() == [[1] + [0] * 24] * 2
    assert best.is_hybrid


def test_the_printed_backlog_cost_is_the_same_as_forbidding_stockouts():
    for problem in cases.printed().values():
        priced = optimize(problem.replace(backlog_cost=30_000))
        assert priced.cost_to_go == approx(optimize(problem).cost_to_go)


def test_rainy_season(literal):
    problem = cases.rainy_season(capacity=8)
    model, best = literal(problem), optimize(problem)
    peer = DiscreteDP(-model.cost, model.moves, 0.95).solve("pi")
    assert best.cost_to_go == approx(model.table(-peer.v))
    assert best.order_up_to.tolist() == [5, 4, 4, 3, 4, 4, 3, 2, 4, 4, 5, 5]


@pytest.mark.parametrize("name", cases.printed())
def test_heuristics_minimise_the_exact_average_plus_half_a_period_of_holding(name):
    problem, costs = cases.printed()[name].replace(capacity=7), {}
    for s, top in zip(*np.add(np.triu_indices(7), 1), strict=True):
        exact = evaluate(problem, reorder_point=s, order_up_to=top)
        half = problem.holding_cost / 2 * (1 - exact.emergency_frequency)
        costs[s, top] = exact.average_cost + half
        formula = lastmile.closed_form_cost(problem, reorder_point=s, order_up_to=top)
        assert formula == approx(costs[s, top])
    rule = lastmile.two_parameter_heuristic(problem)
    assert costs[rule.reorder_point, rule.order_up_to] == min(costs.values())
    assert rule.average_cost == approx(min(costs.values()))
    eoq = lastmile.eoq_heuristic(problem, rounding="best")
    assert eoq.average_cost == approx(min(costs[1, top] for top in range(1, 8)))
    assert cases.percent_saved(problem, rule).min() > -1e-9


def test_approximation_is_exact_only_on_a_road_without_memory():
    def costs(problem):
        return [
            lastmile.two_parameter_heuristic(problem, approximate=a).average_cost
            for a in (False, True)
        ]

    exact, rough = costs(base_case(recovery_probability=0.75))
    assert rough == approx(exact)
    exact, rough = costs(base_case(recovery_probability=0.05))
    assert rough > 1.01 * exact


def test_square_root_formula_and_its_limits():
    def solve(**changes):
        rule = lastmile.eoq_heuristic(base_case(**changes))
        return rule.continuous_quantity, rule.order_up_to

    w = 2 / 3
    assert solve() == approx((np.sqrt(2 * (1000 + w * 950) / 154 + w**2) - w, 4))
    assert solve(transitions=np.eye(2)) == approx((np.sqrt(2000 / 154), 4))
    assert solve(recovery_probability=1e-12) == approx((950 / 154, 6))
    assert solve(holding_cost=0) == (np.inf, 24)
    assert solve(truck_cost=0, emergency_unit_cost=0) == (0, 1)


def test_results_pickle():
    problem, rule = base_case(), {"reorder_point": 1, "order_up_to": 4}
    for result in (
        optimize(problem),
        evaluate(problem, **rule),
        simulate(problem, **rule, replications=1),
        lastmile.two_parameter_heuristic(problem),
        lastmile.eoq_heuristic(problem),
    ):
        assert pickle.loads(pickle.dumps(result)) == result
