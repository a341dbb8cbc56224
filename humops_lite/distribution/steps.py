"""The build steps of chapter 4: the cases that try them, and the usual mistakes."""

from typing import Any

import numpy as np
import pulp

from humops_lite.core.lp import solve_lp
from humops_lite.distribution import textbook
from humops_lite.teaching.steps import Step, cost_with

__all__ = ["STEPS"]


def _floor_of_the_mean(demand: Any, probabilities: Any, supply: float) -> float:
    return max(probabilities @ demand.sum(axis=1) - supply, 0)


def _floor_with_equal_chances(demand: Any, probabilities: Any, supply: float) -> float:
    return np.maximum(demand.sum(axis=1) - supply, 0).mean()


def _floor_by_clinic(demand: Any, probabilities: Any, supply: float) -> float:
    return probabilities @ np.maximum(demand - supply, 0).sum(axis=1)


def _senders_keep_it(q: Any, w: Any, y: Any) -> Any:
    return textbook.stock_after_shipping(textbook.stock_after_shipping(q, w, {}), y, {})


def _sent_backwards(q: Any, w: Any, y: Any) -> Any:
    backwards = {(j, i): units for (i, j), units in y.items()}
    return textbook.stock_after_shipping(q, w, backwards)


def _overwriting(*roles: str) -> Any:
    """Make a `stock_after_shipping` that sets some stocks instead of adding to them."""

    def stock_after_shipping(q: Any, w: Any, y: Any) -> Any:
        moves = [("delivery", j, units) for (_, j), units in w.items()]
        for (i, j), units in y.items():
            moves += [("receiver", j, units), ("sender", i, -units)]
        stock = list(q)
        for role, clinic, units in moves:
            stock[clinic] = units if role in roles else stock[clinic] + units
        return stock

    return stock_after_shipping


def _changed(**changes: Any) -> Any:
    """Make a `two_stage_program` that takes some arguments wrongly."""

    def program(*values: Any) -> Any:
        case = dict(zip(_PAIR, values, strict=True))
        wrong = {name: change(case[name]) for name, change in changes.items()}
        return textbook.two_stage_program(**case | wrong)

    return program


def _without_hospital_limits(*values: Any) -> Any:
    model, r, q, z = textbook.two_stage_program(*values)
    for n in range(len(z)):
        for k in range(len(r)):
            model.get_constraint_by_name(f"district_{n}_{k}").changeRHS(1e6)
    return model, r, q, z


def _costs(result: Any, supply: float, **_: Any) -> dict[str, Any]:
    model, r, q, _z = result
    empty = dict.fromkeys([*r, *q], 0)
    return {
        "the least cost": solve_lp(model),
        "the cost with no stock anywhere": cost_with(model, empty),
        "the cost with all the supply at hospital 0": cost_with(
            model, empty | {r[0]: supply}
        ),
        "the cost with all the supply at clinic 0": cost_with(
            model, empty | {q[0]: supply}
        ),
    }


def _rounds(count: int) -> Any:
    """Make a `column_generation` that stops after solving `count` programs."""

    def stopped(solve: Any, *values: Any, **others: Any) -> Any:
        costs: list[float] = []

        def record(model: pulp.LpProblem) -> float:
            costs.append(solve(model))
            return costs[-1]

        _, arcs = textbook.column_generation(record, *values, **others)
        return costs[:count][-1], arcs

    return stopped


def _every_arc(solve: Any, *values: Any, **others: Any) -> Any:
    least_cost, arcs = textbook.column_generation(solve, *values, **others)
    return least_cost, np.ones_like(arcs)


_SEASONS = {
    "demand": np.array([[90, 10], [30, 30]]),
    "probabilities": np.array([0.25, 0.75]),
}
_PAIR: dict[str, Any] = {
    "district_cost": np.array([2]),
    "clinic_cost": np.array([3, 3]),
    "delivery_cost": np.array([[1, 1]]),
    "transshipment_cost": np.array([[0, 1], [1, 0]]),
    "demand": np.array([[90, 10], [30, 70]]),
    "probabilities": np.array([0.5, 0.5]),
    "supply": 100,
    "penalty": 20,
    "rho": 1,
}
_CHAIN = _PAIR | {  # the last clinic is cheapest to reach through the other two
    "clinic_cost": np.array([3, 10, 10]),
    "delivery_cost": np.array([[1, 8, 8]]),
    "transshipment_cost": np.array([[0, 1, 9], [9, 0, 1], [9, 9, 0]]),
    "demand": np.array([[10, 10, 10]]),
    "probabilities": np.array([1.0]),
}
_DUALS = {"v": np.array([1.0, 6.0]), "transshipment_cost": np.array([[0, 2], [4, 0]])}

STEPS = [
    Step(
        textbook.shortage_floor,
        cases=[_SEASONS | {"supply": supply} for supply in (80, 0, 50, 200)],
        mistakes={
            "A light season's surplus is cancelling a heavy season's gap. Take the "
            "positive part before you average.": _floor_of_the_mean,
            "The scenarios are not equally likely.": _floor_with_equal_chances,
            "Each clinic is getting the whole supply. Add up the clinics' demand "
            "first.": _floor_by_clinic,
        },
    ),
    Step(
        textbook.stock_after_shipping,
        cases=[
            {"q": [50, 30], "w": {}, "y": {}},
            {"q": [50, 30], "w": {(0, 1): 10}, "y": {}},
            {"q": [50, 30], "w": {}, "y": {(1, 0): 20}},
            {"q": [9, 0, 0], "w": {(0, 0): 1, (1, 0): 2}, "y": {(0, 1): 7, (1, 2): 3}},
        ],
        mistakes={
            "A clinic still has the stock that it sent away.": _senders_keep_it,
            "Transfers run backwards: y[i, j] goes from i to j.": _sent_backwards,
            "A delivery is replacing the clinic's stock. Add it to stock[j].": (
                _overwriting("delivery")
            ),
            "A transfer is replacing the receiver's stock. Add it to stock[j].": (
                _overwriting("receiver")
            ),
            "What arrives is replacing the clinic's stock. Add it to stock[j].": (
                _overwriting("delivery", "receiver")
            ),
            "Each line forgets the stock that was there. Start from stock[j] or "
            "stock[i].": _overwriting("delivery", "receiver", "sender"),
        },
    ),
    Step(
        textbook.two_stage_program,
        cases=[
            _PAIR,
            _PAIR | {"rho": 3},
            _PAIR | _SEASONS | {"supply": 80, "rho": 2},
            _PAIR | {"penalty": 4, "probabilities": np.array([0.1, 0.9])},
        ],
        mistakes={
            "Each scenario's cost must be weighted by its probability.": _changed(
                probabilities=np.ones_like
            ),
            "Trips in the season must cost rho times as much.": _changed(
                rho=np.ones_like
            ),
            "A hospital is delivering more than it held: see (2).": (
                _without_hospital_limits
            ),
        },
        observe=_costs,
    ),
    Step(
        textbook.reduced_costs,
        cases=[_DUALS | {"p": p, "rho": rho} for p, rho in ((1, 1), (1, 3), (0.5, 3))],
        mistakes={
            "Sender and receiver are swapped: the row is the sender.": (
                lambda v, p, cost, rho: textbook.reduced_costs(-v, p, cost, rho)
            ),
            "The arc's cost needs the weight p, which the dual values already have.": (
                lambda v, p, cost, rho: textbook.reduced_costs(v, 1, cost, rho)
            ),
        },
    ),
    Step(
        textbook.column_generation,
        cases=[
            {"solve": solve_lp} | case for case in (_PAIR, _PAIR | {"rho": 3}, _CHAIN)
        ],
        mistakes={
            "No arc is being added. An arc pays if its reduced cost is negative.": (
                _rounds(1)
            ),
            "The loop stops early. Go on until a round adds no arc.": _rounds(2),
            "Every arc is being added, even those that cannot pay.": _every_arc,
        },
        observe=lambda result, **_: {
            "the least cost": result[0],
            "the number of arcs from a clinic to itself": int(np.trace(result[1])),
        },
    ),
]
