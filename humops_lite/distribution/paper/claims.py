"""Test the paper's equations and findings, on real sites with made-up demand.

A finding that does not appear is inconclusive: the authors' own data may behave
otherwise. Only the rows on equations hold or fail for any data.
"""

import numpy as np

from humops_lite.distribution import (
    Network,
    Plan,
    Problem,
    find_clusters,
    optimize,
)
from humops_lite.distribution.cases import IMPLIED_SEASON, malawi
from humops_lite.teaching.ledger import Verdict

MONTHS = 8  # in the season, December to July
LOCAL_KM = 32  # the longest distance in the paper's Table 6
SLACK = 1e-7  # relative; less than this is no difference


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim that needs no sweep of an input, by id."""
    national, small = optimize(malawi()), malawi(clinics=60)
    return {
        **_headlines(national),
        **_local_transfers(),
        **_clusters(national, small),
        **_equations(small),
        **_equity(),
    }


def less(a: float, b: float) -> bool:
    """Say whether a is below b by more than the solver's tolerance."""
    return bool(a < b * (1 - SLACK))


def _cut(plan: Plan, baseline: Plan) -> float:
    return 100 * (1 - plan.expected_shortage / baseline.expected_shortage)


def _headlines(national: Plan) -> dict[str, Verdict]:
    problem = national.problem
    delayed = optimize(problem, recourse="delayed")
    repaired = optimize(problem, recourse="none")
    printed = optimize(problem, recourse="none", allow_surplus=False)
    dear = problem.replace(shortage_penalty=100)
    light = malawi(usual_season=IMPLIED_SEASON)
    light_baseline, *light_plans = (
        optimize(light, recourse=recourse)
        for recourse in ("none", "delayed", "transshipment")
    )

    def forty_to_sixty(baseline: Plan, *plans: Plan) -> Verdict:
        cuts = [_cut(plan, baseline) for plan in plans]
        evidence = f"delayed {cuts[0]:.0f}%, transshipment {cuts[1]:.0f}%"
        return Verdict(all(40 <= cut <= 60 for cut in cuts), evidence)

    at_20 = _cut(national, repaired)
    at_100 = _cut(optimize(dear), optimize(dear, recourse="none"))
    return {
        "S12-printed": forty_to_sixty(printed, delayed, national),
        "S12-repaired": forty_to_sixty(repaired, delayed, national),
        "S12-implied": forty_to_sixty(light_baseline, *light_plans),
        "S5-20": Verdict(at_20 >= 16, f"{at_20:.1f}%"),
        "S5-100": Verdict(at_100 >= 16, f"{at_100:.1f}%"),
        "S32": Verdict(
            less(national.total_cost, delayed.total_cost),
            f"{national.total_cost / 1e6:.1f} against {delayed.total_cost / 1e6:.1f}",
        ),
        "E5": Verdict(
            not less(repaired.total_cost, printed.total_cost),
            f"it ships {printed.clinic_stock.sum() / problem.supply:.0%} of the "
            f"supply, and costs {printed.total_cost / repaired.total_cost - 1:.0%} "
            "more than the best such plan",
        ),
    }


def _local_transfers() -> dict[str, Verdict]:
    """Retest the findings with short transfers only, and no relays."""
    problem = malawi(max_transfer_km=LOCAL_KM)
    local = optimize(problem, relays=False)
    delayed = optimize(problem, recourse="delayed")
    cut = _cut(local, optimize(problem, recourse="none"))
    return {
        "S5-local": Verdict(cut >= 16, f"{cut:.1f}%"),
        "F4-local": Verdict(
            less(delayed.expected_shortage, local.expected_shortage)
            and less(local.transport_cost, delayed.transport_cost),
            f"{delayed.expected_shortage / 1e3:.0f} against "
            f"{local.expected_shortage / 1e3:.0f} thousand short, for USD "
            f"{delayed.transport_cost / 1e6:.1f} against "
            f"{local.transport_cost / 1e6:.1f} million",
        ),
        "S36-local-senders": _senders(local),
        "S36-local-month": _small_clusters(local, months=1),
        "S36-local-season": _small_clusters(local, months=MONTHS),
    }


def _senders(plan: Plan) -> Verdict:
    """Give only a range, since optimal flows are not unique."""
    share = plan.transshipments.any(axis=(0, 2)).mean()
    words = "under 15%" if share < 0.15 else "over 25%" if share > 0.25 else "15 to 25%"
    return Verdict(bool(0.15 <= share <= 0.25), words)


def _small_clusters(plan: Plan, months: int) -> Verdict:
    threshold = plan.problem.mean_demand * months / MONTHS
    found = find_clusters(transshipments=plan.transshipments, threshold=threshold)
    largest = found.sizes[0]
    words = "more than 6" if largest > 6 else largest
    return Verdict(bool(2 <= largest <= 6), f"the largest has {words}")


def _clusters(national: Plan, small: Problem) -> dict[str, Verdict]:
    free = optimize(small).total_cost
    forbidden = optimize(small, hold_at_districts=False).total_cost
    premium = optimize(small.replace(recourse_cost_factor=3))
    held = premium.district_stock.sum() / small.supply
    return {
        "S34": Verdict(not less(free, forbidden), f"{forbidden / free - 1:.2%} more"),
        "S34-premium": Verdict(held < 0.05, f"{held:.1%} of the supply"),
        "S36-senders": _senders(national),
        "S36-clusters": _small_clusters(national, months=1),
        "S36-premium": _small_clusters(premium, months=MONTHS),
    }


def _equations(small: Problem) -> dict[str, Verdict]:
    baseline = optimize(small, recourse="none").total_cost
    printed = optimize(small, recourse="delayed", hold_at_districts=False).total_cost
    two = optimize(small, recourse="delayed").total_cost
    seeing, blind = (
        optimize(small, recourse="delayed", stages=3, nonanticipative=fair).total_cost
        for fair in (False, True)
    )
    empty = Problem(
        network=Network(
            district_cost=[1],
            delivery_cost=[[1, 1]],
            transshipment_cost=[[0, 1], [1, 0]],
        ),
        demand=[[10, 100]],
        probabilities=[1],
        supply=0,
        shortage_penalty=np.array([2, 20]),
    )
    phantom = optimize(empty, cap_shortage=False).transshipments.sum()
    return {
        "E4": Verdict(
            less(printed, baseline), f"{printed:,.0f} against {baseline:,.0f}"
        ),
        "E11": Verdict(phantom == 0, f"{phantom:.0f} units are sent"),
        "E21": Verdict(
            not less(seeing, blind),
            f"{seeing:,.0f} as printed, {two:,.0f} with two stages, and {blind:,.0f} "
            "without foresight",
        ),
    }


def _equity() -> dict[str, Verdict]:
    north = malawi(region="Northern")
    plain = optimize(north)
    verdicts = {}
    for measure in ("deviation", "max", "range"):
        fair = optimize(north, equity=measure, equity_weight=20, average_equity=False)
        before, after = plain.inequity(measure), fair.inequity(measure)
        verdicts[f"A4-{measure}"] = Verdict(
            less(after, before),
            f"from {before:,.0f} to {after:,.0f}",
        )
    return verdicts
