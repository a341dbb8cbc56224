"""The figures of the game: the shelf while it is played, and the debrief."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from humops_lite.game.benchmarks import TARGET
from humops_lite.game.comparison import HABIT, YOU, Debrief
from humops_lite.game.habits import replay
from humops_lite.game.rules import WEEK, Game
from humops_lite.teaching import style

_COLOURS = (style.BLACK, style.RED, style.ORANGE, style.BLUE, style.GREEN)
_DASHES = ("-", ":", "--", "-", "-.")


def shelf(figure: Figure, game: Game) -> None:
    """Draw what the player knows: the past, and when the stock will expire."""
    past, ages = style.panels(2, figure=figure, width_ratios=[2.2, 1])
    days = np.arange(WEEK * len(game.history) + 1)
    stock, short = (game._log[name][days] for name in ("end_stock", "shortage"))
    past.plot(days / WEEK, stock, color=style.BLUE, label="stock")
    failed = [n for n, week in enumerate(game.history) if week.delivered < week.ordered]
    marks = {
        "order failed": (WEEK * np.array(failed, dtype=int), "X", style.ORANGE),
        "demand unmet": (np.flatnonzero(short), "|", style.RED),
    }
    for name, (when, marker, colour) in marks.items():
        (line,) = past.plot(when / WEEK, stock[when], marker, color=colour, label=name)
        line.set(clip_on=False, in_layout=False)
    past.set(xlim=(0, game.weeks), ylim=(0, max(450, 1.1 * stock.max())))
    style.legend(past, below=True)
    style.label(
        past, f"You have {game.stock:,} vials", x="Weeks gone", y="Vials at night"
    )

    left = game.stock_by_weeks_left[:-1]  # no vial is fresh at the end of a week
    bars = ages.bar(range(1, len(left) + 1), left, color=style.SKY)
    ages.bar_label(bars, [n or "" for n in left], fontsize=9)
    ages.set(xticks=range(1, len(left) + 1), ylim=past.get_ylim())
    style.label(ages, "When they expire", x="Weeks from now", y="Vials")


def season(figure: Figure, game: Game, review: Debrief) -> None:
    """Draw the player's stock beside the policies', with the outages now shown."""
    (ax,) = style.panels(figure=figure)
    weeks, down = np.arange(game._days) / WEEK, ~game._season.up[0]
    stocks = {YOU: game._log["end_stock"]}
    for name in list(review.rules)[1:]:
        (levels,) = replay(review.rules[name], game._season)[1]
        stocks[name] = game._season.shelf().trace(order_up_to=levels)["end_stock"]
    for (name, stock), colour, dash in zip(
        stocks.items(), _COLOURS, _DASHES, strict=True
    ):
        ax.plot(weeks, stock, dash, color=colour, lw=1 + (name == YOU), label=name)
    top = 1.05 * max(map(np.max, stocks.values()))
    ax.fill_between(weeks, top * down, step="mid", fc="#DDDDDD", label="supplier down")
    ax.set(xlim=(0, game.weeks), ylim=(0, top))
    style.legend(ax, below=True, ncols=3)
    title = f"The supplier was down on {down.sum()} of {game._days - 1} days"
    style.label(ax, title, x="Weeks gone", y="Vials at night")


def luck(figure: Figure, review: Debrief) -> None:
    """Draw each rule's spread over other seasons, with this season marked."""
    short, spent = style.panels(2, figure=figure, sharey=True)
    short.axvline(TARGET, color=style.GREY, linestyle="--", lw=1)
    _spread(short, review, column=0)
    _spread(spent, review, column=2)
    short.invert_yaxis()
    worst = np.percentile(review.other_seasons[HABIT][:, 0], 95)
    title = f"In one season of 20, your habit loses {worst:.0f}% or more"
    style.label(short, title, x=f"Unmet demand (%); target {TARGET:g}", y="")
    usual = review.other_seasons[HABIT][:, 2].mean()
    style.label(spent, f"It costs USD {usual:,.0f} on average", x="Cost (USD)", y="")
    figure.legend(
        *short.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        frameon=False,
        fontsize=9,
    )


def _spread(ax: Axes, review: Debrief, *, column: int) -> None:
    names = list(review.other_seasons)
    usual = np.array([review.other_seasons[name][:, column] for name in names])
    low, high = np.percentile(usual, [5, 95], axis=1)
    ax.barh(names, high - low, 0.5, left=low, color=style.SKY, label="9 seasons in 10")
    ax.plot(usual.mean(axis=1), names, "|", color=style.BLACK, ms=16, label="mean")
    here = [review.scores[name][column] for name in names]
    ax.plot(here, names, "D", color=style.RED, clip_on=False, label="this season")
    ax.set_xlim(0, 1.08 * max(*high, *here) or 1)
    ax.grid(False)
