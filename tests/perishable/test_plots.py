"""The figures draw the model's numbers, and say what they show."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite.perishable import base_case, explorers, optimize, plots, trace


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax):
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    return {name: xy[~np.isnan(xy[:, 1])] for name, xy in lines.items()}


def titles(figure):
    return " | ".join(ax.get_title().replace("\n", " ") for ax in figure.axes)


def test_cost_curve_bottoms_out_at_the_best_policy(literal, ax):
    p = base_case()
    lines = drawn(plots.cost_curve(p, {"best": optimize(p), "mine": (5, 900)}, ax=ax))
    curve = lines["just on target"]
    assert curve[curve[:, 1].argmin()] == approx(lines["best"][0])
    assert lines["mine"][0] == approx([5, literal.score(p, 5, 900)[0]])
    assert curve[:, 0].max() < lines["would expire"][:, 0].min()
    assert "best 73.83" in ax.get_title()


def test_level_needed_is_dotted_above_the_cap(literal, ax):
    p = base_case(shelf_life_days=60)
    lines = drawn(plots.level_needed(p, {"mine": (5, 900)}, ax=ax))
    assert set(lines["shelf life's cap"][:, 1]) == {2700}
    assert lines["just on target"][:, 1].max() <= 2700 < lines["would expire"][0, 1]
    for review, level in lines["just on target"][::8]:
        assert level == approx(literal.least_level(p, review))


@pytest.mark.parametrize(
    "changes",
    [
        {"max_shortage_fraction": 0},
        {"shelf_life_days": None},
        {"holding_cost": 0, "order_cost": 0},
        {"disruption_probability": 0.9, "recovery_probability": 0.8},
    ],
)
def test_odd_problems_are_drawn_with_their_policy_in_view(changes):
    p = base_case(**changes)
    marks = {"best": optimize(p, method="whole_days")}
    for plot in (plots.cost_curve, plots.level_needed):
        ax = plot(p, marks, ax=Figure().subplots())
        x, y = drawn(ax)["best"][0]
        assert x < ax.get_xlim()[1] and y < ax.get_ylim()[1] < np.inf


def test_stock_marks_the_days_of_outage_loss_and_waste(ax):
    days = trace(
        base_case(daily_demand=10, shelf_life_days=2),
        review_period=1,
        order_up_to=30,
        supply_available=[1, 0, 0, 1, 1],
        horizon_days=5,
    )
    lines = drawn(plots.stock(days, ax=ax))
    assert list(lines["stock at night"][:, 1]) == [20, 10, 0, 0, 20]
    assert list(lines["demand lost"][:, 0]) == [4]
    assert list(lines["units expire"][:, 0]) == [2]
    (outage,) = ax.collections[0].get_paths()
    assert set(outage.vertices[:, 0]) == {1.5, 3.5}
    assert ax.get_title() == "20.0% of demand is lost, and 10 units expire"


def test_explorers_say_which_side_of_the_target_you_are_on(monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP")  # the chapter draws the extremes
    yours = explorers.your_policy()
    assert "best" not in titles(yours.figure()[0]) + yours.figure()[1]
    low, high = (titles(yours.figure(level=s, revealed=True)[0]) for s in (1500, 3000))
    assert "miss the target" in low and "less than the best" in low
    assert "meet the target" in high and "more than the best" in high
    supplier = explorers.supplier()
    for life, words in ((30, "out of reach"), (60, "binds"), (90, "no difference")):
        assert words in supplier.figure(life=life, revealed=True)[1]
