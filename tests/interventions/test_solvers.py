"""The solvers against enumeration, known answers and invariants."""

import itertools
import pickle

import numpy as np
import pytest
from pytest import approx

from humops_lite import interventions, sweep
from humops_lite.interventions import (
    as_arrays,
    evaluate,
    lagrangian_heuristic,
    maximize_lives_saved,
    optimize,
)
from humops_lite.interventions.solver.relaxation import _overlap_cut


def assert_feasible(arrays, x):
    assert (x >= 0).all() and (x <= arrays["max_increase"]).all()
    assert (arrays["scaling_use"] @ x <= arrays["scaling_limits"] * (1 + 1e-9)).all()
    assert (arrays["setup_use"] @ (x > 0) <= arrays["setup_limits"]).all()


@pytest.mark.parametrize("seed", range(25))
def test_random_problems_agree_with_enumeration(oracle, seed):
    arrays = oracle.random_arrays(seed)
    found, best = maximize_lives_saved(**arrays), oracle.enumerated(arrays, starts=3)
    assert_feasible(arrays, found.coverage_increase)
    assert found.lives_saved == approx(oracle.score(arrays, found.coverage_increase))
    assert found.lives_saved == approx(best, abs=0.01)
    assert best <= found.upper_bound + 1e-9 <= found.lives_saved + 0.01


@pytest.mark.parametrize("policy", ["current", "relaxed", "no_injection"])
def test_somalia_agrees_with_enumeration(oracle, base, policy):
    problem = base.replace(policy=policy)
    found = optimize(problem)
    best = oracle.enumerated(as_arrays(problem), above=found.lives_saved - 1)
    assert found.feasible and found.optimality_gap <= 0.01
    assert found.lives_saved == approx(best, abs=0.01)


def test_a_search_cut_short_reports_its_open_gap(relaxed):
    best = optimize(relaxed).lives_saved
    for cut in ({"max_rounds": 1}, {"time_limit": 1e-12}):
        early = optimize(relaxed, tolerance=1e-4, **cut)
        assert early.feasible and early.lives_saved <= best + 1e-6 < early.upper_bound
        assert early.optimality_gap == approx(early.upper_bound - early.lives_saved)
        assert early.optimality_gap > 1e-4


def test_a_shared_resource_goes_to_the_cause_with_less_overlap():
    found = maximize_lives_saved(
        deaths=1000,
        efficacy=[[0.6, 0.6, 0, 0], [0, 0, 0.6, 0.6]],
        max_increase=1,
        scaling_use=[[1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]],
        scaling_limits=[1, 0.5, 0.2],
    )
    assert found.lives_saved == approx(300 + 1000 * (1 - 0.4 * 0.88), abs=0.01)


def test_ties_close_quickly():
    found = maximize_lives_saved(
        deaths=1000,
        efficacy=[[0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5]],
        max_increase=1,
        scaling_use=1,
        scaling_limits=2.5,
        max_rounds=5,
    )
    assert found.lives_saved == approx(1125) and found.optimality_gap <= 0.01


def test_perfect_efficacy():
    def saved(**more):
        return maximize_lives_saved(
            deaths=100, efficacy=[[1, 1]], max_increase=np.inf, **more
        ).lives_saved

    assert saved() == 100
    assert saved(current_coverage=1) == 0
    assert saved(scaling_use=[1, 2], scaling_limits=0.7) == approx(70)


def test_a_teaching_limit_missed_by_a_hair_is_missed():
    found = maximize_lives_saved(
        deaths=[3, 2],
        efficacy=np.eye(2),
        max_increase=1,
        setup_use=1,
        setup_limits=2 - 5e-9,
    )
    assert found.lives_saved == approx(3) and found.optimality_gap <= 0.01


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_units_do_not_matter(oracle, factor):
    arrays = oracle.random_arrays(3)
    names = ["deaths", "scaling_use", "scaling_limits", "setup_use", "setup_limits"]
    scaled = arrays | {name: factor * arrays[name] for name in names}
    found = maximize_lives_saved(**scaled, tolerance=0.01 * factor)
    best = maximize_lives_saved(**arrays).lives_saved
    assert found.lives_saved / factor == approx(best, abs=0.01)


@pytest.mark.parametrize(
    "name", ["budget", "curriculum_minutes", "worker_hours", "supervisor_hours"]
)
def test_each_limit_binds_and_more_never_hurts(relaxed, name):
    amounts = relaxed.limits[name] * np.array([0, 0.1, 0.25, 2])
    table = sweep(optimize, relaxed, **{name: amounts})
    assert (np.diff(table["lives_saved"]) > 0).all()
    assert (np.array([use[name] for use in table["usage"]]) <= amounts + 1e-6).all()


def test_nothing_to_work_with_saves_nobody(base):
    for nothing in ({"workers": 0}, {"allowed": []}, {"curriculum_minutes": 0}):
        package = optimize(base.replace(**nothing))
        assert (package.lives_saved, package.upper_bound) == (0, 0)
        assert package.selected == () and package.feasible


def test_startup_budget(oracle):
    tables = interventions.read_tables()
    for row in tables["interventions"]:
        row["startup_cost"] = 1000
    setting = interventions.build_setting(tables)
    problem = interventions.Problem(setting=setting, startup_budget=2500)
    package = optimize(problem)
    assert package.selected == ("kangaroo_care", "cord_care")
    assert package.usage["startup_budget"] == 2000
    assert package.lives_saved == approx(oracle.enumerated(as_arrays(problem)))


def test_stock_and_full_coverage_cap_the_rise(base):
    stocked = base.replace(units_available={"malaria_prevention": 48_689.05})
    rises = optimize(stocked).coverage_increase
    assert (rises["malaria_prevention"], rises["calcium"]) == (approx(0.05), 0)
    with_calcium = optimize(base.replace(units_available={"calcium": np.inf}))
    assert "calcium" in with_calcium.selected
    many = optimize(base.replace(workers=8000, allowed=["tetanus_vaccine"]))
    assert many.coverage_increase["tetanus_vaccine"] == approx(0.9 - 0.67)


def test_workers_scale_reach_hours_and_supervision_but_not_money(base):
    one, two = (
        evaluate(p, coverage_increase={"iron": 0.01})
        for p in (base, base.replace(workers=2900))
    )
    assert two.reach == approx(2 * one.reach)
    assert [two.limits[k] / one.limits[k] for k in list(one.limits)[:4]] == [2, 2, 1, 1]
    assert [two.usage[k] / one.usage[k] for k in list(one.usage)[:4]] == [1, 2, 1, 1]


def test_evaluate_by_hand(base):
    problem = base.replace(efficacy_scale={"tetanus_vaccine": 0.5})
    package = evaluate(problem, coverage_increase={"tetanus_vaccine": 0.2})
    assert package.lives_saved_by_group == approx(
        {
            "neonatal": 26413 * 0.0641 * 0.47 * 0.2 / (1 - 0.47 * 0.67),
            "maternal": 4958 * 0.2566 * 0.005 * 0.49 * 0.2 / (1 - 0.49 * 0.67),
        }
    )
    assert np.isinf(package.upper_bound) and package.optimality_gap is None
    assert not package.feasible and package.violations == ("tetanus_vaccine",)


def test_evaluate_never_averts_more_deaths_than_there_are(base):
    everything = dict.fromkeys(base.setting.interventions, 1)
    assert evaluate(base, coverage_increase=everything).lives_saved < 26413 + 4958
    vaccine = evaluate(base, coverage_increase={"tetanus_vaccine": 1})
    assert vaccine.lives_saved_by_group["neonatal"] == approx(26413 * 0.0641)


def test_lagrangian_halves_by_hand(base):
    """Nothing overlaps and no row of A binds, so each half is a short sum."""
    ids = ("kangaroo_care", "cord_care", "hand_washing")
    problem = base.replace(allowed=ids, curriculum_minutes=180)
    d = problem.reach
    alone = [evaluate(problem, coverage_increase={id: d}).lives_saved for id in ids]
    prices = dict(zip(ids, (100, 200, 300), strict=True))
    p1 = alone[0] - 100 * d + alone[1] - 200 * d  # hand washing is not worth its price
    for tight, p2 in [(False, 500), (True, 500 * d)]:
        found = lagrangian_heuristic(problem, multipliers=prices, tight=tight)
        assert found.upper_bound == approx(p1 + p2, abs=0.01)
        assert found.selected == ("hand_washing", "cord_care")
        assert found.lives_saved == approx(alone[1] + alone[2])


def test_lagrangian_brackets_the_optimum_and_is_least_at_zero(oracle, relaxed):
    arrays, best = as_arrays(relaxed), optimize(relaxed).lives_saved
    natural = arrays["deaths"] @ oracle.effects(arrays)
    found = [
        lagrangian_heuristic(
            relaxed,
            multipliers=dict(zip(relaxed.setting.interventions, prices, strict=True)),
        )
        for prices in (0 * natural, natural / 100, natural, np.full(25, 1e12))
    ]
    assert all(p.feasible and p.lives_saved <= best <= p.upper_bound for p in found)
    assert (np.diff([p.upper_bound for p in found]) > 0).all()
    assert found[2].lives_saved == approx(1985.8, abs=0.05)


def test_policy_ranking_agrees_with_enumeration(oracle, base):
    ranking = interventions.rank_policy_changes(base)
    assert set(ranking) == set(base.setting.interventions) - set(base.permitted)
    saved = [package.lives_saved for package in ranking.values()]
    changed = (base.replace(allowed=[*base.permitted, id]) for id in ranking)
    assert saved == sorted(saved, reverse=True)
    assert saved == approx([oracle.enumerated(as_arrays(p)) for p in changed], abs=0.01)


def test_marginal_values(oracle, base, relaxed):
    values = interventions.marginal_values(base, workers=10)
    assert values.per_dollar == approx(26413 * 0.0661 * 0.2 * 0.46 / 5_842_686)  # iron
    assert values.per_teaching_hour == 0
    now, more = (
        oracle.enumerated(as_arrays(base.replace(workers=n))) for n in (1450, 1460)
    )
    assert values.per_worker == approx((more - now) / 10, abs=1e-3)
    longer = oracle.enumerated(
        as_arrays(relaxed.replace(curriculum_minutes=1320)), above=2000
    )
    per_hour = interventions.marginal_values(
        relaxed, teaching_hours=2
    ).per_teaching_hour
    assert per_hour == approx((longer - 1990.005) / 2, abs=0.01)


def test_each_marginal_value_has_its_range(oracle, base, relaxed):
    values = interventions.marginal_values(base)
    iron_to_its_cap = (base.reach - 0.04152) * 5_842_686
    assert values.holds_for_dollars == approx(iron_to_its_cap, rel=0.03)
    assert values.holds_for_teaching_hours == np.inf

    values, best = interventions.marginal_values(relaxed), optimize(relaxed)
    short = relaxed.reach - best.coverage_increase["malaria_prevention"]
    assert values.holds_for_dollars == approx(short * 1_947_562, rel=0.03)
    assert values.holds_for_teaching_hours == approx(1, rel=0.03)

    def gain(**changes):
        arrays = as_arrays(relaxed.replace(**changes))
        return oracle.enumerated(arrays, above=1990, starts=1) - best.lives_saved

    hired = values.holds_for_workers
    assert gain(workers=1450 + hired) == approx(hired * values.per_worker, rel=0.0101)
    assert gain(budget=435_000 + 30_000) == approx(0.70, abs=0.01)


def test_problems_and_results_pickle(oracle, base):
    problem = base.replace(efficacy_scale={"iron": 0.5}, allowed=["iron"])
    for record in (
        problem,
        optimize(problem),
        evaluate(problem, coverage_increase={}),
        interventions.marginal_values(problem),
        maximize_lives_saved(**oracle.random_arrays(0)),
    ):
        assert pickle.loads(pickle.dumps(record)) == record


def test_overlap_cuts_lie_above_the_share_saved_and_touch_it_at_their_corner():
    rng = np.random.default_rng(0)
    effect, points = rng.uniform(0, 0.9, 4), rng.random((2000, 4))
    for corner in itertools.product([0, 1], repeat=4):
        start, slopes = _overlap_cut(effect, np.flatnonzero(corner).tolist())
        shares = np.vstack([corner, points, points.round()])
        room = start + shares @ slopes - (1 - (1 - effect * shares).prod(axis=1))
        assert room[0] == approx(0) and room.min() > -1e-12
