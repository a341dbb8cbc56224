"""A country's tables in, the care package out."""

import pandas as pd
from matplotlib.figure import Figure

from humops_lite import interventions
from humops_lite.interventions import plots
from humops_lite.interventions.files import layout
from humops_lite.tables.columns import Column
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_TOLERANCE = 0.01  # lives
_SETTINGS = (
    Column("policy", "a column of the table policies", kind="text", default="current"),
    Column(
        "allowed", "ids to permit, in place of the policy", kind="list", default=None
    ),
    Column("workers", "health workers, in place of the programme's", default=None),
    Column("budget", "money a year, in place of the programme's", default=None),
    Column("curriculum_minutes", "teaching time, likewise", default=None),
    Column("startup_budget", "money to start interventions, likewise", default=None),
    Column("worker_hours", "hours a month for care, if known", default=None),
    Column("supervisor_hours", "hours a month to supervise, if known", default=None),
)


def _example() -> dict[str, pd.DataFrame]:
    return {
        name: pd.DataFrame(rows) for name, rows in interventions.read_tables().items()
    }


def _largest_first(problem: interventions.Problem) -> interventions.Package:
    """Add interventions by the lives that each saves alone, as far as limits allow."""
    setting, chosen = problem.setting, dict[str, float]()
    room = dict(
        zip(
            setting.interventions,
            setting.full_coverage - setting.current_coverage,
            strict=True,
        )
    )

    def score(rises: dict[str, float]) -> interventions.Package:
        return interventions.evaluate(problem, coverage_increase=rises)

    useful = [id for id in problem.permitted if room[id] > 0]
    for id in sorted(useful, key=lambda id: -score({id: room[id]}).lives_saved):
        tries = (chosen | {id: room[id] * k / 100} for k in range(100, 0, -1))
        chosen = next((rises for rises in tries if score(rises).feasible), chosen)
    return score(chosen)


def _brief(problem: interventions.Problem, package: interventions.Package) -> Brief:
    labels = dict(
        zip(problem.setting.interventions, problem.setting.labels, strict=True)
    )
    orders = {
        "Teach": [labels[id] for id in package.selected],
        "Raise coverage by (points)": [
            round(100 * package.coverage_increase[id], 1) for id in package.selected
        ],
    }
    both = package, _largest_first(problem)
    comparison = {
        "Package": [
            "This one",
            "The largest life-savers first, as far as the limits allow",
        ],
        "Interventions": [len(each.selected) for each in both],
        "Lives saved a year": [each.lives_saved for each in both],
    }
    return Brief(pd.DataFrame(orders), pd.DataFrame(comparison))


def _solve(request: Request) -> Recommendation:
    setting = interventions.build_setting(layout.read(request))
    names = [column.name for column in _SETTINGS if column.name in request.settings]
    problem = interventions.Problem(
        setting=setting, **{name: request.settings[name] for name in names}
    )
    package = interventions.optimize(problem, tolerance=_TOLERANCE)
    ids = setting.interventions
    result = {
        "intervention": ids,
        "label": setting.labels,
        "permitted": [id in problem.permitted for id in ids],
        "selected": [id in package.selected for id in ids],
        "coverage_increase": [package.coverage_increase[id] for id in ids],
        "total_lives_saved": package.lives_saved,
    }

    def draw(figure: Figure) -> None:
        figure.set_figheight(min(1.8 + 0.2 * len(problem.permitted), 60))
        plots.coverage(problem, package, ax=style.panels(figure=figure)[0])

    proof = "No package saves more."
    if package.upper_bound - package.lives_saved > _TOLERANCE:
        proof = (
            f"The search was cut short: a package may save {package.upper_bound:,.1f}."
        )
    rule = (
        "your list" if problem.allowed is not None else f"the {problem.policy} policy"
    )
    advice = (
        f"Under {rule}, teach the {len(package.selected)} interventions selected "
        f"below. They save {package.lives_saved:,.0f} lives a year. {proof}"
    )
    return Recommendation(
        table=pd.DataFrame(result),
        advice=advice,
        draw=draw,
        outcome=package.lives_saved,
        brief=lambda: _brief(problem, package),
        inputs={
            name: getattr(problem, name) or getattr(setting.programme, name)
            for name in FORMAT.drivers
        },
    )


FORMAT = Format(
    title="What health workers should be taught",
    summary="A country's seven tables: sheets of a workbook, CSV files in a folder, or "
    "one CSV file with each table below a row like [deaths]. What names no table here "
    "is given as a setting.",
    columns=_SETTINGS,
    assumption="Efficacies from trials are taken to hold in the field, with everyone "
    "reached getting the full benefit, so the lives saved are likely to be "
    "overstated.",
    outcome="Lives saved (a year)",
    drivers=("workers", "budget", "curriculum_minutes"),
    example=_example,
    solve=_solve,
    more_sheets=layout.SHEETS,
)
