"""The exercises of chapter 4. Show one to read it; call its ``check`` to answer."""

from dataclasses import replace
from functools import cache

import numpy as np
import pulp
from scipy import optimize

from humops_lite import distribution
from humops_lite.core.lp import solve_lp
from humops_lite.distribution import Network, Plan, Problem, cases, textbook
from humops_lite.teaching.exercise import Exercise

__all__ = [
    "by_hand",
    "donation",
    "extra_supply",
    "forecast",
    "newsvendor",
    "perfect_forecast",
    "promise",
    "rains",
    "remote_clinic",
]


def _twins(
    low: float, high: float, road: float, between: float, supply: float
) -> Problem:
    """Two clinics under a hospital at the store, and either may be the busy one."""
    return Problem(
        network=Network(
            district_cost=[0],
            delivery_cost=[[road, road]],
            transshipment_cost=[[0, between], [between, 0]],
        ),
        demand=[[high, low], [low, high]],
        probabilities=[0.5, 0.5],
        supply=supply,
        shortage_penalty=20,
    )


def _by_hand(stock: float, **figures: float) -> float:
    problem = _twins(supply=2 * stock, **figures)
    return distribution.evaluate(problem, clinic_stock=stock).total_cost


by_hand = Exercise(
    question="""
    One of two clinics will need @high treatments and the other @low, and a coin toss
    decides which. You place @stock at each, for USD @road a treatment. Moving one
    between them costs USD @between, and a shortage costs USD 20. With transshipment,
    what is the expected total cost?
    """,
    hint="Add up three costs: placing the stock, moving the quiet clinic's surplus, "
    "and the shortage that remains.",
    figures={"high": 100, "low": 20, "stock": 50, "road": 3, "between": 2},
    choices={"high": range(90, 131, 5), "stock": range(35, 51), "road": (2, 3, 4)},
    solve=_by_hand,
    mistakes={
        "You left out the cost of placing the stock.": (
            lambda **given: _by_hand(**given | {"road": 0})
        ),
        "You let the quiet clinic keep its surplus.": (
            lambda high, stock, road, **_: 2 * stock * road + 20 * (high - stock)
        ),
        "You left out the penalty for the shortage that remains.": (
            lambda low, stock, road, between, **_: (
                2 * stock * road + between * (stock - low)
            )
        ),
        "The quiet clinic cannot spare enough to fill the whole gap.": (
            lambda high, stock, road, between, **_: (
                2 * stock * road + between * (high - stock)
            )
        ),
    },
    unit="USD",
    tolerance=0.5,
)


def _newsvendor(cost: float, penalty: float, step: float) -> float:
    problem = Problem(
        network=Network(
            district_cost=[0], delivery_cost=[[cost]], transshipment_cost=[[0]]
        ),
        demand=[[k * step] for k in range(1, 6)],
        probabilities=[0.2] * 5,
        supply=5 * step,
        shortage_penalty=penalty,
    )
    return distribution.optimize(problem, recourse="none").clinic_stock[0]


newsvendor = Exercise(
    question="""
    A remote clinic will need 1, 2, 3, 4 or 5 times @step treatments, with equal
    chances. Placing a treatment there costs USD @cost, and a shortage costs USD
    @penalty. Supply is plentiful, and there is no recourse. How much should it get?
    """,
    hint="Use condition (6). With supply to spare, what is $\\lambda$?",
    figures={"step": 400, "cost": 13, "penalty": 20},
    choices={"step": range(200, 801, 25), "cost": (3, 5, 7, 9, 11, 13, 15)},
    solve=_newsvendor,
    unit="treatments",
    tolerance=1,
)

remote_clinic = replace(
    newsvendor,
    choices={"step": range(200, 801, 25), "cost": (5, 6, 7, 13, 14, 15)},
    ranges={"cost": (5, 15, 2)},  # at 8 or 12, two answers would tie
    mistakes={
        "That is the mean demand, which ignores both costs.": lambda step, **_: (
            3 * step
        ),
        "That covers the worst season, whatever it costs.": lambda step, **_: 5 * step,
        "Condition (6) has the chance of running out, not of having enough.": (
            lambda cost, penalty, step: _newsvendor(penalty - cost, penalty, step)
        ),
    },
)


def _rains(low: float, high: float, road: float, between: float) -> float:
    def saving(premium: float) -> float:
        problem = _twins(low, high, road, between, low + high)
        dear = problem.replace(recourse_cost_factor=premium)
        wait = distribution.evaluate(dear, clinic_stock=low, district_stock=high - low)
        move = distribution.evaluate(dear, clinic_stock=(low + high) / 2)
        return move.total_cost - wait.total_cost

    return optimize.brentq(saving, 1, 20 / road, xtol=1e-6)


rains = Exercise(
    question="""
    One of two clinics will need @high treatments and the other @low, and you have
    exactly enough. Before the season a treatment costs USD @road to deliver from the
    hospital, and USD @between to move between the clinics. You can send @low to each
    and hold the rest, or send half to each and transship. At what in-season cost
    factor $\\rho$ do the two plans cost the same?
    """,
    hint="Neither plan is ever short. Write the transport cost of each as a linear "
    "function of $\\rho$.",
    figures={"high": 80, "low": 20, "road": 5, "between": 3},
    choices={"road": range(5, 13), "between": (2, 2.5, 3, 3.5, 4)},
    solve=_rains,
    mistakes={
        "Only half of the doubtful stock has to be swapped.": (
            lambda road, between, **_: road / (road - between)
        ),
        "The stock that each clinic is sure to need goes before the season.": (
            lambda low, high, road, between: (
                1 / (1 - between * (high - low) / (2 * road * (high + low)))
            )
        ),
    },
    unit="times the pre-season cost",
    tolerance=0.01,
)


def _donation(gift: float) -> float:
    north = distribution.stand_in(region="Northern")
    richer = north.replace(supply=north.supply + gift)
    before, after = (distribution.optimize(p).total_cost for p in (north, richer))
    return (before - after) / gift


donation = Exercise(
    question="""
    A donor offers the Northern Region @gift more treatments, delivered to its store.
    With transshipment, by how much does each one lower the expected total cost, on
    average? Why is that so far below the penalty?
    """,
    hint="Solve `north` twice, with `north.replace(supply=...)` the second time.",
    figures={"gift": 50_000},
    choices={"gift": range(20_000, 120_001, 5_000)},
    solve=_donation,
    unit="USD a treatment",
    tolerance=0.02,
)


def _forecast(premium: float) -> float:
    north = distribution.stand_in(region="Northern")
    dear = north.replace(recourse_cost_factor=premium)
    value = distribution.value_of_information(dear, recourse="delayed")
    return value.value_of_perfect_information / 1000


forecast = Exercise(
    question="""
    The Northern Region uses delayed shipment, and shipping in the season costs
    @premium times as much as before it. A firm offers a forecast that names the
    scenario, without fail, before any stock moves. What is the most that it is worth?
    Work it out with `optimize` alone.
    """,
    hint="`problem.given([name])` is the problem of a planner who knows the scenario. "
    "Average the ten costs with the scenarios' probabilities.",
    figures={"premium": 3},
    choices={"premium": [k / 10 for k in range(12, 31)]},
    solve=_forecast,
    unit="thousand USD",
    tolerance=0.5,
)


@cache
def _north() -> Problem:
    return cases.malawi(region="Northern", max_transfer_km=32)


@cache
def _with_gift(gift: float) -> Plan:
    return distribution.optimize(_north().replace(supply=_north().supply + gift))


def _saving(gift: float, cost: str = "total_cost") -> float:
    return (getattr(_with_gift(0), cost) - getattr(_with_gift(gift), cost)) / gift


extra_supply = replace(
    donation,
    solve=_saving,
    mistakes={
        "In a light season the gift prevents no shortage.": (
            lambda gift: float(_north().shortage_penalty)
        ),
        "The gift has to be carried to the clinics too.": (
            lambda gift: _saving(gift, "shortage_cost")
        ),
    },
)


@cache
def _foresight(premium: float) -> tuple[float, list[float]]:
    """Give the least cost with no forecast, and with each scenario known."""
    dear = _north().replace(recourse_cost_factor=premium)
    problems = [dear, *(dear.given([name]) for name in dear.scenario_names)]
    costs = [distribution.optimize(p, recourse="delayed").total_cost for p in problems]
    return costs[0] / 1000, [cost / 1000 for cost in costs[1:]]


def _worth(premium: float, weights: list[float] | None = None) -> float:
    blind, seeing = _foresight(premium)
    return blind - float(np.average(seeing, weights=weights or _north().probabilities))


perfect_forecast = replace(
    forecast,
    ranges={"premium": (1.2, 3.2, 0.002)},
    solve=_worth,
    mistakes={
        "The ten scenarios are not equally likely.": (
            lambda premium: _worth(premium, weights=[1] * 10)
        ),
        "That is the cost with the forecast, not the saving.": (
            lambda premium: _foresight(premium)[0] - _worth(premium)
        ),
    },
)


@cache
def _cost_of_keeping(percent: float, on_average: bool = False) -> float:
    """Give the least cost, in thousands, of meeting a share of each clinic's demand."""
    north, network = _north(), _north().network
    model, _, _, z = textbook.two_stage_program(
        network.district_cost,
        network.clinic_cost,
        network.delivery_cost,
        network.transshipment_cost,
        north.season_demand,
        north.probabilities,
        north.supply,
        penalty=20,
        rho=1,
    )
    allowed, p = (1 - percent / 100) * north.season_demand, north.probabilities
    for shortages, most in zip(zip(*z, strict=True), allowed.T, strict=True):
        if on_average:
            model += pulp.lpDot(p.tolist(), shortages) <= float(p @ most)
        else:
            for shortage, bound in zip(shortages, most.tolist(), strict=True):
                model += shortage <= bound
    return solve_lp(model) / 1000


promise = Exercise(
    question="""
    The Ministry promises that every clinic in `north` will meet at least @percent% of
    its demand, in every scenario. Add that rule to your program. By how much does the
    least cost rise? What is the largest share that could be promised?
    """,
    hint="Limit each `z[n][j]` to a share of `north.season_demand[n, j]`. For the "
    "largest share, look at the heaviest scenario.",
    figures={"percent": 40},
    choices={"percent": range(30, 42)},
    ranges={"percent": (30, 41, 0.01)},
    solve=lambda percent: _cost_of_keeping(percent) - _cost_of_keeping(0),
    mistakes={
        "That is the whole cost, not the rise.": _cost_of_keeping,
        "The promise must hold in every scenario, not just on average.": (
            lambda percent: _cost_of_keeping(percent, True) - _cost_of_keeping(0)
        ),
    },
    unit="thousand USD",
    tolerance=0.5,
)
