import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import adaptive
from humops_lite.adaptive import base_case, plots


@pytest.fixture
def ax():
    return Figure().subplots()


def test_history_shows_weekly_means_ending_on_the_last_day(ax):
    plots.history([9, *[2] * 7, *[4] * 7], {"plan": np.arange(15)}, ax=ax)
    weekly, plan = ax.lines
    assert sorted(weekly.get_xydata().tolist()) == [[1, 9], [5, 2], [12, 4]]
    assert plan.get_xydata()[-1].tolist() == [15, 14]


def test_each_curve_crosses_its_own_threshold_at_the_edge_of_the_band(ax):
    problem = base_case(shortage_threshold=0.03, waste_threshold=0.08)
    plots.band(problem, current_daily_demand=100, ax=ax)
    (span,) = ax.patches
    edges = span.get_x(), span.get_x() + span.get_width()
    for curve, limit, edge, points in zip(
        ax.lines[0:4:2], ax.lines[1:4:2], edges, (8, 3), strict=True
    ):
        q, change = curve.get_data()
        assert limit.get_ydata()[0] == approx(points)
        assert q[np.argmax(change > points)] == approx(edge, abs=1.5)


def test_band_says_when_nothing_fires(ax):
    deaf = base_case(shortage_threshold=1, waste_threshold=1)
    plots.band(deaf, current_daily_demand=100, ax=ax)
    assert "any demand" in ax.get_title()


def test_bars_are_shortage_and_then_waste(ax):
    runs = adaptive.compare(base_case(), demand=[90] * 90 + [9] * 150, replications=9)
    plots.outcomes(runs, ax=ax)
    assert [bar.get_height() / 100 for bar in ax.patches] == approx(
        [run.shortage_fraction for run in runs.values()]
        + [run.waste_fraction for run in runs.values()]
    )


def test_both_halves_of_the_printed_table_are_drawn():
    shortage, waste = plots.hospital_ratios(0.075)
    for ax, printed in [(shortage, [1.44, 1.13]), (waste, [0.31, 0.87])]:
        lines = {line.get_label(): line.get_ydata() for line in ax.get_lines()}
        assert list(lines["rocuronium"][2:]) == printed
    with pytest.raises(ValueError, match="waste_threshold"):
        plots.hospital_ratios(0.06)
