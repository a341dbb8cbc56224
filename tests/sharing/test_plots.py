"""The figures draw the numbers that they are given, and say what they show."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite.sharing import base_case, cases, evaluate, explorers, plots


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def results():
    problem = cases.in_packs(daily_demand=(1, 2))
    return {str(s): evaluate(problem, order_up_to=s) for s in (10, 40)}


def title(ax):
    return ax.get_title().replace("\n", " ")


def test_chain_shows_each_state_and_only_real_moves(literal, ax):
    problem, levels = base_case(daily_demand=(0.1, 0.3)), (3, 2)
    p = literal.sparse_solve(problem, levels)
    plots.chain(p, ax=ax)
    assert {t.get_position(): t.get_text() for t in ax.texts} == {
        state: f"{chance:.1%}" for state, chance in np.ndenumerate(p)
    }
    assert f"{p[0, 0]:.1%}" in title(ax)
    moves = {(a, b) for a, b, _ in literal.transitions(problem, levels)}
    drawn = {tuple(arrow._posA_posB) for arrow in ax.patches}
    assert {(a, b) for a, b in moves if b < a} < drawn < moves


def test_costs_are_stacked(results, ax):
    plots.costs(results, title="t", ax=ax)
    names = ["holding_cost", "transshipment_cost", "shortage_cost"]
    for bars, name in zip(ax.containers, names, strict=True):
        assert list(bars.datavalues) == approx(
            [getattr(r, name) for r in results.values()]
        )
    ends = [bar.get_x() + bar.get_width() for bar in ax.containers[-1]]
    assert ends == approx([r.total_cost for r in results.values()])


def test_shortages_are_those_of_the_pharmacy_named(results, ax):
    plots.shortages(results, title="t", pharmacy=2, ax=ax)
    yearly = [365 * r.shortages_per_day[1] for r in results.values()]
    assert list(ax.containers[0].datavalues) == approx(yearly)


def test_grid_has_a_row_for_each_time_up(ax):
    table = [[1, 2, 3], [4, 5, 6]]
    plots.grid(table, up_days=[7, 8], down_days=[1, 2, 3], title="t", ax=ax)
    assert {t.get_position(): t.get_text() for t in ax.texts}[2, 0] == "3.00"
    assert [label.get_text() for label in ax.get_yticklabels()] == ["7", "8"]


def test_wrong_shapes_are_refused(results, ax):
    with pytest.raises(ValueError, match="probabilities"):
        plots.chain(np.zeros((9, 9)), ax=ax)
    with pytest.raises(ValueError, match="results"):
        plots.costs({}, title="t", ax=ax)
    with pytest.raises(ValueError, match="pharmacy"):
        plots.shortages(results, title="t", pharmacy=0, ax=ax)
    with pytest.raises(ValueError, match="table"):
        plots.grid([[1, 2]], up_days=[1, 2], down_days=[1], title="t", ax=ax)


def test_explorers_state_the_findings(monkeypatch):
    def bare(draw, **_):  # the drawing alone; the chapter runs the widgets
        return lambda **values: (figure := Figure(), draw(figure, **values))

    monkeypatch.setattr(explorers, "explore", bare)
    levels = {"first": 59, "second": 59, "loan": 12.5}
    figure, note = explorers.your_levels()(**levels, shown=True)
    assert "0.0% more" in title(figure.axes[0]) and "59 and 59" in note
    figure, note = explorers.your_levels()(**levels, shown=False)
    assert "best" not in " ".join([note, *map(title, figure.axes)])
    for shown in (False, True):
        figure, _ = explorers.loan_cost()(loan=5, up_days=90, down_days=90, shown=shown)
        assert ("42.50" in title(figure.axes[0])) == shown
    figure, _ = explorers.partner()(up_days=10, down_days=100, method="exact")
    assert "raises your losses by 34%" in title(figure.axes[0])
    assert "raises your cost by 20%" in title(figure.axes[1])


def test_one_pharmacys_costs_add_up_to_its_own(results, ax):
    plots.costs(results, title="t", pharmacy=2, ax=ax)
    ends = [bar.get_x() + bar.get_width() for bar in ax.containers[-1]]
    assert ends == approx([r.own_cost[1] for r in results.values()])


def test_pairs_are_grouped_by_pharmacy(ax):
    plots.by_pharmacy({"a": (1, 2), "b": (3, 4)}, title="t", y="y", ax=ax)
    in_order = sorted(ax.patches, key=lambda bar: bar.get_x())
    assert [bar.get_height() for bar in in_order] == [1, 3, 2, 4]
    with pytest.raises(ValueError, match="pairs"):
        plots.by_pharmacy({"a": (1, 2, 3)}, title="t", y="y", ax=ax)
