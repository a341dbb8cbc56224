"""The debrief in words, tables and figures, as HTML."""

import numbers
from collections.abc import Iterable

from humops_lite.core.display import html_table
from humops_lite.game import codes, plots
from humops_lite.game.benchmarks import OPTIMUM, OTHER_SEASONS, TARGET, WATCHFUL
from humops_lite.game.comparison import HABIT, YOU, Debrief, debrief
from humops_lite.game.rules import Game
from humops_lite.teaching.live import blank, picture

_MEASURES = ("unmet (% of demand)", "expired (% of demand)", "cost (USD)")


def report(game: Game) -> str:
    """Write the debrief of a finished game."""
    review = debrief(game)
    scores = [
        [name, *_figures(score), str(review.rules.get(name, ""))]
        for name, score in review.scores.items()
        if name != HABIT
    ]
    met = "met" if _on_target(review, YOU) else "missed"
    plots.season(season := blank(3.4), game, review)
    return (
        f"<p><b>The season is over. You {met} the target.</b> Four policies faced the "
        f"very same demand and outages, under your rules. {_hard_season(review)}</p>"
        + _code(game, review)
        + html_table(scores, ("", *_MEASURES, "rule"))
        + picture(season, alt="Stock over the season, yours and four policies'.")[1]
        + _luck(review)
    )


def _on_target(review: Debrief, name: str) -> bool:
    return bool(round(review.scores[name][0], 1) <= TARGET)


def _hard_season(review: Debrief) -> str:
    missed = [name for name in (OPTIMUM, WATCHFUL) if not _on_target(review, name)]
    if not missed:
        return ""
    lost = " and ".join(f"{n} lost {review.scores[n][0]:.1f}%" for n in missed)
    share = (review.other_seasons[missed[0]][:, 0] > TARGET).mean()
    return (
        f"<b>Even the best can miss the target:</b> this season {lost}. The target is "
        f"met on average, and {missed[0]} misses it in {share:.0%} of seasons."
    )


def _code(game: Game, review: Debrief) -> str:
    if not isinstance(game._seed, numbers.Integral):  # no room can share this season
        return ""
    shortage, _, cost = game.score
    result = codes.Result(shortage, cost, review.rules[HABIT], review.habit_fits)
    code = codes.write(result, seed=int(game._seed), weeks=game.weeks)
    return (
        "<p>In a workshop, give the facilitator this code: "
        f'<code style="font-size:1.4em">{code}</code> '
        f"(seed {game._seed}, {game.weeks} weeks)</p>"
    )


def _luck(review: Debrief) -> str:
    if not review.habit_fits:
        return (
            "<p><b>How much was luck? We cannot tell.</b> No usual habit fits your "
            "orders: neither filling up to one level nor ordering one quantity, on a "
            "calendar or when stock is low. Play again with a plan, and it will be "
            f"tried on {OTHER_SEASONS:,} other seasons.</p>"
        )
    parts = {
        "your habit less the optimum, on average": review.usual_gap,
        "the luck of this season": review.luck,
        "your departures from the habit": review.departures,
        "<b>you less the optimum</b>": review.scores[YOU] - review.scores[OPTIMUM],
    }
    gaps = [[name, *_figures(part, sign="+")] for name, part in parts.items()]
    shortage, _, cost = review.other_seasons[HABIT].mean(axis=0)
    plots.luck(luck := blank(3.2), review)
    return (
        "<p><b>How much was luck?</b> The simple habit nearest to your orders is: "
        f"{review.rules[HABIT]}. Over {OTHER_SEASONS:,} other seasons it loses "
        f"{shortage:.1f}% on average, for USD {cost:,.0f}. In the table, less is "
        "better.</p>"
        + html_table(gaps, ("", *_MEASURES))
        + picture(luck, alt="The spread of shortage and cost over many seasons.")[1]
    )


def _figures(score: Iterable[float], *, sign: str = "") -> list[str]:
    return [
        f"{number:{sign}z,.{places}f}"
        for number, places in zip(score, (1, 1, 0), strict=True)
    ]
