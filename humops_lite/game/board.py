"""The controls of the game."""

import ipywidgets as widgets

from humops_lite.game import plots
from humops_lite.game.report import report
from humops_lite.game.rules import DRUG, MOST_ORDER, WEEK, Game, Week
from humops_lite.teaching.live import Live, blank, picture


def play(*, seed: int = 0, weeks: int = 26) -> "_Board":
    """Start a `Game` with controls. Make this the last line of a cell."""
    return _Board(Game(seed=seed, weeks=weeks))


class _Board(Live):
    def __init__(self, game: Game) -> None:
        self._game = game
        # Each key stroke is sent at once, so a click never acts on the old number.
        self._vials = widgets.Text(
            f"{WEEK * DRUG.daily_demand:.0f}",
            description="Vials",
            continuous_update=True,
            layout={"width": "12em"},
        )
        self._vials.on_msg(self._key_pressed)
        order = widgets.Button(description="Order", button_style="primary")
        order.on_click(lambda _: self._order())
        wait = widgets.Button(description="Order nothing")
        wait.on_click(lambda _: self._turn(0))
        self._row = widgets.HBox([self._vials, order, wait])
        self._problem, self._view = widgets.HTML(), widgets.HTML(self._position())
        self._box = widgets.VBox([self._row, self._problem, self._view])

    def _key_pressed(self, _: object, message: dict[str, str], __: object) -> None:
        if message.get("event") == "submit":  # Enter
            self._order()

    def _order(self) -> None:
        typed = self._vials.value.strip()
        if typed.isdecimal() and float(typed) <= MOST_ORDER:
            self._turn(int(typed))
        else:
            self._problem.value = (
                f'<b role="alert">Type a whole number from 0 to {MOST_ORDER}.</b>'
            )

    def _turn(self, vials: int) -> None:
        if self._game.finished:  # a click that came after the last
            return
        self._problem.value = ""
        self._game.order(vials)
        if self._game.finished:
            self._row.layout.display = "none"
        view = report(self._game) if self._game.finished else self._position()
        self._view.value = f'<div style="line-height:1.4">{view}</div>'

    def _position(self) -> str:
        history, figure = self._game.history, blank(2.9)
        plots.shelf(figure, self._game)
        news = "The shelf is empty, and for now the supplier is up."
        if history:
            shortage, waste, spent = self._game.score
            news = (
                f"{_news(history[-1])}<br>So far: {shortage:.1f}% of demand unmet, "
                f"{waste:.1f}% expired, and USD {spent:,.0f} spent."
            )
        alt = "Your stock so far, and the weeks until it expires."
        return (
            f'<p style="line-height:1.4;min-height:2.8em"><b>Week {len(history) + 1} '
            f"of {self._game.weeks}.</b> {news}</p>{picture(figure, alt=alt)[1]}"
        )

    def _still(self) -> tuple[str, str, str]:
        return self._view.value, "To play", "The game, at its first week."


def _news(week: Week) -> str:
    if not week.ordered:
        supply = "You ordered nothing."
    elif week.delivered:
        supply = f"Your {week.delivered:,} vials came."
    else:
        supply = "<b>The supplier was down: nothing came.</b>"
    return (
        f"{supply} Demand was {week.demand}, with {week.shortage} unmet, and "
        f"{week.waste:,} expired."
    )
