import numpy as np
import pytest
from scipy import stats

from humops_lite import simopt
from humops_lite.simopt import experiments

BASE = simopt.base_case()
FEW = simopt.sample_scenarios(BASE, horizon_days=40, replications=2)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("demand", x) for x in (stats.cauchy(), stats.poisson(-1), [1, -1])],
        *[("up_days", 0.5), ("down_days", None), ("down_days", stats.geom)],
        *[("lead_time_days", 1.5), ("shelf_life_months", 0), ("waste_cost", 1e19)],
    ],
)
def test_bad_field_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        BASE.replace(**{name: value})


def test_a_supplier_that_never_fails_needs_no_outage_length():
    problem = BASE.replace(up_days=None, down_days=None)
    assert simopt.sample_scenarios(problem, replications=2).supply_available.all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"reorder_point": 201}, "at most order_up_to"),
        ({"warm_up_days": 40}, "warm_up_days"),
        ({"scenarios": FEW.demand}, "scenarios"),
    ],
)
def test_bad_run_is_refused(changes, words):
    usual = {"reorder_point": 100, "order_up_to": 200, "scenarios": FEW}
    with pytest.raises(ValueError, match=words):
        simopt.simulate(BASE, **usual | changes)


def test_paths_of_unlike_shapes_are_refused():
    with pytest.raises(ValueError, match="supply_available"):
        simopt.Scenarios(demand=np.ones((2, 5)), supply_available=np.ones((3, 5)))
    with pytest.raises(ValueError, match="demand"):
        simopt.sample_scenarios(BASE.replace(demand=[1, 2, 3]))


def test_a_misspelt_method_or_a_nan_objective_is_named():
    with pytest.raises(ValueError, match="Did you mean 'compass'"):
        simopt.optimize(BASE, scenarios=FEW, method="COMPASS")
    with pytest.raises(ValueError, match=r"objective\(1, 1\)"):
        simopt.search_grid(objective=lambda s, S: np.nan, levels=[1])


def test_studies_of_a_surface_refuse_a_partial_one():
    partial = simopt.optimize(BASE, scenarios=FEW, method="compass")
    with pytest.raises(ValueError, match="exhaustive"):
        experiments.local_minima(partial)


@pytest.mark.usefixtures("capped")
def test_sizes_past_their_limits_are_refused():
    with pytest.raises(ValueError, match="number of levels"):
        simopt.optimize(BASE, scenarios=FEW, levels=range(10**12))
    with pytest.raises(ValueError, match="Replications times days"):
        simopt.sample_scenarios(BASE, replications=10**6)
    many = simopt.Scenarios(demand=np.ones((6000, 360)), supply_available=[True] * 360)
    with pytest.raises(ValueError, match="Pairs times replications times days"):
        simopt.optimize(BASE, scenarios=many, levels=range(1000))
