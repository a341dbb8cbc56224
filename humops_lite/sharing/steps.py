"""The functions that the reader writes in chapter 9, their cases and usual mistakes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from humops_lite.sharing import textbook
from humops_lite.sharing.textbook import Array, Pair, State
from humops_lite.teaching.steps import Step

__all__ = ["STEPS"]

_RATES = {"S": (2, 3), "q": (1, 2), "lam": (0.1, 0.2), "mu": (0.3, 0.4)}
_COSTS = {"h": 1, "c": 10, "b": 100}
_CHAINS: list[dict[str, dict[str, float]]] = [
    {"up": {"down": 1}, "down": {"up": 3}},
    {"up": {"down": 0.1}, "down": {"up": 0.4}},
    {"up": {"down": 1}, "down": {"up": 3, "empty": 2}, "empty": {"up": 3}},
]
_SHARES = np.array([[0.1, 0.0, 0.2], [0.0, 0.1, 0.0], [0.1, 0.1, 0.4]])


def _holding_on_level(
    S: int, q: float, lam: float, mu: float, h: float, b: float
) -> float:
    return h * S + textbook.cost_alone(S, q, lam, mu, 0, b)


def _never_lends(
    state: State, S: State, q: Pair, lam: Pair, mu: Pair
) -> dict[State, float]:
    rates = textbook.moves(state, S, q, lam, mu)
    for k, new in _after_a_demand(state, S).items():
        rates[new] = q[k]
    return rates


def _always_lends(
    state: State, S: State, q: Pair, lam: Pair, mu: Pair
) -> dict[State, float]:
    both = dict.fromkeys(_after_a_demand(state, S).values(), sum(q))
    return textbook.moves(state, S, q, lam, mu) | both


def _no_brackets(
    state: State, S: State, q: Pair, lam: Pair, mu: Pair
) -> dict[State, float]:
    rates = textbook.moves(state, S, q, lam, mu)
    for k, new in _after_a_demand(state, S).items():
        rates[new] = q[k] + q[1 - k] if state[1 - k] == 0 else 0
    return rates


def _after_a_demand(state: State, S: State) -> dict[int, State]:
    """Give the state after a unit leaves each shelf that is being run down."""
    after = [(state[0] - 1, state[1]), (state[0], state[1] - 1)]
    return {k: after[k] for k in (0, 1) if 0 < state[k] <= S[k]}


def _describe_moves(result: Mapping[State, float], **_: Any) -> dict[str, Any]:
    rates = {f"the rate of the move to {new}": rate for new, rate in result.items()}
    return {"the list of new states": str(sorted(result)), **rates}


def _with_diagonal(chain: Mapping[Any, Mapping[Any, float]], factor: float) -> Array:
    Q = textbook.generator(chain)
    np.fill_diagonal(Q, factor * Q.diagonal())
    return Q


def _borrows_when_both_are_empty(
    pi: Array, S: State, q: Pair, h: float, c: float, b: float
) -> Array:
    return textbook.own_costs(pi, S, q, h, c, b + c)


def _misses_the_demand_rate(
    pi: Array, S: State, q: Pair, h: float, c: float, b: float
) -> Array:
    return textbook.own_costs(pi, S, (1, 1), h, c, b)


def _lender_pays(pi: Array, S: State, q: Pair, h: float, c: float, b: float) -> Array:
    lent = np.array([q[0] * pi[1:, 0].sum(), q[1] * pi[0, 1:].sum()])
    return textbook.own_costs(pi, S, q, h, 0, b) + c * lent


STEPS = [
    Step(
        textbook.cost_alone,
        cases=[
            {"S": 1, "q": 1, "lam": 1, "mu": 1, "h": 0, "b": 100},
            {"S": 2, "q": 2, "lam": 0.1, "mu": 0.5, "h": 1, "b": 0},
            {"S": 5, "q": 3, "lam": 0.02, "mu": 0.1, "h": 0.5, "b": 20},
        ],
        mistakes={
            "Holding is paid on the mean stock of (2), and not on S.": (
                _holding_on_level
            ),
            "Multiply the share of time empty by q, to get the units lost a day.": (
                lambda S, q, lam, mu, h, b: textbook.cost_alone(S, q, lam, mu, h, b / q)
            ),
        },
    ),
    Step(
        textbook.moves,
        cases=[
            {"state": state, **_RATES}
            for state in [(3, 4), (0, 0), (2, 4), (1, 2), (2, 0), (0, 1), (3, 0)]
        ],
        mistakes={
            "When the other shelf is empty, its demand comes off this one too.": (
                _never_lends
            ),
            "The partner borrows only while its own shelf is empty.": _always_lends,
            "Its own demand counts even when the partner has stock. Put brackets "
            "round the loan: q[k] + (... if other == 0 else 0).": _no_brackets,
            "You have swapped the rates: lam is for failing, and mu for recovering.": (
                lambda state, S, q, lam, mu: textbook.moves(state, S, q, mu, lam)
            ),
        },
        observe=_describe_moves,
    ),
    Step(
        textbook.generator,
        cases=[{"chain": chain} for chain in _CHAINS],
        mistakes={
            "The diagonal is minus the rate of leaving, so each row adds up to 0.": (
                lambda chain: _with_diagonal(chain, -1)
            ),
            "Rows add up to 0 in a generator, and not to 1: it holds rates.": (
                lambda chain: textbook.generator(chain) + np.eye(len(chain))
            ),
            "Your diagonal is 0. It must be minus the total rate of leaving.": (
                lambda chain: _with_diagonal(chain, 0)
            ),
        },
    ),
    Step(
        textbook.stationary,
        cases=[{"Q": textbook.generator(chain)} for chain in _CHAINS],
        mistakes={
            "You solved Q pi = 0. A balance equation is a column of Q: use Q.T.": (
                lambda Q: textbook.stationary(Q.T)
            ),
            "The right side of the last equation must be 1, the sum of the shares.": (
                lambda Q: np.zeros(len(Q))
            ),
        },
    ),
    Step(
        textbook.own_costs,
        cases=[
            {"pi": _SHARES, "S": (1, 1), "q": (1, 1), **_COSTS},
            {"pi": _SHARES, "S": (1, 1), "q": (2, 3), **_COSTS},
            {"pi": np.arange(1, 13).reshape(3, 4) / 78, "S": (1, 2), "q": (2, 3)}
            | _COSTS,
        ],
        mistakes={
            "Nothing is borrowed when both shelves are empty: leave out p[0, 0].": (
                _borrows_when_both_are_empty
            ),
            "Those are shares of time. Multiply by q[k] to get units a day.": (
                _misses_the_demand_rate
            ),
            "A pharmacy borrows when its own state, the first index of p, is 0.": (
                _lender_pays
            ),
        },
    ),
]
