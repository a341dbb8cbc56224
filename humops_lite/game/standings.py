"""A whole room's results, from the teams' codes: a chart, and two rankings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.axes import Axes

from humops_lite.core import checks
from humops_lite.core.display import escape, html_table
from humops_lite.game import benchmarks, codes
from humops_lite.game.benchmarks import OTHER_SEASONS, TARGET
from humops_lite.game.habits import Habit, replay
from humops_lite.game.rules import Game
from humops_lite.teaching import style
from humops_lite.teaching.live import blank, picture

_CODE = re.compile(r"\b\w{4}(?:[-\u2010-\u2015]\w{4}){3}\b|\b\w{4}(?: ?\w{4}){3}$")
_MOST_TEAMS = 200
_MARKERS = "s^Dv"


class _Entry(NamedTuple):
    """A team or a benchmark. Each score is (percent of demand unmet, cost in USD)."""

    name: str
    habit: Habit
    season: tuple[float, float]
    usual: tuple[float, float] | None  # None if no habit fits


def room(teams: str, *, seed: int = 0, weeks: int = 26) -> "_Room":
    """Chart and rank the teams of a room. Make this the last line of a cell.

    Parameters
    ----------
    teams
        A line for each team, with its name and the code that its game ended with.
    seed, weeks
        As the room played.

    Raises
    ------
    ValueError
        Naming every line whose code is mistyped, or is from another season.
    """
    game = Game(seed=checks.integer("seed", seed, at_least=0), weeks=weeks)
    lines = [line.strip() for line in checks.instance("teams", teams, str).splitlines()]
    if len(lines := list(filter(None, lines))) > _MOST_TEAMS:
        raise checks.invalid("teams", len(lines), f"at most {_MOST_TEAMS} lines")
    results, refused = [], []
    for number, line in enumerate(lines, start=1):
        code = _CODE.search(line)
        if result := code and codes.read(code[0], seed=seed, weeks=weeks):
            name = _CODE.sub("", line).strip(" \t:,;-") or f"team {number}"
            results.append((name, result))
        else:
            refused.append(line)
    if refused:
        raise ValueError(
            f"These codes are mistyped, or are not from seed {seed} with {weeks} weeks:"
            + "".join(f"\n  {line}" for line in refused)
        )

    def usual(habit: Habit) -> tuple[float, float]:
        return tuple(benchmarks.on_other_seasons(habit, game._days).mean(axis=0)[::2])

    played = [
        _Entry(name, r.habit, r[:2], usual(r.habit) if r.habit_fits else None)
        for name, r in results
    ]
    policies = [
        _Entry(name, rule, tuple(replay(rule, game._season)[0][0, ::2]), usual(rule))
        for name, rule in (benchmarks.policies() if played else {}).items()
    ]
    return _Room(sorted(played, key=lambda team: _merit(team.usual)), policies)


def _merit(score: tuple[float, float] | None) -> tuple[float, float]:
    """Sort those on target by cost, and after them the others by shortage."""
    return (101, 0) if score is None else (max(round(score[0], 1), TARGET), score[1])


@dataclass(frozen=True, repr=False)
class _Room:
    teams: list[_Entry]  # in the order of their skill
    policies: list[_Entry]

    def __repr__(self) -> str:
        names = ", ".join(team.name for team in self.teams)
        return f"By skill: {names}." if names else "No codes have been pasted yet."

    def _repr_html_(self) -> str | None:
        if not self.teams:
            return None
        figure = blank(4.4)
        figure.set_dpi(1.5 * style.DPI)  # for a projector
        left, right = style.panels(2, figure=figure, sharex=True, sharey=True)
        self._draw(left, "season", "This season: skill and luck")
        self._draw(right, "usual", f"{OTHER_SEASONS:,} seasons: skill alone")
        right.set_ylabel("")
        handles = left.get_legend_handles_labels()
        figure.legend(*handles, loc="outside lower center", ncols=3, frameon=False)
        alt = "Each team's unmet demand against its cost, beside the benchmarks."
        header = ("by skill", "team", "on average", "this season", "its place", "habit")
        return (
            picture(figure, alt=alt)[1]
            + html_table(self._rows(), header)
            + f"<p>Those who lose at most {TARGET:g}% rank first, by cost, and the "
            "rest by what they lose. <i>On average</i> is the team's habit over "
            f"{OTHER_SEASONS:,} other seasons. A team that places better this season "
            "than by skill was lucky, or knew something that its habit does not.</p>"
        )

    def _draw(self, ax: Axes, score: str, title: str) -> None:
        for number, team in enumerate(self.teams, start=1):
            if getattr(team, score):
                lost, cost = getattr(team, score)
                ax.plot(cost, lost, "o", color=style.BLUE, ms=13, mec="w")
                ax.text(
                    cost, lost, str(number), c="w", size=8, ha="center", va="center"
                )
        for policy, marker in zip(self.policies, _MARKERS, strict=True):
            lost, cost = getattr(policy, score)
            (mark,) = ax.plot(cost, lost, marker, label=policy.name, ms=14, mew=2)
            mark.set(color=style.ORANGE, fillstyle="none")  # so that it hides no team
        ax.axhline(TARGET, color=style.RED, ls="--", zorder=1, label="target")
        ax.margins(0.1)
        style.label(ax, title, x="Cost (USD)", y="Unmet demand (%)")

    def _rows(self) -> Iterable[list[str]]:
        def words(score: tuple[float, float] | None) -> str:
            return f"{score[0]:.1f}%, USD&nbsp;{score[1]:,.0f}" if score else ""

        places = sorted(_merit(team.season) for team in self.teams)
        for number, team in enumerate(self.teams, start=1):
            yield [
                str(number) if team.usual else f"({number})",
                f"<b>{escape(team.name)}</b>",
                words(team.usual),
                words(team.season),
                str(places.index(_merit(team.season)) + 1),
                str(team.habit) if team.usual else "none fits, so skill is unknown",
            ]
        for name, rule, season, usual in self.policies:
            yield ["", name, words(usual), words(season), "", str(rule)]
