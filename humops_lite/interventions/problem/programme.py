"""A programme's staff and budgets, and the hours that follow (Appendix B.2)."""

from humops_lite.core import checks
from humops_lite.core.records import Record, about
from humops_lite.interventions.problem.rows import Row, fault_in, keyed

MINUTES_A_YEAR_PER_MONTHLY_HOUR = 12 * 60
_DIVISORS = ("population", "workers_per_supervisor")
_LIMITS = ("budget", "curriculum_minutes", "startup_budget")
_AMOUNTS = {  # with the most that each can be
    "workers": checks.LARGEST,
    "population": checks.LARGEST,
    "households_per_worker": checks.LARGEST,
    "people_per_household": checks.LARGEST,
    "work_days_per_week": 7,
    "work_minutes_per_day": 1440,
    "travel_minutes_per_day": 1440,
    "weeks_per_month": 5,
    "share_other_tasks": 1,
    "workers_per_supervisor": checks.LARGEST,
    "supervisor_days_per_week": 7,
    "supervisor_minutes_per_day": 1440,
    "supervisor_weeks_per_year": 53,
    "supervisor_share_travel": 1,
    "supervisor_share_programme": 1,
}


class Programme(Record):
    """What a programme has, and what each of its workers brings."""

    workers: float = about("health workers")
    budget: float = about("money a year for commodities")
    curriculum_minutes: float = about("teaching time")
    startup_budget: float = about("money for starting interventions")
    reach_per_worker: float = about("share of the population that one worker serves")
    hours_per_worker: float = about("hours a month that one has for this care")
    supervision_per_worker: float = about("supervisor hours a month on hand for each")


def build_programme(rows: list[Row]) -> Programme:
    """Check the rows of the table ``programme``, and work out the hours."""
    names = [*_AMOUNTS, *_LIMITS]
    row = keyed(rows, "setting", lambda r: r.name("setting", among=names))
    if missing := [name for name in names if name not in row]:
        fault = f"there is no row for {', '.join(missing)}."
        raise fault_in("programme", fault)
    given = {name: row[name].limit("value", what=name) for name in _LIMITS} | {
        name: row[name].amount("value", at_most=most, what=name)
        for name, most in _AMOUNTS.items()
    }
    for name in _DIVISORS:
        row[name].amount("value", above=0, what=name)

    on_task = given["work_minutes_per_day"] * (1 - given["share_other_tasks"])
    for_care = on_task - given["travel_minutes_per_day"]
    if for_care < -1e-9:
        fault = (
            f"travel takes more than the {on_task:g} minutes that other tasks leave."
        )
        raise row["travel_minutes_per_day"].error("value", fault)
    days_a_month = given["work_days_per_week"] * given["weeks_per_month"]
    supervisor_minutes = (  # a year: equation (B.1)
        given["supervisor_share_programme"]
        * (1 - given["supervisor_share_travel"])
        * given["supervisor_minutes_per_day"]
        * given["supervisor_days_per_week"]
        * given["supervisor_weeks_per_year"]
    )
    supervisor_hours = supervisor_minutes / MINUTES_A_YEAR_PER_MONTHLY_HOUR
    people = given["households_per_worker"] * given["people_per_household"]
    return Programme(
        workers=given["workers"],
        **{name: given[name] for name in _LIMITS},
        reach_per_worker=min(people / given["population"], 1.0),
        hours_per_worker=days_a_month * max(for_care, 0.0) / 60,
        supervision_per_worker=supervisor_hours / given["workers_per_supervisor"],
    )
