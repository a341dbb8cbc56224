"""The exercises of chapter 4. Show one to read it; call its ``check`` to answer."""

from scipy import optimize

from humops_lite import distribution
from humops_lite.distribution import Network, Problem
from humops_lite.teaching.exercise import Exercise

__all__ = ["by_hand", "donation", "forecast", "newsvendor", "rains"]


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
