"""A game: play one season as the nurse, against the optimal policy."""

import itertools
from functools import cache
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from humops_lite.clusters import textbook
from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.display import html_table
from humops_lite.teaching import style
from humops_lite.teaching.live import Live, blank, picture

_Pair = tuple[int, int]
_OUTCOMES = [(a, b) for a, b in itertools.product(range(4), repeat=2)]
_MONTHS, _START, _PENALTY, _COST = 6, (16, 2), 10, 3
_ALT = (
    "Cost so far, month by month, for the nurse and for the optimal policy on the same "
    "demand, beside the expected cost that each of the nurse's choices added."
)


def play_a_season(*, seed: Seed = 0) -> Live:
    """Choose six months' shipments, and meet the same demand as the optimal policy.

    This is the chapter's small case, from stocks of 16 and 2. The policy's choices stay
    hidden until the season ends. `seed` fixes the demand of every season.
    """
    return _Game(checks.generator(seed))


class _Month(NamedTuple):
    stock: _Pair
    sent: int  # by clinic 1; negative if it receives
    demand: _Pair
    short: int
    left: _Pair
    cost: float
    regret: float  # C + G - V: what the choice added to the expected cost


@cache
def _solution() -> Any:
    season = [_OUTCOMES] * _MONTHS
    return textbook.backward_induction(season, sum(_START), _PENALTY, _COST, 0)


def _best_shipment(t: int, x: _Pair) -> int:
    return x[0] - _solution()[1][t][x][0]


def _month(t: int, x: _Pair, sent: int, demand: _Pair) -> _Month:
    V, y = _solution()[0], (x[0] - sent, x[1] + sent)
    bill = textbook.shipping_cost(x, y, _COST, 0)
    expected = bill + textbook.cost_after_shipping(y, _OUTCOMES, _PENALTY, V[t + 1])
    short, left = textbook.treat(y, demand)
    cost = bill + _PENALTY * short
    return _Month(x, sent, demand, short, left, cost, expected - V[t][x])


class _Season:
    """The months played so far, by the nurse and by the policy."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.demands = [
            _OUTCOMES[k] for k in rng.integers(len(_OUTCOMES), size=_MONTHS)
        ]
        self.yours: list[_Month] = []
        self.optimal: list[_Month] = []

    @property
    def stock(self) -> _Pair:
        return self.yours[-1].left if self.yours else _START

    @property
    def over(self) -> bool:
        return len(self.yours) == _MONTHS

    def play(self, sent: int) -> None:
        t, x = len(self.yours), self.optimal[-1].left if self.optimal else _START
        self.yours.append(_month(t, self.stock, sent, self.demands[t]))
        self.optimal.append(_month(t, x, _best_shipment(t, x), self.demands[t]))


class _Game(Live):
    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._prompt, self._record = widgets.HTML(), widgets.HTML()
        self._sent = widgets.IntSlider(
            description="Clinic 1 sends (boxes; below 0 it receives)",
            style={"description_width": "initial"},
            layout={"width": "620px", "max_width": "98%"},
        )
        self._ship = widgets.Button(
            description="Ship and treat", button_style="primary"
        )
        self._ship.on_click(self._play)
        again = widgets.Button(description="New season")
        again.on_click(self._start)
        buttons = widgets.HBox([self._ship, again])
        self._box = widgets.VBox([self._prompt, self._sent, buttons, self._record])
        self._start()

        example = _Season(np.random.default_rng(1))  # for pages with no Python
        while not example.over:
            example.play(int((example.stock[0] - example.stock[1]) / 2))
        self._png, self._example = _debrief(example)

    def _start(self, _: object = None) -> None:
        self._season = _Season(self._rng)
        self._show()

    def _play(self, _: object) -> None:
        if not self._season.over:  # a click can arrive before the button is disabled
            self._season.play(self._sent.value)
            self._show()

    def _show(self) -> None:
        season = self._season
        first, second = season.stock
        self._sent.value = 0
        self._sent.min, self._sent.max = -second, first
        self._sent.disabled = self._ship.disabled = season.over
        if season.over:
            self._prompt.value = "<b>The season is over.</b>"
            self._record.value = _debrief(season)[1]
        else:
            self._prompt.value = (
                f"<b>Month {len(season.yours) + 1} of {_MONTHS}.</b> Clinic 1 holds "
                f"<b>{first}</b> and clinic 2 holds <b>{second}</b>. Each will need 0 "
                f"to 3. A box costs USD {_COST} to move, and USD {_PENALTY} if missing."
            )
            self._record.value = _table(season) if season.yours else ""

    def _still(self) -> tuple[str, str, str]:
        caption = "This nurse evened out the stocks every month. To play"
        return self._example, caption, _ALT


def _table(season: _Season) -> str:
    header = ["month", "stocks", "you sent", "demand", "short", "cost (USD)"]
    rows = [
        [t + 1, month.stock, month.sent, month.demand, month.short, month.cost]
        for t, month in enumerate(season.yours)
    ]
    if season.over:
        header.append("best from your stocks")
        for t, month in enumerate(season.yours):
            tied = month.regret < 1e-9
            rows[t].append(month.sent if tied else _best_shipment(t, month.stock))
    return html_table([list(map(str, row)) for row in rows], header=header)


def _debrief(season: _Season) -> tuple[str, str]:
    """Give a finished season as a PNG in base 64, and as HTML with its table."""
    png, image = picture(_figure(season), alt=_ALT)
    return png, _table(season) + image


def _figure(season: _Season) -> Figure:
    figure, months = blank(3.5), range(1, _MONTHS + 1)
    left, right = style.panels(2, figure=figure)
    yours, optimal = (
        np.cumsum([month.cost for month in played])
        for played in (season.yours, season.optimal)
    )
    style.curves(
        months,
        {"you": yours, "optimal policy": optimal},
        title=f"You paid USD {yours[-1]:.0f}, and the policy {optimal[-1]:.0f}",
        x="Month",
        y="Cost so far (USD)",
        from_zero=True,
        legend_below=True,
        ax=left,
    )
    regrets = [month.regret for month in season.yours]
    right.bar(months, regrets, color=style.BLUE)
    right.set_ylim(0, max(1, 1.1 * max(regrets)))
    title = f"Luck aside, your choices added USD {sum(regrets):.2f}"
    style.label(right, title, x="Month", y="Regret (USD)")
    for ax in (left, right):
        ax.set_xticks(months)
    return figure
