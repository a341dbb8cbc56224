"""The explorers of chapter 2. Each goes on the last line of a notebook cell."""

import math
from collections.abc import Iterable
from functools import cache

from matplotlib.figure import Figure

from humops_lite import interventions
from humops_lite.interventions import Package, Problem, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import (
    Control,
    checkbox,
    checklist,
    choice,
    reveal,
    slider,
)
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["resources", "your_package"]

_POLICIES = {
    "Current": "current",
    "No injections": "no_injection",
    "Relaxed": "relaxed",
}


def your_package() -> Explorer:
    """Tick what to teach, and see it against the limits and the best package."""
    setting, caps = _problem("relaxed").setting, _caps("relaxed")
    needs = zip(setting.curriculum_minutes, setting.cost, strict=True)
    options = {
        f"{_name(id)}: {minutes / 60:.2g} h, USD {cost * cap / 1000:,.0f}k": id
        for (id, cap), (minutes, cost) in zip(caps.items(), needs, strict=True)
        if cap > 0
    }
    ticked = checklist(
        "Teach (with hours of teaching, and thousands of dollars a year)",
        options,
        value=("kangaroo_care", "cord_care", "resuscitation"),
    )
    return explore(
        _draw_your_package,
        alt="Bars of the lives that your package and the best package save, and of "
        "the share of each limit that yours uses.",
        height=2.6,
        ticked=ticked,
        trim=checkbox("Cut coverage to fit budget and work hours"),
        policy=_policy("relaxed"),
        revealed=reveal("Show the best package"),
    )


def resources() -> Explorer:
    """See the best package change with the workers, the budget and the curriculum."""
    return explore(
        _draw_resources,
        alt="Bars of the rise in coverage of each intervention in the best package, "
        "and of the share of each limit that the package uses.",
        height=4.8,
        workers=slider("Health workers", 0, 8000, value=1450, step=50),
        budget=slider("Budget (thousand USD a year)", 0, 1000, value=435, step=5),
        teaching_hours=slider("Teaching time (hours)", 0, 42, value=20, step=1),
        policy=_policy("relaxed"),
    )


def _policy(value: str) -> Control:
    return choice("Policy", _POLICIES, value=value)


@cache
def _problem(policy: str) -> Problem:
    return interventions.base_case(policy=policy)


@cache
def _best(policy: str) -> Package:
    return interventions.optimize(_problem(policy))


def _caps(policy: str) -> dict[str, float]:
    problem = _problem(policy)
    caps = interventions.as_arrays(problem)["max_increase"].tolist()
    return dict(zip(problem.setting.interventions, caps, strict=True))


def _name(id: str) -> str:
    return id.replace("_", " ").capitalize()


def _listed(ids: Iterable[str]) -> str:
    return ", ".join(_name(id).lower() for id in ids)


def _draw_your_package(
    figure: Figure, ticked: tuple[str, ...], trim: bool, policy: str, revealed: bool
) -> str:
    problem, best, caps = _problem(policy), _best(policy), _caps("relaxed")
    rises = {id: caps[id] for id in ticked}
    if trim:
        untaught = problem.replace(allowed=ticked, curriculum_minutes=math.inf)
        rises = interventions.optimize(untaught).coverage_increase
    yours = interventions.evaluate(problem, coverage_increase=rises)
    fewer = best.lives_saved - yours.lives_saved
    if not yours.feasible:
        title = "Your package cannot be run"
    elif not revealed:
        title = f"Your package saves {yours.lives_saved:,.0f} lives"
    elif fewer < 0.5:
        title = "You have matched the best"
    else:
        title = f"The best saves {fewer:,.0f} more"

    left, right = style.panels(2, figure=figure)
    saved = {"Yours": yours.lives_saved}
    if revealed:
        saved["Best"] = best.lives_saved
    plots.lives(saved, title=title, ax=left)
    left.patches[0].set_facecolor(style.ORANGE)
    plots.resources(yours, ax=right)
    shared = len(set(yours.selected) & set(best.selected))
    note = f"You teach {len(yours.selected)}."
    if revealed:
        note = f"You have {shared} of the {len(best.selected)} in the best package."
        if missed := [id for id in best.selected if id not in yours.selected]:
            note += f" It also has: {_listed(missed)}."
    if forbidden := [id for id in yours.selected if id not in problem.permitted]:
        note += f" This policy forbids: {_listed(forbidden)}."
    if dropped := [id for id in ticked if id not in yours.selected]:
        note += f" Cut to nothing, and so not taught: {_listed(dropped)}."
    return note


def _draw_resources(
    figure: Figure, workers: int, budget: int, teaching_hours: int, policy: str
) -> str:
    problem = _problem(policy).replace(
        workers=workers, budget=1000 * budget, curriculum_minutes=60 * teaching_hours
    )
    best, usual = interventions.optimize(problem), _best(policy)
    left, right = style.panels(2, figure=figure)
    names = [_name(id) for id in problem.setting.interventions]
    plots.coverage(problem, best, names=names, ax=left)
    plots.resources(best, ax=right)
    return (
        f"These workers reach {best.reach:.1%} of the population. With Somalia's own "
        f"resources, this policy saves {usual.lives_saved:,.0f} lives."
    )
