"""The nurse's game, played through its controls."""

import numpy as np
import pytest
from pytest import approx

from humops_lite import clusters
from humops_lite.clusters import cases, explorers
from humops_lite.clusters.explorers.season import _Season

PROBLEM = cases.illustration().replace(transshipment_cost=3)


def controls(game):
    prompt, slider, buttons, record = game._box.children
    return prompt, slider, *buttons.children, record


def test_a_season_is_played_to_its_end_and_started_again():
    game = explorers.play_a_season()
    prompt, slider, ship, again, record = controls(game)
    assert (slider.min, slider.max) == (-2, 16)
    demands = game._season.demands
    stock, cost = np.array([16, 2]), 0
    for month, demand in enumerate(demands, start=1):
        assert f"Month {month} of 6" in prompt.value and "best" not in record.value
        assert (slider.min, slider.value, slider.max) == (-stock[1], 0, stock[0])
        slider.value = sent = {1: 5, 2: -1}.get(month, 0)
        ship.click()
        stock += [-sent, sent]
        cost += 3 * abs(sent) + 10 * np.maximum(demand - stock, 0).sum()
        stock = np.maximum(stock - demand, 0)
    assert ship.disabled and "<img" in record.value and "best" in record.value
    ship.click()
    assert sum(month.cost for month in game._season.yours) == cost

    again.click()
    assert "Month 1 of 6" in prompt.value and not ship.disabled and not record.value
    assert game._season.demands != demands
    assert explorers.play_a_season()._season.demands == demands


def test_regret_and_the_policys_cost_average_to_the_fast_solvers_values():
    rng, regrets, costs = np.random.default_rng(0), [], []
    for _ in range(1000):
        season = _Season(rng)
        while not season.over:
            season.play(0)
        regrets.append(sum(month.regret for month in season.yours))
        costs.append(sum(month.cost for month in season.optimal))
        assert all(month.regret == 0 for month in season.optimal)
    never, best = (
        clusters.evaluate(PROBLEM, policy=name, max_total_stock=18).cost([16, 2])
        for name in ("none", "optimal")
    )
    for sample, mean in (regrets, never - best), (costs, best):
        assert np.mean(sample) == approx(mean, abs=4 * np.std(sample) / 1000**0.5)


def test_the_book_gets_a_finished_season_as_a_still():
    shown = explorers.play_a_season()._repr_mimebundle_()
    assert shown["image/png"] and "A still picture" in shown["text/html"]
    assert "best from your stocks" in shown["text/html"]


def test_a_bad_seed_is_refused():
    with pytest.raises(ValueError, match="seed"):
        explorers.play_a_season(seed="rain")
