"""Test the paper's equations and findings on the stand-in.

A verdict is about our stand-in. The authors' own data may have behaved otherwise,
except where a ledger note gives a proof.
"""

from collections.abc import Iterable

import numpy as np

from humops_lite.distribution import (
    Network,
    Plan,
    Problem,
    experiments,
    find_clusters,
    optimize,
    stand_in,
)
from humops_lite.teaching.ledger import Verdict

_SHORTAGE, _TRANSPORT = "expected_shortage", "transport_cost"
_RECOURSES = ("delayed", "transshipment")
_MONTHS = 8  # in the season, December to July
_SLACK = 1e-7  # relative; less than this is no difference


def verdicts() -> dict[str, Verdict]:
    """Give the verdict on every claim, by id."""
    small, national = stand_in(clinics=experiments.SMALL), experiments.national_plan()
    return {
        **_headlines(national),
        **_clusters(national, optimize(small.replace(recourse_cost_factor=3))),
        **_equations(small),
        **_penalty(),
        **_transshipment_cost(),
        **_supply(),
        **_roads(),
        **_subsets(),
        **_equity(),
    }


def _listed(values: Iterable[float], unit: float = 1e3, digits: int = 0) -> str:
    return ", ".join(f"{value / unit:,.{digits}f}" for value in values)


def _less(a: float, b: float) -> bool:
    return bool(a < b * (1 - _SLACK))


def _cut(plan: Plan, baseline: Plan) -> float:
    return 100 * (1 - plan.expected_shortage / baseline.expected_shortage)


def _headlines(national: Plan) -> dict[str, Verdict]:
    problem = national.problem
    delayed = optimize(problem, recourse="delayed")
    repaired = optimize(problem, recourse="none")
    printed = optimize(problem, recourse="none", allow_surplus=False)
    dear = problem.replace(shortage_penalty=100)

    def forty_to_sixty(baseline: Plan) -> Verdict:
        cuts = [_cut(plan, baseline) for plan in (delayed, national)]
        evidence = f"delayed {cuts[0]:.0f}%, transshipment {cuts[1]:.0f}%"
        return Verdict(all(40 <= cut <= 60 for cut in cuts), evidence)

    at_20 = _cut(national, repaired)
    at_100 = _cut(optimize(dear), optimize(dear, recourse="none"))
    return {
        "S12-printed": forty_to_sixty(printed),
        "S12-repaired": forty_to_sixty(repaired),
        "S5-20": Verdict(at_20 >= 16, f"{at_20:.1f}%"),
        "S5-100": Verdict(at_100 >= 16, f"{at_100:.1f}%"),
        "S32": Verdict(
            _less(national.total_cost, delayed.total_cost),
            f"{national.total_cost / 1e6:.1f} against {delayed.total_cost / 1e6:.1f}",
        ),
        "E5": Verdict(
            not _less(repaired.total_cost, printed.total_cost),
            f"it ships {printed.clinic_stock.sum() / problem.supply:.0%} of the "
            f"supply, and costs {printed.total_cost / repaired.total_cost - 1:.0%} "
            "more than the best such plan",
        ),
    }


def _clusters(national: Plan, premium: Plan) -> dict[str, Verdict]:
    def held(plan: Plan) -> Verdict:
        share = plan.district_stock.sum() / plan.problem.supply
        return Verdict(share < 0.05, f"{share:.1%} of the supply")

    monthly = find_clusters(
        transshipments=national.transshipments,
        threshold=national.problem.mean_demand / _MONTHS,
    )
    seasonal = find_clusters(
        transshipments=premium.transshipments, threshold=premium.problem.mean_demand
    )
    small_clusters = {
        id: Verdict(2 <= found.sizes[0] <= 6, f"the largest has {found.sizes[0]}")
        for id, found in {"S36-clusters": monthly, "S36-premium": seasonal}.items()
    }
    senders = monthly.sender_share
    return small_clusters | {
        "S34": held(national),
        "S34-premium": held(premium),
        "S36-senders": Verdict(0.15 <= senders <= 0.25, f"{senders:.0%}"),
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
            _less(printed, baseline), f"{printed:,.0f} against {baseline:,.0f}"
        ),
        "E11": Verdict(phantom == 0, f"{phantom:.0f} units are sent"),
        "E21": Verdict(
            not _less(seeing, blind),
            f"{seeing:,.0f} as printed, {two:,.0f} with two stages, and {blind:,.0f} "
            "without foresight",
        ),
    }


def _penalty() -> dict[str, Verdict]:
    run = experiments.penalty()
    delayed, moved = (run.mean(_SHORTAGE, model) for model in _RECOURSES)
    spent = [run.mean(_TRANSPORT, model)[1:] for model in _RECOURSES]
    late = [run.mean(_SHORTAGE, f"{model}, 3 stages") for model in _RECOURSES]
    steps = np.diff(run.expected_shortage[..., 0]) / run.floor[0]
    above = 100 * (moved / run.floor - 1)
    return {
        "F4-falls": Verdict(
            bool((steps < _SLACK).all() and (steps.sum(axis=1) < 0).all()),
            f"delayed {_listed(delayed)}; transshipment {_listed(moved)}",
        ),
        "F4-trigger": Verdict(
            above[1] < 1 < above[0],
            f"{above[0]:.1f}% above the floor at USD 10, {abs(above[1]):.1f}% at 20",
        ),
        "F4-transport": Verdict(
            all(map(_less, spent[1], spent[0])),
            f"{_listed(spent[0], 1e6, 1)} against {_listed(spent[1], 1e6, 1)}",
        ),
        "F4-shortage": Verdict(
            sum(map(_less, *late)) > len(run.values) / 2,
            f"{_listed(late[0])} against {_listed(late[1])}",
        ),
        "F4-high": Verdict(
            _less(moved[-1], delayed[-1]),
            f"{_listed(delayed[-1:])} against {_listed(moved[-1:])}",
        ),
    }


def _transshipment_cost() -> dict[str, Verdict]:
    run = experiments.transshipment_cost()
    delayed, moved = (run.mean(_TRANSPORT, model) for model in _RECOURSES)
    short = [run.mean(_SHORTAGE, model)[-1] for model in _RECOURSES]
    peak = run.values[moved.argmax()]
    return {
        "F5-peak": Verdict(30 < peak < 90, f"highest at {peak:,}% of those tried"),
        "F5-limit": Verdict(
            np.allclose([moved[-1], short[1]], [delayed[-1], short[0]], rtol=0.01),
            f"{_listed(moved[-4:], 1e6, 2)} against {delayed[-1] / 1e6:.2f}",
        ),
    }


def _supply() -> dict[str, Verdict]:
    run = experiments.supply()
    two, three = (
        run.mean(_SHORTAGE, model)
        for model in ("transshipment", "transshipment, 3 stages")
    )
    gain = run.mean(_SHORTAGE, "baseline") - two
    spent = run.mean(_TRANSPORT, "transshipment")
    rises = np.diff(spent)
    return {
        "F6-gain": Verdict(gain[-1] > gain[0] > 0, _listed(gain, digits=1)),
        "F6-stages": Verdict(
            any(map(_less, three, two)), f"{_listed(three)} against {_listed(two)}"
        ),
        "F6-plateau": Verdict(rises[-1] < rises.max() / 2, _listed(spent, 1e6, 1)),
    }


def _roads() -> dict[str, Verdict]:
    run = experiments.roads()
    short, spent = (
        [run.mean(quantity, model) for model in _RECOURSES]
        for quantity in (_SHORTAGE, _TRANSPORT)
    )
    more_short, more_spent = (
        [100 * (curve[-1] / curve[0] - 1) for curve in curves]
        for curves in (short, spent)
    )

    def changes(percents: list[float]) -> str:
        delayed, moved = np.round(percents, 1) + 0.0
        return f"delayed {delayed:+.1f}%, transshipment {moved:+.1f}%"

    return {
        "F7-shortage": Verdict(more_short[0] > more_short[1], changes(more_short)),
        "F7-transport": Verdict(more_spent[0] < 0 < more_spent[1], changes(more_spent)),
    }


def _subsets() -> dict[str, Verdict]:
    run = experiments.subsets()
    two, three = (
        np.array([run.mean(_SHORTAGE, model + stages) for model in _RECOURSES]).T
        for stages in ("", ", 3 stages")
    )
    return {
        f"A3-{name}": Verdict(
            all(map(_less, three[k], two[k])),
            f"{_listed(three[k])} against {_listed(two[k])}",
        )
        for k, name in enumerate(("early", "late"))
    }


def _equity() -> dict[str, Verdict]:
    north = stand_in(region="Northern")
    plain = optimize(north)
    verdicts = {}
    for measure in ("deviation", "max", "range"):
        fair = optimize(north, equity=measure, equity_weight=20, average_equity=False)
        before, after = plain.inequity(measure), fair.inequity(measure)
        verdicts[f"A4-{measure}"] = Verdict(
            _less(after, before),
            f"from {before:,.0f} to {after:,.0f}",
        )
    return verdicts
