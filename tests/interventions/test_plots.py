"""What the figures draw is what the packages hold."""

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from pytest import approx

from humops_lite.interventions import evaluate, explorers, optimize, plots
from humops_lite.teaching import style


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture(autouse=True)
def no_sweep(monkeypatch):
    monkeypatch.delenv("HUMOPS_SWEEP", raising=False)  # the chapter does that


def bars(ax):
    names = [text.get_text() for text in ax.get_yticklabels()]
    return dict(zip(names, (bar.get_width() for bar in ax.patches), strict=True))


def test_coverage_shows_what_is_on_offer_or_in_use(ax, base):
    problem = base.replace(allowed=["iron", "cord_care"])
    package = evaluate(problem, coverage_increase={"iron": 0.03, "drying": 0.2})
    plots.coverage(problem, package, names=base.setting.interventions, ax=ax)
    assert bars(ax) == approx({"iron": 3, "cord_care": 0, "drying": 20})
    assert list(ax.lines[0].get_xdata()) == approx([9.88, 9.88, 0])
    with pytest.raises(ValueError, match="names"):
        plots.coverage(problem, package, names=["one"], ax=ax)


def test_resources_marks_the_limits_that_are_broken(ax, base):
    problem = base.replace(curriculum_minutes=30, worker_hours=np.inf, budget=0)
    plots.resources(evaluate(problem, coverage_increase={"iron": 0.05}), ax=ax)
    supervision = 100 * 0.05 * 278_400 / 2_827_500
    expected = {"Supervision": supervision, "Budget": 300, "Teaching time": 200}
    assert bars(ax) == approx(expected)
    red = [to_hex(bar.get_facecolor()) == style.RED.lower() for bar in ax.patches]
    assert red == [False, True, True] and "2" in ax.get_title()


def test_resources_with_no_limits(ax, base):
    plots.resources(optimize(base.replace(**dict.fromkeys(base.limits, np.inf))), ax=ax)
    assert bars(ax) == {}


def test_lives_and_curves(ax):
    assert bars(plots.lives({"a": 3, "b": 5}, title="t", ax=ax)) == {"a": 3, "b": 5}
    plots.lives_curves([1, 2], {"c": [7, 9]}, title="t", x="x", ax=ax)
    assert ax.lines[0].get_xydata().tolist() == [[1, 7], [2, 9]]


def test_your_package_can_match_the_best(relaxed):
    explorer, best = explorers.your_package(), optimize(relaxed)
    figure, _ = explorer.figure(ticked=best.selected)
    assert "cannot" in figure.axes[0].get_title()
    assert bars(figure.axes[1])["Budget"] > 100
    assert "just over" in [text.get_text() for text in figure.axes[1].texts]
    figure, note = explorer.figure(ticked=best.selected, trim=True, revealed=True)
    assert "matched" in figure.axes[0].get_title() and "12 of the 12" in note
    figure, note = explorer.figure(ticked=("drying",), policy="current")
    assert list(bars(figure.axes[0])) == ["Yours"] and "best" not in note
    figure, note = explorer.figure(ticked=("drying",), policy="current", revealed=True)
    assert bars(figure.axes[0]) == approx({"Yours": 156.9, "Best": 612.1}, abs=0.1)
    assert "forbids: drying" in note


def test_resources_explorer_solves_the_case_set(base):
    figure, _ = explorers.resources().figure(
        workers=3000, budget=250, teaching_hours=7, policy="current"
    )
    best = optimize(base.replace(workers=3000, budget=250_000, curriculum_minutes=420))
    assert f"{best.lives_saved:,.0f}" in figure.axes[0].get_title()
    total = 100 * sum(best.coverage_increase.values())
    assert sum(bars(figure.axes[0]).values()) == approx(total)
