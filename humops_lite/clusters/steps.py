"""The build steps of chapter 5: small cases, and the usual slips."""

from collections.abc import Callable
from functools import partial
from typing import Any

from humops_lite.clusters import textbook
from humops_lite.teaching.steps import Step

_Pair = tuple[int, int]
_Table = dict[_Pair, float]
_COINS = [(0, 0), (0, 1), (1, 0), (1, 1)]


def _cases(names: str, *rows: tuple[Any, ...]) -> list[dict[str, Any]]:
    return [dict(zip(names.split(), row, strict=True)) for row in rows]


def _always_fixed(x: _Pair, y: _Pair, cost: float, fixed_cost: float) -> float:
    return fixed_cost + cost * abs(y[0] - x[0])


def _both_ends(x: _Pair, y: _Pair, cost: float, fixed_cost: float) -> float:
    return textbook.shipping_cost(x, y, 2 * cost, fixed_cost)


def _signed(x: _Pair, y: _Pair, cost: float, fixed_cost: float, *, way: int) -> float:
    return 0 if x == y else fixed_cost + cost * way * (y[0] - x[0])


def _pooled(y: _Pair, demand: _Pair) -> tuple[int, _Pair]:
    return max(sum(demand) - sum(y), 0), textbook.treat(y, demand)[1]


def _backordered(y: _Pair, demand: _Pair) -> tuple[int, _Pair]:
    return textbook.treat(y, demand)[0], (y[0] - demand[0], y[1] - demand[1])


def _listed(y: _Pair, demand: _Pair) -> tuple[int, list[int]]:
    short, left = textbook.treat(y, demand)
    return short, list(left)


def _treated(result: Any, **_: Any) -> Any:
    """Judge the type of the stocks too, since the next step looks them up in a dict."""
    _short, left = result
    kind = "a tuple" if isinstance(left, tuple) else "not a tuple"
    return {"the result": result, "the pair of stocks left": kind}


def _no_future(y: _Pair, outcomes: list[_Pair], penalty: float, V: _Table) -> float:
    return textbook.cost_after_shipping(y, outcomes, penalty, dict.fromkeys(V, 0))


def _unused_stock(y: _Pair, outcomes: list[_Pair], penalty: float, V: _Table) -> float:
    return _no_future(y, outcomes, penalty, V) + V[y]


def _summed(y: _Pair, outcomes: list[_Pair], penalty: float, V: _Table) -> float:
    return len(outcomes) * textbook.cost_after_shipping(y, outcomes, penalty, V)


def _free_shipping(x: _Pair, G: _Table, cost: float, fixed_cost: float) -> Any:
    return textbook.bellman_step(x, G, 0, 0)


def _never_all(x: _Pair, G: _Table, cost: float, fixed_cost: float) -> Any:
    splits = [(first, sum(x) - first) for first in range(sum(x))]
    return min(
        (textbook.shipping_cost(x, y, cost, fixed_cost) + G[y], y) for y in splits
    )


def _choice(result: Any, x: _Pair, G: _Table, cost: float, fixed_cost: float) -> Any:
    """Judge the chosen stocks by their cost, since several may tie."""
    value, y = result
    chosen = textbook.shipping_cost(x, tuple(y), cost, fixed_cost) + G[tuple(y)]
    return {"the least cost": value, "the cost of the stocks that you chose": chosen}


def _one_month_at_a_time(season: list[list[_Pair]], *rest: Any) -> Any:
    solved = [textbook.backward_induction([month], *rest) for month in season]
    V = {t: values[0] for t, (values, _) in enumerate(solved)}
    return V, {t: policy[0] for t, (_, policy) in enumerate(solved)}


def _same_month(index: int) -> Callable[..., Any]:
    def solve(season: list[list[_Pair]], *rest: Any) -> Any:
        return textbook.backward_induction([season[index]] * len(season), *rest)

    return solve


def _values(result: Any, season: list[list[_Pair]], **_: Any) -> Any:
    V, policy = result
    return {
        f"V[{t}][{x}]": V[t][x] for t in reversed(range(len(season))) for x in policy[t]
    }


_LATER = {(0, 0): 8, (0, 1): 5, (1, 0): 4, (1, 1): 2, (2, 0): 3, (0, 2): 4}

STEPS = [
    Step(
        textbook.shipping_cost,
        cases=_cases(
            "x y cost fixed_cost",
            ((6, 0), (4, 2), 3, 0),
            ((1, 4), (2, 3), 3, 5),
            ((2, 2), (2, 2), 3, 5),
        ),
        mistakes={
            "The fixed cost is being paid when nothing moves.": _always_fixed,
            "Each unit is counted twice, as it leaves and as it arrives.": _both_ends,
            "Sending from clinic 1 is earning money. Use abs.": partial(_signed, way=1),
            "Sending from clinic 2 is earning money. Use abs.": partial(
                _signed, way=-1
            ),
        },
    ),
    Step(
        textbook.treat,
        cases=_cases(
            "y demand",
            ((3, 2), (1, 2)),
            ((3, 0), (1, 2)),
            ((0, 1), (2, 4)),
            ((1, 5), (2, 1)),
        ),
        mistakes={
            "A surplus at one clinic is cancelling a shortage at the other.": _pooled,
            "A stock has gone below zero. Unmet demand is lost.": _backordered,
            "The numbers are right, but left must be a tuple: step 3 uses it as the "
            "key of a dict. Write (a, b), or tuple(...).": _listed,
        },
        observe=_treated,
    ),
    Step(
        textbook.cost_after_shipping,
        cases=_cases(
            "y outcomes penalty V_next",
            ((0, 0), [(1, 1)], 10, {(0, 0): 0}),
            ((1, 0), [(0, 0), (1, 2)], 10, {(0, 0): 8, (1, 0): 4}),
            ((1, 1), [(0, 1), (1, 0), (3, 1)], 7, _LATER),
        ),
        mistakes={
            "The later months are missing. Add V_next of what is left.": _no_future,
            "Next month starts with what is left after demand, not with y.": (
                _unused_stock
            ),
            "That is the sum over the outcomes. Take their average.": _summed,
        },
    ),
    Step(
        textbook.bellman_step,
        cases=_cases(
            "x G cost fixed_cost",
            ((1, 0), {(0, 1): 2, (1, 0): 10}, 3, 0),
            ((0, 1), {(0, 1): 10, (1, 0): 2}, 3, 1),
            ((2, 0), {(0, 2): 4, (1, 1): 5, (2, 0): 10}, 3, 0),
            ((2, 0), {(0, 2): 4, (1, 1): 5, (2, 0): 10}, 3, 4),
            ((0, 0), {(0, 0): 7}, 3, 4),
        ),
        mistakes={
            "Shipping is free in your version. Add its cost to G.": _free_shipping,
            "Clinic 1 never gets the whole stock: range(n) stops at n - 1.": _never_all,
        },
        observe=_choice,
    ),
    Step(
        textbook.backward_induction,
        cases=_cases(
            "season most penalty cost fixed_cost",
            ([[(0, 1)]], 1, 10, 3, 0),
            ([[(1, 0)], [(0, 2)]], 1, 10, 3, 0),
            ([_COINS, [(2, 0), (0, 1)], _COINS], 3, 10, 1, 2),
        ),
        mistakes={
            "Each month is treated as the last. Month t needs V[t + 1].": (
                _one_month_at_a_time
            ),
            "Every month has the first month's demand. Use season[t].": _same_month(0),
        },
        observe=_values,
    ),
]
