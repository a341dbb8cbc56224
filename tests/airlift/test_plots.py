"""What the figures draw is what the plans hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import airlift
from humops_lite.airlift import explorers, plots

PROBLEM = airlift.base_case(air_cost=60)
PLAN = airlift.evaluate(PROBLEM, surface=[80, 110], air_budget=3000)


@pytest.fixture
def ax():
    return Figure().subplots()


def test_shipments_has_a_bar_for_each_region_and_for_air(ax):
    plots.shipments(PROBLEM, PLAN, names=["A", "B"], ax=ax)
    assert [bar.get_width() for bar in ax.patches] == [80, 110, 50]
    assert [t.get_text() for t in ax.get_yticklabels()] == ["A", "B", "Kept for air"]
    assert list(ax.lines[0].get_xdata()) == [136.5, 171]
    assert "24%" in ax.get_title()


def test_covered_demand_outlines_the_years_without_shortage(ax):
    plots.covered_demand(PROBLEM, {"plan": PLAN}, ax=ax)
    corners = [[130, 0], [130, 110], [80, 160], [0, 160]]
    assert ax.lines[1].get_xydata().tolist() == corners
    area = 130 * 160 - 50 * 50 / 2
    assert ax.get_title().endswith(f"{area / (273 * 342):.0%}")


def test_modes_stacks_air_on_surface(ax):
    plots.modes([1, 2], [PLAN, PLAN], title="", x="", ax=ax)
    heights = [set(band.get_paths()[0].vertices[:, 1]) for band in ax.collections]
    assert heights == [{0, 9500}, {9500, 12_500}]


def test_shortage_curves_draws_each_curve(ax):
    plots.shortage_curves([1, 2], {"a": [5, 3], "b": [4, 1]}, title="", x="", ax=ax)
    assert [list(line.get_ydata()) for line in ax.lines] == [[5, 3], [4, 1]]


def test_your_plan_lies_above_the_best_and_the_curve_touches_it():
    figure, _ = explorers.your_plan().figure(revealed=True)
    curve, yours, best = (line.get_ydata() for line in figure.axes[1].lines)
    assert best[0] == approx(103.941, abs=0.002)
    assert best[0] <= np.min(curve) < best[0] + 0.01 < yours[0]
    extra = f"{1000 * (yours[0] - best[0]):,.0f} more"
    assert extra in figure.axes[1].get_title().replace("\n", " ")


def test_dearer_air_empties_the_air_bar():
    explorer = explorers.prices()
    figures = (explorer.figure(air_cost=a, revealed=True)[0] for a in (60, 80))
    cheap, dear = (figure.axes[0].patches for figure in figures)
    assert cheap[-1].get_width() == approx(74, abs=0.5)
    assert dear[-1].get_width() == 0


def test_pooling_orders_its_bars():
    figure, _ = explorers.pooling().figure(revealed=True)
    surface, best, foresight = figure.axes[0].patches
    assert surface.get_width() == approx(30 / np.sqrt(2 * np.pi), rel=1e-4)
    assert surface.get_width() > best.get_width() > foresight.get_width() > 0


@pytest.mark.parametrize("cut", [5, 20, 35])
def test_forecasting_effort_is_best_spent_all_on_niger(cut):
    figure, _ = explorers.forecasting().figure(cut_percent=cut, revealed=True)
    before, _, curve = (line.get_ydata() for line in figure.axes[0].lines)
    assert before[0] == approx(37.487, abs=0.002)
    assert min(curve) == curve[-1] and max(curve) < before[0]


def test_the_best_plan_is_hidden_until_asked_for():
    assert len(explorers.your_plan().figure()[0].axes[1].lines) == 1
    assert len(explorers.forecasting().figure()[0].axes[0].lines) == 2
    assert explorers.pooling().figure()[0].axes[0].patches[1].get_width() == 0
    bars = explorers.prices().figure(air_cost=60)[0].axes[0].patches
    assert bars[-1].get_width() == 0
