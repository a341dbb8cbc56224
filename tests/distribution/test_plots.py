"""What the figures draw is what the plans hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import distribution
from humops_lite.distribution import experiments, explorers, plots


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def plan(pair):
    """In scenario 1, A gets 10 from the hospital and 20 from B, and is 10 short."""
    return distribution.evaluate(pair, clinic_stock=[50, 30], district_stock=10)


def test_network_map_joins_clinics_to_their_hospital(pair, ax):
    plots.network_map(pair.network, ax=ax)
    roads = [line.tolist() for line in ax.collections[0].get_segments()]
    assert roads == [[[0, 0], [-10, 5]], [[0, 0], [10, 5]]]


def test_stock_map_has_areas_in_proportion_to_stock(plan, ax):
    _, hospital, clinics = plots.stock_map(plan, ax=ax).collections
    areas = np.append(hospital.get_sizes(), np.pi / 4 * clinics.get_sizes())
    assert areas / areas[0] == approx([1, 5, 3])
    assert clinics.get_offsets().tolist() == [[-10, 5], [10, 5]]
    assert ax.get_title().startswith("11%")


@pytest.mark.parametrize(
    ("scenario", "percents"),
    [("Scenario 1", [100 / 9, 0]), (1, [0, 100 / 7]), (None, [500 / 60, 500 / 40])],
)
def test_shortage_map_colours_the_share_unmet(plan, ax, scenario, percents):
    plots.shortage_map(plan, scenario=scenario, ax=ax)
    assert ax.collections[0].get_array().tolist() == approx(percents)


def test_flow_map_points_from_sender_to_receiver(plan, ax):
    arrows = plots.flow_map(plan, scenario=0, ax=ax).collections[:2]
    drawn = [[a.X[0], a.Y[0], a.U[0], a.V[0]] for a in arrows]
    assert drawn == [[0, 0, -10, 5], [10, 5, -20, 0]]
    assert arrows[1].get_linewidth()[0] == approx(2 * arrows[0].get_linewidth()[0])


def test_cluster_figures(plan, ax):
    flows, network = plan.transshipments, plan.problem.network
    joined, apart = (
        distribution.find_clusters(transshipments=flows, threshold=t) for t in (1, 99)
    )
    links, alone, linked = plots.cluster_map(network, joined, ax=ax).collections
    assert [len(alone.get_offsets()), len(linked.get_offsets())] == [0, 2]
    assert sorted(links.get_segments()[0].tolist()) == [[-10, 5], [10, 5]]
    assert plots.cluster_map(network, apart, ax=ax).get_title().startswith("No clinics")
    assert [bar.get_height() for bar in plots.cluster_sizes(apart, ax=ax).patches] == [
        2
    ]


def test_a_map_needs_positions(pair, ax):
    with pytest.raises(ValueError, match="positions"):
        plots.network_map(pair.network.replace(clinics=None), ax=ax)


def test_costs_stacks_shortage_on_transport(plan, ax):
    plots.costs({"plan": plan}, title="", ax=ax)
    bars = np.array([(bar.get_x(), bar.get_width()) for bar in ax.patches])
    assert bars == approx(np.array([(0, 290), (290, 200)]))


def test_scenarios_stacks_late_on_early_demand(north, ax):
    late = plots.scenarios(north, ax=ax).patches[10:]
    assert [bar.get_y() for bar in late] == approx(north.demand[:, 0].sum(axis=1))
    assert [bar.get_height() for bar in late] == approx(north.demand[:, 1].sum(axis=1))
    assert ax.lines[0].get_ydata()[0] == north.supply


def test_shortage_profile_starts_from_the_worst_off(pair, ax):
    plan = distribution.optimize(pair.replace(supply=0))
    plots.shortage_profile({"plan": plan}, title="", ax=ax)
    assert ax.lines[0].get_ydata() == approx([60, 40])


def test_equity_price_draws_cost_against_inequity(north, ax):
    curve = distribution.price_of_equity(north, weights=[0, 3])
    points = plots.equity_price(curve, ax=ax).lines[0].get_xydata()
    assert points == approx(np.column_stack([curve.inequity, curve.price]))


def test_sensitivity_draws_means_draws_and_the_floor(ax):
    run = experiments.Experiment(
        label="x",
        values=(1, 2),
        models=("delayed",),
        transport_cost=np.zeros((1, 2, 2)),
        expected_shortage=1e6 * np.array([[[2, 4], [5, 7]]]),
        floor=np.array([1e6, 1e6]),
    )
    plots.sensitivity(run, "expected_shortage", title="", ax=ax)
    drawn = [line.get_ydata().tolist() for line in ax.lines]
    assert drawn == [[3, 6], [2, 5], [4, 7], [1, 1]]


def test_your_plan_never_beats_the_star_and_waiting_is_free_at_equal_cost(monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP", raising=False)
    figure, _ = explorers.your_plan().figure(
        premium=1.0, held_percent=30, revealed=True
    )
    curve, yours, best = (line.get_ydata() for line in figure.axes[0].lines)
    assert yours[0] == curve[3]
    assert best[0] < min(curve)
    assert (np.diff(curve) < 0).all()


def test_the_scenario_tree_forks_where_early_demand_is_shared(random_problem, pair, ax):
    plots.scenario_tree(random_problem(0), ax=ax)
    edges = [line.get_ydata().tolist() for line in ax.lines]
    assert edges == [[1.5, 0.5], [0.5, 0], [0.5, 1], [1.5, 2.5], [2.5, 2], [2.5, 3]]
    with pytest.raises(ValueError, match="tree"):
        plots.scenario_tree(pair, ax=ax)


def test_explorers_hide_the_answer_until_asked(monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP", raising=False)
    figure, words = explorers.your_plan().figure()
    assert [line.get_visible() for line in figure.axes[0].lines] == [False, True]
    assert "best" not in words + figure.axes[0].get_title()
    explorer = explorers.routing()
    for revealed in False, True:
        figure, _ = explorer.figure(rule=(16, False), revealed=revealed)
        assert any("routing" in ax.get_title() for ax in figure.axes) == revealed
