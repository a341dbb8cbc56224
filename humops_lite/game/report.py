"""The debrief in words, tables and figures, as HTML."""

from collections.abc import Iterable

from humops_lite.core.display import html_table
from humops_lite.game import plots
from humops_lite.game.comparison import HABIT, OPTIMUM, OTHER_SEASONS, YOU, debrief
from humops_lite.game.rules import DRUG, Game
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
    parts = {
        "your habit less the optimum, on average": review.usual_gap,
        "the luck of this season": review.luck,
        "your departures from the habit": review.departures,
        "<b>you less the optimum</b>": review.scores[YOU] - review.scores[OPTIMUM],
    }
    gaps = [[name, *_figures(part, sign="+")] for name, part in parts.items()]
    target = 100 * DRUG.max_shortage_fraction
    met = "met" if review.scores[YOU][0] <= target else "missed"
    season, luck = blank(3.2), blank(3.0)
    plots.season(season, game, review)
    plots.luck(luck, review)
    return (
        f"<p><b>The season is over. You {met} the target.</b> Three policies faced the "
        "very same demand and outages.</p>"
        + html_table(scores, ("", *_MEASURES, "rule"))
        + picture(season, alt="Stock over the season, yours and three policies'.")[1]
        + "<p><b>How much was luck?</b> The simple habit nearest to your orders is: "
        f"{review.rules[HABIT]}. It has now played {OTHER_SEASONS:,} other seasons, "
        "and so have the policies. In the table, less is better.</p>"
        + html_table(gaps, ("", *_MEASURES))
        + picture(luck, alt="The spread of shortage and cost over many seasons.")[1]
    )


def _figures(score: Iterable[float], *, sign: str = "") -> list[str]:
    return [
        f"{number:{sign}z,.{places}f}"
        for number, places in zip(score, (1, 1, 0), strict=True)
    ]
