"""What the figures draw is what the policies hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import lastmile
from humops_lite.lastmile import cases, explorers, plots

DIPPED = lastmile.optimize(cases.three_months(), horizon=3)


@pytest.fixture(autouse=True)
def no_sweep(monkeypatch):
    """The chapter already draws each control at both ends."""
    monkeypatch.delenv("HUMOPS_SWEEP", raising=False)


@pytest.fixture
def ax():
    return Figure().subplots()


def points(line):
    return line.get_xydata().tolist()


def shaded(ax):
    edges = (path.vertices[:, 0] for path in ax.collections[0].get_paths())
    return [(x.min(), x.max()) for x in edges]


def test_stock_path_marks_deliveries_and_closures(ax):
    problem = lastmile.base_case(disruption_probability=1, recovery_probability=1)
    runs = lastmile.simulate(problem, reorder_point=1, order_up_to=3, periods=5)
    plots.stock_path(runs, title="", ax=ax)
    path, trucks, emergencies = map(points, ax.lines)
    assert path[:6] == [[0, 0], [0, 3], [1, 2], [1, 2], [1, 2], [2, 1]]
    assert (trucks, emergencies) == ([[0, 3], [4, 3]], [[3, 1]])
    assert shaded(ax) == [(1, 2), (3, 4)]


def test_orders_has_a_bar_for_each_stock(ax):
    plots.orders(DIPPED, title="", environment=1, most=4, ax=ax)
    assert [bar.get_height() for bar in ax.patches] == [1, 0, 1, 0, 0]


def test_level_costs_stars_both_dips(ax):
    plots.level_costs(DIPPED, title="", most=4, ax=ax)
    assert ax.lines[0].get_ydata() == approx([1155, 1262.28125, 1195, 1780.25])
    assert ax.lines[1].get_xydata() == approx(np.array([[1, 1155], [3, 1195]]))


def test_threshold_map_puts_the_first_row_at_the_bottom(ax):
    plots.threshold_map(
        [[1, 2, 3], [4, 5, 6]], [7, 8, 9], [0.1, 0.5], title="", x="", y="", ax=ax
    )
    assert {t.get_position(): t.get_text() for t in ax.texts}[2, 0] == "3"
    assert ax.images[0].get_array()[0, 2] == 3 and not ax.yaxis_inverted()
    assert [t.get_text() for t in ax.get_yticklabels()] == ["0.10", "0.50"]


def test_by_starting_stock_draws_each_curve(ax):
    plots.by_starting_stock({"a": [5, 3], "b": [4, 1]}, title="", y="", ax=ax)
    assert list(map(points, ax.lines)) == [[[0, 5], [1, 3]], [[0, 4], [1, 1]]]


def test_seasons_draws_both_thresholds_and_the_rains(ax):
    policy = lastmile.optimize(cases.rainy_season())
    plots.seasons(policy, title="", rainy=[0, 9], ax=ax)
    assert (ax.lines[0].get_ydata() == policy.order_up_to).all()
    assert (ax.lines[1].get_ydata() == policy.reorder_point).all()
    assert shaded(ax) == [(-0.5, 0.5), (8.5, 9.5)]


def test_cycle_buys_by_motorbike_only_once_the_store_is_empty(ax):
    plots.cycle(reorder_point=3, order_up_to=6, wait=4, title="", ax=ax)
    assert points(ax.lines[0]) == [[0, 6], [6, 0], [8, 0], [8, 6]]
    assert points(ax.lines[2]) == [[6, 0], [7, 0]]


def test_plots_name_a_bad_argument(ax):
    with pytest.raises(ValueError, match="environment"):
        plots.orders(DIPPED, title="", environment=2, ax=ax)
    with pytest.raises(ValueError, match="policy"):
        plots.seasons(lastmile.base_case(), title="", ax=ax)
    with pytest.raises(ValueError, match="levels"):
        plots.threshold_map([[1, 2]], [1], [1, 2], title="", x="", y="", ax=ax)


def test_your_rule_meets_the_same_closures_as_the_best():
    explorer = explorers.your_rule()
    figure, note = explorer.figure()
    assert len(figure.axes) == 1 and "best" not in note
    figure, note = explorer.figure(revealed=True)
    yours, best = figure.axes
    assert shaded(yours) == shaded(best)
    assert (yours.lines[0].get_ydata().max(), best.lines[0].get_ydata().max()) == (8, 4)
    assert "best USD 11,280" in note and "pay 0.0%" not in note
    assert (
        "pay 0.0%" in explorer.figure(reorder_point=1, order_up_to=4, revealed=True)[1]
    )
    figure, note = explorer.figure(order_up_to=2)
    assert not figure.axes and "at least 3" in note


def test_policy_map_has_closing_across_and_reopening_up():
    figure, _ = explorers.policy_map().figure()
    drawn = tuple(ax.images[0].get_array()[0, -1] for ax in figure.axes)
    worst = lastmile.base_case(disruption_probability=0.95, recovery_probability=0.05)
    assert drawn == cases.thresholds(lastmile.optimize(worst)) != (1, 4, 1)


def test_second_dip_names_the_levels_ordered_up_to():
    explorer = explorers.second_dip()
    assert explorer.figure()[1].endswith("to 1 or 3.")
    assert explorer.figure(horizon=1)[1].endswith("to 1.")
