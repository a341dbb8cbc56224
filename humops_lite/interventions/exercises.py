"""The exercises of chapter 2. Show one to read it; call its ``check`` to answer."""

from functools import cache
from typing import Any

import pulp

from humops_lite import interventions
from humops_lite.core import lp
from humops_lite.interventions import textbook
from humops_lite.teaching.exercise import Exercise

__all__ = [
    "covered_already",
    "last_dollar",
    "mothers",
    "overlap",
    "short_course",
    "stock_out",
]


def _lives(**changes: Any) -> float:
    return interventions.optimize(interventions.base_case(**changes)).lives_saved


def _overlap(deaths: float, first: float, second: float, covered: float) -> float:
    return interventions.maximize_lives_saved(
        deaths=deaths,
        efficacy=[[first / 100, second / 100]],
        max_increase=covered / 100,
    ).lives_saved


overlap = Exercise(
    question="""
    A cause kills @deaths babies a year. One intervention prevents @first% of these
    deaths among those it reaches, and another @second%. Nobody gets either today. You
    bring each to @covered% of babies, independently. How many lives do you save?
    """,
    hint="Find the share of deaths that each one leaves, and multiply.",
    figures={"deaths": 1000, "first": 60, "second": 40, "covered": 50},
    choices={"deaths": range(600, 2001, 100), "first": range(45, 81, 5)},
    solve=_overlap,
    mistakes={
        "You added the two effects, but a baby can be saved only once.": (
            lambda deaths, first, second, covered: (
                deaths * (first + second) * covered / 100**2
            )
        ),
        "You gave both to the same babies. Each reaches its share independently.": (
            lambda deaths, first, second, covered: (
                _overlap(deaths, first, second, 100) * covered / 100
            )
        ),
        "Each intervention reaches only @covered% of babies.": (
            lambda deaths, first, second, covered: _overlap(deaths, first, second, 100)
        ),
    },
    unit="lives a year",
    tolerance=0.5,
)


def _covered_already(deaths: float, efficacy: float, now: float, then: float) -> float:
    return interventions.maximize_lives_saved(
        deaths=deaths,
        efficacy=[[efficacy / 100]],
        current_coverage=now / 100,
        max_increase=(then - now) / 100,
    ).lives_saved


covered_already = Exercise(
    question="""
    A vaccine prevents @efficacy% of deaths from a disease. It already reaches @now% of
    those at risk, and @deaths people still die each year. How many lives does it save
    to raise coverage to @then%?
    """,
    hint="First work out how many would die with no vaccine at all.",
    figures={"deaths": 560, "efficacy": 90, "now": 80, "then": 90},
    choices={"deaths": range(400, 901, 20), "now": range(60, 86, 5)},
    solve=_covered_already,
    mistakes={
        "You ignored today's coverage, which has already cut the deaths.": (
            lambda deaths, efficacy, now, then: (
                deaths * efficacy * (then - now) / 100**2
            )
        ),
        "You counted the lives that the vaccine saves already. Only the rise is new.": (
            lambda deaths, efficacy, now, then: (
                deaths * efficacy * then / (100**2 - efficacy * now)
            )
        ),
    },
    unit="lives a year",
    tolerance=0.5,
)


@cache
def _last_dollar(gift: float) -> float:
    budget = interventions.base_case().limits["budget"]
    return _lives(budget=budget + gift) - _lives()


last_dollar = Exercise(
    question="""
    Under the current policy, a donor adds USD @gift a year to Somalia's budget. How
    many more lives does that save? Use no solver: the tables from
    `interventions.read_tables()` have all that you need.
    """,
    hint="Only iron is below its cap, and nothing else acts on the cause that it does. "
    "Show a table with `pd.DataFrame(interventions.read_tables()['effects'])`. You "
    "also need `causes`, `deaths`, `interventions` and `populations`.",
    figures={"gift": 200_000},
    choices={"gift": range(100_000, 300_001, 10_000)},
    solve=_last_dollar,
    mistakes={
        "Iron acts on only a fifth of its cause: use the affected fraction.": (
            lambda gift: 5 * _last_dollar(gift)
        ),
        "You used the average lives per dollar. New money can buy only iron.": (
            lambda gift: gift * _lives() / interventions.base_case().limits["budget"]
        ),
    },
    unit="lives a year",
    tolerance=0.05,
)


@cache
def _stock_out(doses: float) -> float:
    short = _lives(policy="relaxed", units_available={"tetanus_vaccine": doses})
    return _lives(policy="relaxed") - short


stock_out = Exercise(
    question="""
    Under the relaxed policy, only @doses doses of tetanus vaccine a year can be had.
    How many fewer lives does the best package save?
    """,
    hint="Solve `relaxed.replace(units_available={'tetanus_vaccine': ...})`, and "
    "compare its score with that of `relaxed`.",
    figures={"doses": 50_000},
    choices={"doses": range(20_000, 120_001, 5_000)},
    solve=_stock_out,
    mistakes={
        "You gave each woman one dose. She needs two.": (
            lambda doses: _stock_out(2 * doses)
        ),
        "That is what the package still saves. Give the fall.": (
            lambda doses: _lives(policy="relaxed") - _stock_out(doses)
        ),
    },
    unit="lives a year",
    tolerance=0.5,
)


@cache
def _weighted_package(weight: float, hours: float) -> interventions.Package:
    problem = interventions.base_case(policy="relaxed", curriculum_minutes=60 * hours)
    arrays = interventions.as_arrays(problem)
    weights = [weight if g == "maternal" else 1 for g, _ in problem.setting.causes]
    weighted = arrays | {"deaths": arrays["deaths"] * weights}
    x = interventions.maximize_lives_saved(**weighted).coverage_increase
    rises = dict(zip(problem.setting.interventions, x, strict=True))
    return interventions.evaluate(problem, coverage_increase=rises)


def _mothers_saved(weight: float, hours: float) -> float:
    return _weighted_package(weight, hours).lives_saved_by_group["maternal"]


def _mothers(weight: float, hours: float) -> float:
    return _weighted_package(weight, hours).lives_saved


mothers = Exercise(
    question="""
    A mother's death also endangers her children. Under the relaxed policy, with @hours
    hours of teaching, choose the package as if each maternal death counted @weight
    times. How many lives does that package really save, of mothers and newborns
    together? Who gains, and who loses?
    """,
    hint="Weights make overlap matter more, and your additive program can then miss "
    "the best package. So use the library. Take `arrays = interventions.as_arrays("
    "relaxed.replace(curriculum_minutes=...))`, a dict. Replace `arrays['deaths']` by "
    "a weighted copy: the last nine causes are the mothers'. Then call `plan = "
    "interventions.maximize_lives_saved(**arrays)`. Score `plan.coverage_increase` "
    "with `mine.lives_saved` and the true deaths, `somalia.deaths`.",
    figures={"weight": 4, "hours": 20},
    choices={"weight": range(4, 11), "hours": range(12, 22)},
    ranges={"weight": (4, 10, 0.1), "hours": (12, 21, 0.25)},
    solve=_mothers,
    mistakes={
        "That total still counts each mother @weight times. Undo the weights.": (
            lambda weight, hours: (
                _mothers(weight, hours) + (weight - 1) * _mothers_saved(weight, hours)
            )
        ),
        "That is the mothers alone. Add the newborns.": _mothers_saved,
    },
    unit="lives a year",
    tolerance=0.5,
)


@cache
def _short_course(lessons: float, hours: float) -> tuple[float, float]:
    """Give the true score of the additive program's plan, and its own objective."""
    data = interventions.as_arrays(interventions.base_case(policy="relaxed"))
    effect = textbook.effects(
        data["efficacy"], data["affected_fraction"], data["current_coverage"]
    )
    model, x, y = textbook.additive_program(
        data["deaths"] @ effect,
        data["max_increase"],
        data["scaling_use"],
        data["scaling_limits"],
        data["setup_use"][0],
        60 * hours,
    )
    model += pulp.lpSum(y) <= float(lessons), "lessons"
    added_up = lp.solve_lp(model)
    return textbook.lives_saved(data["deaths"], effect, lp.values(x)), added_up


short_course = Exercise(
    question="""
    The trainers say that a worker can master at most @lessons interventions, however
    quick each is to teach. Add that rule to your program. Solve it under the relaxed
    policy, with @hours hours of teaching. How many lives does its package save?
    """,
    hint="The rule counts switches. Score the package by equation (2).",
    figures={"lessons": 6, "hours": 20},
    choices={"lessons": range(4, 9), "hours": range(18, 25)},
    ranges={"lessons": (3, 9, 1), "hours": (10, 26, 0.1)},
    solve=lambda lessons, hours: _short_course(lessons, hours)[0],
    mistakes={
        "That is the program's own objective, which ignores overlap.": (
            lambda lessons, hours: _short_course(lessons, hours)[1]
        ),
        "Your rule has no effect. Does it add up the x, where it should count the y?": (
            lambda lessons, hours: _short_course(25, hours)[0]
        ),
    },
    unit="lives a year",
    tolerance=0.5,
)
