"""The game against a literal shelf of vials, and its debrief against replays."""

import numpy as np
import pytest

from humops_lite import game
from humops_lite.game import benchmarks, plots
from humops_lite.game.habits import FixedOrder, Rule, replay
from humops_lite.game.report import report
from humops_lite.game.rules import Seasons
from humops_lite.teaching.live import blank


def played(choose, **options):
    season = game.Game(**options)
    while not season.finished:
        season.order(choose(season))
    return season


def habit(point, level):
    return lambda season: level - season.stock if season.stock < point else 0


@pytest.mark.parametrize("seed", range(4))
def test_weeks_follow_a_literal_shelf_of_vials(seed):
    season, rng = game.Game(seed=seed), np.random.default_rng(seed)
    (demand,), (up,) = season._season
    shelf = []  # the last day of each vial, oldest first
    for today in range(0, 7 * 26, 7):
        vials = int(rng.choice([0, 0, 30, 500]))
        before, delivered = len(shelf), vials * up[today]
        shelf += [today + 42] * delivered
        short = waste = nights = 0
        for day in range(today + 1, today + 8):
            short += max(demand[day] - len(shelf), 0)
            shelf = shelf[int(demand[day]) :]
            waste += shelf.count(day)
            shelf = [last for last in shelf if last > day]
            nights += len(shelf)
        wanted, cost = (
            demand[today + 1 : today + 8].sum(),
            nights / 10 + 100 * (vials > 0),
        )
        week = (before, vials, delivered, wanted, short, waste, len(shelf), cost)
        assert season.order(vials) == pytest.approx(week)
        due = [shelf.count(today + 7 + 7 * weeks) for weeks in range(1, 7)]
        assert season.stock_by_weeks_left == due
    assert season.score[1] > 0


def test_one_seed_gives_one_season_whatever_is_ordered():
    def demands(season):
        return [week.demand for week in season.history]

    idle = played(lambda _: 0, seed=3)
    assert demands(idle) == demands(played(habit(200, 300), seed=3))
    assert demands(idle) != demands(played(lambda _: 0, seed=4))
    assert idle.score.tolist() == pytest.approx([100, 0, 0])
    assert game.debrief(idle).scores["your habit"] == pytest.approx(idle.score)


@pytest.mark.parametrize(
    ("choose", "rule"),
    [
        (habit(250, 350), Rule(7, 350, 250)),
        (habit(100, 600), Rule(7, 600, 100)),
        (habit(300, 300), Rule(7, 300, 300)),
        (lambda g: 0 if len(g.history) % 3 else 400 - g.stock, Rule(21, 400)),
        (lambda g: 70, FixedOrder(7, 70)),
        (lambda g: 0 if len(g.history) % 2 else 160, FixedOrder(14, 160)),
        (lambda g: 200 * (g.stock < 180), FixedOrder(7, 200, 180)),
        (lambda g: 75 if g.history else 300, FixedOrder(7, 75, None, 300)),
    ],
)
def test_a_habit_is_recognised_and_scores_as_a_player_who_follows_it(choose, rule):
    games = [played(choose, seed=seed) for seed in (6, 1, 2)]
    seasons = Seasons(*np.concatenate([g._season for g in games], axis=1))
    assert replay(rule, seasons)[0] == pytest.approx(np.array([g.score for g in games]))
    review = game.debrief(games[0])
    fitted = review.rules["your habit"]
    assert (type(fitted), fitted[:2]) == (type(rule), rule[:2]) and review.habit_fits
    assert review.departures == pytest.approx([0, 0, 0], abs=1e-9)


def test_the_debrief_says_when_no_habit_fits():
    rng = np.random.default_rng(0)
    text = report(played(lambda _: int(rng.choice([0, 0, 40, 100, 300])), seed=6))
    assert "No usual habit fits" in text and "your habit" not in text


def test_the_debrief_says_when_the_best_miss_the_target():
    hard, calm = (report(played(habit(250, 350), seed=seed)) for seed in (6, 0))
    assert "Even the best" in hard and "Even the best" not in calm


def test_benchmarks_order_on_the_players_days():
    assert {rule.review_days % 7 for rule in benchmarks.policies().values()} == {0}


def test_luck_is_the_season_and_the_usual_gap_is_not():
    calm, stormy = (
        game.debrief(played(lambda g: 150 - g.stock, seed=seed)) for seed in (0, 5)
    )
    assert calm.usual_gap == pytest.approx(stormy.usual_gap)
    assert calm.luck[0] < 0 < stormy.luck[0]
    erratic = game.debrief(played(lambda g: 37 * len(g.history) % 200, seed=5))
    gap = erratic.scores["you"] - erratic.scores["the optimum"]
    assert erratic.usual_gap + erratic.luck + erratic.departures == pytest.approx(gap)


def test_what_the_chapter_says_of_the_policies():
    review = game.debrief(played(habit(250, 350), seed=6))
    usual = {name: s.mean(axis=0) for name, s in review.other_seasons.items()}
    assert usual["the optimum"][0] < 5 < usual["the EOQ rule"][0]
    assert usual["the optimum"][2] < usual["the paper's policy"][2]
    shortage, _, cost = usual["watching the shelf"]
    assert shortage < 5 and cost < usual["your habit"][2] < usual["the optimum"][2]
    assert usual["the EOQ rule"][2] < cost / 2


def test_the_board_shows_nothing_of_the_future():
    season, figure = game.Game(seed=5), blank(3)
    week = season.order(200)
    plots.shelf(figure, season)
    weeks, stock = figure.axes[0].lines[0].get_data()
    assert (weeks[-1], stock[-1]) == (1, week.stock_after)


@pytest.mark.parametrize("vials", [-1, 2.5, np.nan, 1e12, None, "ten", []])
def test_a_bad_order_is_refused_and_costs_no_week(vials):
    season = game.Game()
    with pytest.raises(ValueError, match="vials"):
        season.order(vials)
    assert not season.history


def test_the_end_comes_once():
    with pytest.raises(ValueError, match="26 of its weeks"):
        game.debrief(game.Game())
    with pytest.raises(ValueError, match="over"):
        played(lambda _: 0, weeks=2).order(1)
