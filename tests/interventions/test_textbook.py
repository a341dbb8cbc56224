"""The plain solver against the fast one."""

import numpy as np
import pulp
import pytest
from pytest import approx

from humops_lite import interventions, solve_lp
from humops_lite.core import lp
from humops_lite.interventions import steps, textbook


def solved(data):
    """Give the true score of the additive program's plan, and its objective."""
    effect = textbook.effects(
        data["efficacy"], data["affected_fraction"], data["current_coverage"]
    )
    model, x, _ = textbook.additive_program(
        data["deaths"] @ effect,
        data["max_increase"],
        data["scaling_use"],
        data["scaling_limits"],
        data["setup_use"][0],
        data["setup_limits"][0],
    )
    bound = solve_lp(model)
    return textbook.lives_saved(data["deaths"], effect, lp.values(x)), bound


@pytest.mark.parametrize("seed", range(8))
def test_score_and_bound_enclose_the_optimum_and_meet_without_overlap(oracle, seed):
    data = oracle.random_arrays(seed)
    data["setup_limits"][1] = np.inf
    score, bound = solved(data)
    best = interventions.maximize_lives_saved(**data)
    assert score - 1e-4 <= best.upper_bound and best.lives_saved <= bound + 1e-4

    data = oracle.random_arrays(seed, causes=7)
    data["setup_limits"][1] = np.inf
    data["efficacy"] = np.diag(data["efficacy"].max(axis=0))
    best = interventions.maximize_lives_saved(**data)
    assert solved(data) == approx((best.lives_saved,) * 2, abs=0.01)


@pytest.mark.parametrize(
    ("policy", "lives"), [("current", 612.12), ("relaxed", 1990.01)]
)
def test_it_finds_the_papers_packages(base, policy, lives):
    score, _ = solved(interventions.as_arrays(base.replace(policy=policy)))
    assert score == approx(lives, abs=0.01)


def test_caps_are_the_librarys(relaxed):
    problem, setting = relaxed.replace(workers=8000), relaxed.setting
    caps = textbook.coverage_caps(
        setting.current_coverage,
        setting.full_coverage,
        problem.reach,
        setting.units_available / setting.units_needed,
        np.isin(setting.interventions, problem.permitted),
    )
    assert caps == approx(interventions.as_arrays(problem)["max_increase"])


def test_the_papers_way_of_writing_the_link_passes():
    def additive_program(worth, caps, use, limits, minutes, teaching_time):
        model = pulp.LpProblem("mine", pulp.LpMaximize)
        x = [model.add_variable(f"a{j}", 0, float(m)) for j, m in enumerate(caps)]
        y = [model.add_variable(f"b{j}", 0, 1, "Integer") for j in range(len(x))]
        model += pulp.lpDot(worth.tolist(), x)
        for rise, taught in zip(x, y, strict=True):
            model += taught - rise >= 0
        for row, limit in zip(use.tolist(), limits.tolist(), strict=True):
            model += pulp.lpDot(row, x) <= limit
        model += pulp.lpDot(minutes.tolist(), y) <= teaching_time
        return model, x, y

    assert steps.STEPS[-1].check(additive_program)
