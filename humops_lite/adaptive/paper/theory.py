"""Test the source's formulas, which need no private data: (4.4-5) and appendix C."""

import itertools
import math

import numpy as np
from scipy import stats

from humops_lite import adaptive, perishable
from humops_lite.adaptive import cases, experiments
from humops_lite.adaptive.cases import profile
from humops_lite.adaptive.problem import steady
from humops_lite.perishable.solver.formulas import DailyChain
from humops_lite.teaching.ledger import Verdict

_CAPPED = {"review_period": 1, "order_up_to": 4050}  # 90 days of 45 a day
_CLOSE = 0.02  # two points, which is under half of a threshold


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    return {
        **_steady_demand(),
        "equation-4.5-noise": _noisy_demand(),
        "equation-C.2.6": _leftover(),
        **_sums(),
        "equation-C.1.6": _ratio(),
        **_guesses(),
        "equation-C.3.1": _rescaling(),
    }


def _steady_demand() -> dict[str, Verdict]:
    """Demand is 30 a day, so the levels hold from 20 to 135 days of it."""
    drug, demand = profile(90), np.full(cases.DAYS, 30.0)
    policies = list(itertools.product((1, 5), (600, 1500, 2700, 3300, 4050)))
    runs = [
        adaptive.simulate(
            drug,
            demand=demand,
            strategy="static",
            fixed_policy=policy,
            warm_up_days=cases.WARM_UP,
            supply_available=cases.supply(90),
        )
        for policy in policies
    ]
    scores = [
        adaptive.expected_fractions(
            drug, review_period=review, order_up_to=level, daily_demand=30
        )
        for review, level in policies
    ]
    formula, simulated = (
        np.array([(each.shortage_fraction, each.waste_fraction) for each in results])
        for results in (scores, runs)
    )
    gaps, over = (
        np.abs(formula - simulated),
        np.array([s.stock_expires for s in scores]),
    )

    def verdict(worst: float) -> Verdict:
        return Verdict(bool(worst < _CLOSE), f"within {worst:.3f} of simulation")

    return {
        "equation-4.4": verdict(gaps[~over, 0].max()),
        "equation-4.4-expiry": verdict(gaps[over, 0].max()),
        "equation-4.5": verdict(gaps[:, 1].max()),
    }


def _noisy_demand() -> Verdict:
    formula = adaptive.expected_fractions(
        profile(30), **_CAPPED, daily_demand=45, demand_sd=15
    ).waste_fraction
    run = perishable.simulate(
        steady(profile(30), 45),
        review_period=1,
        order_up_to=4050,
        demand=stats.norm(45, 15),
        horizon_days=1080,
        replications=100,
    )
    simulated = run.waste_fraction / (1 - run.shortage_fraction + run.waste_fraction)
    evidence = f"{formula:.3f} by formula, {simulated:.3f} by simulation"
    return Verdict(abs(formula / simulated - 1) < 0.2, evidence)


def _leftover() -> Verdict:
    level, used, spread = 4050, 90 * 45, 15 * math.sqrt(90)
    z = (level - used) / spread
    tails = math.exp(-((used / spread) ** 2) / 2) - math.exp(-z * z / 2)
    printed = level * stats.norm.cdf(z) - used - tails * spread / (2 * math.pi)
    ours = adaptive.expected_fractions(
        profile(30), **_CAPPED, daily_demand=45, demand_sd=15
    ).waste_per_cycle
    evidence = f"{printed:.0f} as printed, {ours:.2f} as derived"
    return Verdict(math.isclose(printed, ours), evidence)


def _sums() -> dict[str, Verdict]:
    seen, n = DailyChain(steady(profile(10), 1)).every(5), 90 // 5
    b, u = seen.beta_R, seen.stay
    lead = seen.down * b / u
    mass = (1 - u ** (n - 2)) / b
    mean = (1 - (n - 1) * u ** (n - 2) + (n - 2) * u ** (n - 1)) / b**2
    square = (2 * u * mean - u * mass - (n - 2) ** 2 * u ** (n - 1)) / b
    found = {}
    for power, printed in enumerate([lead * u * mass, lead * mean, lead * square]):
        direct = sum(j**power * seen.failure_chance(j) for j in range(1, n - 1))
        evidence = f"{printed:.3f} as printed, {direct:.3f} term by term"
        found[f"C.2.2-sum-{power}"] = Verdict(math.isclose(printed, direct), evidence)
    return found


def _ratio() -> Verdict:
    """(C.1.6) and (C.1.8) share this form where both policies meet the target."""
    drug, gaps = profile(30), []
    for days in (10, 20, 40):
        found = adaptive.misestimation_ratio(
            drug, assumed_down_days=days, daily_demand=45
        )
        review, level = found.assumed_policy
        m, d = level // (45 * review), drug.down_fraction
        true, b = (
            DailyChain(steady(p, 1)).every(review).beta_R for p in (drug, profile(days))
        )
        bracket = 1 + 0.05 * true / (d * b * (1 - b) ** (m - 1)) - true / b
        gaps.append(d * (1 - true) ** (m - 1) * bracket / 0.05 - found.shortage_ratio)
    worst = np.abs(gaps).max()
    return Verdict(bool(worst < 1e-9), f"largest difference {worst:.6f}")


def _guesses() -> dict[str, Verdict]:
    table = experiments.guesses()
    under = table["assumed_days"] < table["outage_days"]
    least, most = table["formula"][under].min(), table["formula"][~under].max()
    gap = (table["simulation"] - table["formula"]).abs().max()
    return {
        "C1-direction": Verdict(
            bool(least > 1 - 1e-9 and most < 1 + 1e-9),
            f"at least {least:.2f} if too short, at most {most:.2f} otherwise",
        ),
        "C1-simulation": Verdict(bool(gap < 0.2), f"within {gap:.2f}"),
    }


def _rescaling() -> Verdict:
    """Take variability to be the standard deviation of a whole record."""
    demand = cases.stand_in(98, 1.5)
    means = np.concatenate([np.full(len(p), p.mean()) for p in np.split(demand, [915])])
    spreads = [(demand - means + a * means).std() for a in (0.5, 1, 3)]
    evidence = "standard deviation " + ", ".join(f"{s:.0f}" for s in spreads)
    return Verdict(bool(spreads[0] < spreads[1] < spreads[2]), evidence)
