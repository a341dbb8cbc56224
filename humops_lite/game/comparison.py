"""Set a finished game beside the benchmarks, and part skill from luck."""

from collections.abc import Mapping

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.game import benchmarks
from humops_lite.game.benchmarks import OPTIMUM
from humops_lite.game.habits import MOST_MISFIT, Habit, nearest_habit, replay
from humops_lite.game.rules import Game

YOU, HABIT = "you", "your habit"


class Debrief(Record):
    """How a player did. Every score is (shortage, waste, cost) for a whole season.

    Shortage and waste are percentages of the season's demand, and cost is in USD.

    Attributes
    ----------
    rules
        What the player's habit and each benchmark does.
    scores
        On the season that was played: the player's own, and that of each rule.
    other_seasons
        Each rule's scores on 1,000 other seasons, a row for each.
    usual_gap, luck, departures
        These add up to the player's score less the optimum's. The first is the gap
        between the habit and the optimum, on average over the other seasons. The second
        is how much wider this season made it. The third is the player's score less the
        habit's.
    habit_fits
        Whether the habit predicts the player's orders, with errors that add up to at
        most 40% of the vials ordered. If not, its scores say little about the player.
    """

    rules: Mapping[str, Habit] = about("what each rule does", shown=False)
    scores: Mapping[str, Floats] = about("on the season played", shown=False)
    other_seasons: Mapping[str, Floats] = about("on fresh seasons", shown=False)
    usual_gap: Floats = about("your habit less the optimum, on average")
    luck: Floats = about("what this season added to that")
    departures: Floats = about("you less your habit")
    habit_fits: bool = about("whether the habit describes you", default=True)


def debrief(game: Game) -> Debrief:
    """Score the player, their habit and four benchmarks.

    Examples
    --------
    >>> game = Game(weeks=4)
    >>> weeks = [game.order(300 - game.stock) for _ in range(4)]
    >>> print(debrief(game).rules["your habit"])
    every 7 days if below 300, fill to 300
    """
    if not checks.instance("game", game, Game).finished:
        left = game.weeks - len(game.history)
        raise ValueError(f"The game is not over: {left} of its weeks are left to play.")
    habit, misfit = nearest_habit(game.history)
    rules = {HABIT: habit, **benchmarks.policies()}
    here = {YOU: game.score}
    here |= {name: replay(rule, game._season)[0][0] for name, rule in rules.items()}
    usual = {n: benchmarks.on_other_seasons(r, game._days) for n, r in rules.items()}
    usual_gap = (usual[HABIT] - usual[OPTIMUM]).mean(axis=0)
    return Debrief(
        rules=rules,
        scores=here,
        other_seasons=usual,
        usual_gap=usual_gap,
        luck=here[HABIT] - here[OPTIMUM] - usual_gap,
        departures=here[YOU] - here[HABIT],
        habit_fits=misfit <= MOST_MISFIT,
    )
