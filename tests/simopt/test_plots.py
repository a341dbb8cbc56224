"""Each figure shows the numbers that it is given, the right way round."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import simopt
from humops_lite.simopt import experiments, explorers, plots

BASE = simopt.base_case()
YEARS = simopt.sample_scenarios(BASE, replications=10)
SURFACE = simopt.optimize(BASE, scenarios=YEARS, levels=range(400, 3601, 400))


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax, label):
    (artist,) = (a for a in ax.get_children() if a.get_label() == label)
    return artist


def test_stock_marks_the_outage_the_expiry_and_the_shortage(ax):
    days = np.arange(1, 71)
    path = simopt.Scenarios(demand=0 * days + 10, supply_available=days > 64)
    problem = BASE.replace(initial_stock=700, shelf_life_months=2, lead_time_days=1)
    plots.stock(problem, reorder_point=50, order_up_to=90, scenarios=path, ax=ax)
    assert ax.get_title() == "60 units short, 100 expired"
    assert list(drawn(ax, "short").get_xdata()) == list(range(61, 67))
    assert drawn(ax, "expired").get_segments()[0].tolist() == [[60, 0], [60, 100]]
    assert drawn(ax, "outage").get_paths()[0].vertices[:, 0].max() == 64
    night_65 = [drawn(ax, x).get_ydata()[64] for x in ("on the shelf", "plus on order")]
    assert night_65 == [0, 90]


def test_cost_parts_stack_up_to_the_cost(ax):
    run = simopt.simulate(BASE, reorder_point=600, order_up_to=3000, scenarios=YEARS)
    plots.cost_parts(BASE, {"large": run}, title="Costs", ax=ax)
    bars = {container.get_label(): container[0] for container in ax.containers}
    assert bars["waste"].get_height() == approx(run.waste_per_day)
    assert bars["shortage"].get_height() == approx(5 * run.shortage_per_day)
    assert bars["shortage"].get_bbox().y1 == approx(run.cost_per_day)


def test_surface_puts_S_across_and_s_up(ax):
    found = experiments.replay(SURFACE, "binary")
    plots.surface(SURFACE, found, title="Surface", ax=ax)
    assert ax.collections[0].get_array()[0, 2] == SURFACE.costs[400, 1200]
    tried = drawn(ax, "tried").get_xydata()
    assert [(s, S) for S, s in tried] == list(found.evaluated)
    assert tuple(drawn(ax, "the best").get_xydata()[0][::-1]) == SURFACE.path[-1]


@pytest.mark.parametrize(
    ("against", "label", "first"),
    [("reorder_point", "S = 800", (400, 800)), ("order_up_to", "s = 800", (800, 800))],
)
def test_slices_fix_the_other_level(ax, against, label, first):
    plots.slices(SURFACE, against=against, at=[800], title="Slice", ax=ax)
    assert list(drawn(ax, label).get_xydata()[0]) == [first[0], SURFACE.costs[first]]
    with pytest.raises(ValueError, match="at must be"):
        plots.slices(SURFACE, against=against, at=[801], title="Slice", ax=ax)


def test_explorer_explains_a_reorder_point_above_the_level():
    figure = Figure()
    assert "cannot be above" in explorers._draw_your_policy(figure, 900, 800, 1)
    assert not figure.axes
