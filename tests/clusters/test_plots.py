"""What the figures draw is what the policies hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

from humops_lite import clusters
from humops_lite.clusters import cases, experiments, explorers, plots


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def one_way(pair):
    """Only the first clinic can send."""
    lanes = [[0, 3], [np.inf, 0]]
    return clusters.optimize(pair.replace(transshipment_cost=lanes), max_total_stock=6)


def numbers(ax):
    return {text.get_position(): text.get_text() for text in ax.texts}


def test_policy_areas_has_the_first_clinic_along_the_bottom(one_way, ax):
    plots.policy_areas(one_way, lowest=-1, ax=ax)
    kinds = ax.images[0].get_array()  # a row per stock of the second clinic, from -1
    assert (kinds[1, 7], kinds[7, 1], kinds[0, 7]) == (1, 0, 1) and kinds.mask[7, 7]
    assert numbers(ax)[6, 0] == "2" and (0, 6) not in numbers(ax)


def test_policy_areas_shows_a_third_sender(ax):
    policy = clusters.optimize(cases.coin_tosses(clinics=3), max_total_stock=6)
    plots.policy_areas(policy, others=[4], ax=ax)
    assert ax.images[0].get_array()[0, 0] == 3 and numbers(ax)[0, 0] == "2"
    with pytest.raises(ValueError, match="others"):
        plots.policy_areas(policy, ax=ax)


def test_wall_chart_gives_real_units_and_the_right_direction(one_way, ax):
    plots.wall_chart(one_way, names=["A", "B"], pack_size=50, ax=ax)
    assert numbers(ax)[6, 0] == "100" and numbers(ax)[0, 6] == "\N{EN DASH}"
    assert ax.get_xticklabels()[6].get_text() == "300" and " A " in ax.get_xlabel()
    mesh, legend = ax.collections[0], ax.get_legend()
    assert mesh.to_rgba(mesh.get_array()[0, 6]) == legend.get_patches()[0].get_fc()
    assert "A sends" in legend.get_texts()[0].get_text()


def test_a_coarse_wall_chart_reads_the_policy_at_its_lines(ax):
    policy = clusters.optimize(clusters.base_case(), max_total_stock=240)
    plots.wall_chart(policy, period=2, ax=ax)
    lines = [int(label.get_text()) for label in ax.get_xticklabels()]
    assert len(lines) == 16
    for (x, y), text in numbers(ax).items():
        sent = policy.shipments([lines[x], lines[y]], 2).sum()
        assert text == (str(sent) if sent else "\N{EN DASH}")


def test_rebalancing(ax):
    plots.rebalancing([9, 1], [6, 4], names=["A", "B"], ax=ax)
    assert [bar.get_width() for bar in ax.patches] == [9, 1, 6, 4]
    assert ax.get_title() == "Move 3 units now"


def test_decomposition_gaps(ax):
    result = experiments.decomposition(3)
    separate, never = plots.decomposition_gaps(result, ax=ax).lines
    assert separate.get_label() == "separate clusters"
    assert separate.get_ydata() == approx(result.decomposition_gap_percent)
    assert (never.get_ydata() >= separate.get_ydata()).all()


def test_gap_map_has_the_first_clinic_along_the_bottom(ax):
    gap = experiments.Gap(
        mean=0, largest=7, percent=0, table=np.array([[0, 0], [7, 0]])
    )
    (image,) = plots.gap_map(gap, title="Gap", ax=ax).images
    assert image.get_array()[0, 1] == 7 and image.origin == "lower"


def test_your_shipment_has_its_star_at_the_optimum():
    figure, note = explorers.your_shipment().figure(revealed=True)
    curve, star, *_ = figure.axes[0].lines
    problem = clusters.base_case(transshipment_cost=2)
    policy = clusters.optimize(problem, max_total_stock=190)
    sent = policy.shipments([180, 10])[0, 1]
    assert star.get_xydata()[0] == approx([sent, policy.cost([180, 10])])
    assert curve.get_ydata().min() == approx(policy.cost([180, 10]))
    assert f"best to send {sent}," in note


def test_your_shipment_hides_the_optimum_until_asked():
    figure, note = explorers.your_shipment().figure()
    (ax,) = figure.axes
    shown = [line.get_label() for line in ax.lines if line.get_visible()]
    assert shown == ["even split", "yours"] and "best" not in note + ax.get_title()
