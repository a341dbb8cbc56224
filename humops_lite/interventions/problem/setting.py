"""Turn the rows of a country's tables into a checked Setting. No file is read here."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.interventions.problem.programme import (
    MINUTES_A_YEAR_PER_MONTHLY_HOUR,
    Programme,
    build_programme,
)
from humops_lite.interventions.problem.rows import (
    Row,
    fault_in,
    is_blank,
    keyed,
    rows_of,
)

MOST_INTERVENTIONS = 500
MOST_CAUSES = 500
TABLES = {  # with the most rows that each may have
    "interventions": MOST_INTERVENTIONS,
    "effects": 100_000,
    "causes": MOST_CAUSES,
    "deaths": MOST_CAUSES,
    "populations": MOST_INTERVENTIONS,
    "policies": MOST_INTERVENTIONS,
    "programme": 100,
}
_ROUNDING = 0.01  # printed shares of deaths can add up to a little over 1


class Setting(Record):
    """A country's data, as made by `load_setting` or `build_setting`.

    Arrays have an entry for each intervention or cause, in the order of the tables.
    What an intervention needs is given for the whole of its target population.
    """

    interventions: tuple[str, ...] = about("ids of the interventions")
    groups: tuple[str, ...] = about("population groups")
    deaths: Floats = about("deaths a year from each cause")
    labels: tuple[str, ...] = about("names of the interventions", shown=False)
    causes: tuple[tuple[str, str], ...] = about("group and cause", shown=False)
    efficacy: Floats = about("efficacy, causes by interventions", shown=False)
    affected_fraction: Floats = about("share acted on, likewise", shown=False)
    current_coverage: Floats = about("share covered now", shown=False)
    full_coverage: Floats = about("highest share that can be covered", shown=False)
    treatments: Floats = about("people in need a year", shown=False)
    units_needed: Floats = about("units a year to cover them all", shown=False)
    units_available: Floats = about("units a year to be had", shown=False)
    worker_hours: Floats = about("hours a month to cover them all", shown=False)
    supervision_per_worker: Floats = about("supervisor hours a month", shown=False)
    cost: Floats = about("money a year to cover them all", shown=False)
    curriculum_minutes: Floats = about("time to teach", shown=False)
    startup_cost: Floats = about("money to start", shown=False)
    policies: dict[str, tuple[str, ...]] = about("ids each permits", shown=False)
    programme: Programme = about("staff and budgets", shown=False)


def build_setting(tables: Mapping[str, Any]) -> Setting:
    """Check a country's tables, and work out what each intervention needs (B.2).

    Parameters
    ----------
    tables
        ``interventions``, ``effects``, ``causes``, ``deaths``, ``populations``,
        ``policies`` and ``programme``, with the columns of Somalia's. Each is a
        DataFrame, or a list of dicts from heading to text or number. A blank limit is
        no limit. Blank rows and further columns are passed over.

    Raises
    ------
    TableError
        A ValueError that names the table, row and column.

    Examples
    --------
    >>> from humops_lite.interventions import read_tables
    >>> tables = read_tables()
    >>> tables["deaths"][0]["deaths_per_year"] = 20_000
    >>> round(build_setting(tables).deaths.sum())
    24960
    >>> tables["effects"][0]["efficacy"] = 94
    >>> build_setting(tables)  # doctest: +ELLIPSIS +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    TableError: Table 'effects', row 2, column 'efficacy': ... at most 1; got 94.0.
    """
    if not isinstance(tables, Mapping):
        raise checks.invalid("tables", tables, "a dict from table names to rows")
    rows = {name: rows_of(tables, name, most=most) for name, most in TABLES.items()}
    listed = _by_name(rows["interventions"], "intervention")
    ids = tuple(listed)
    groups = _by_name(rows["deaths"], "group")
    deaths = _deaths_by_cause(rows["causes"], groups)
    sizes = {
        name: row.amount("size")
        for name, row in _by_name(rows["populations"], "target_population").items()
    }
    columns = [_intervention(row, sizes) for row in listed.values()]
    return Setting(
        interventions=ids,
        labels=tuple(
            id if is_blank(row.cells.get("label")) else row.name("label")
            for id, row in listed.items()
        ),
        groups=tuple(groups),
        causes=tuple(deaths),
        deaths=np.array(list(deaths.values())),
        policies=_policies(rows["policies"], ids),
        programme=build_programme(rows["programme"]),
        **_effects(rows["effects"], ids, tuple(deaths)),
        **{name: np.array([column[name] for column in columns]) for name in columns[0]},
    )


def _by_name(rows: list[Row], column: str) -> dict[str, Row]:
    return keyed(rows, column, lambda row: row.name(column))


def _deaths_by_cause(
    rows: list[Row], groups: dict[str, Row]
) -> dict[tuple[str, str], float]:
    causes = keyed(rows, "cause", lambda r: (r.name("group", groups), r.name("cause")))
    totals = {group: row.amount("deaths_per_year") for group, row in groups.items()}
    deaths, so_far = {}, dict.fromkeys(groups, 0.0)
    for (group, cause), row in causes.items():
        share = row.amount("share_of_deaths", at_most=1)
        so_far[group] += share
        if so_far[group] > 1 + _ROUNDING:
            fault = f"the shares of {group!r} reach {so_far[group]:.4g}, more than 1."
            raise row.error("share_of_deaths", fault)
        deaths[group, cause] = totals[group] * share
    return deaths


def _intervention(row: Row, sizes: dict[str, float]) -> dict[str, float]:
    """Tables B.6 to B.10, for one intervention."""

    def hours(count: str, minutes: str) -> float:
        return row.amount(count) * row.amount(minutes) / MINUTES_A_YEAR_PER_MONTHLY_HOUR

    target = sizes[row.name("target_population", among=sizes)]
    treatments = target * row.amount("share_needing_it", at_most=1)
    units = treatments * row.amount("units_per_treatment")
    delivery = hours("deliveries_per_year", "minutes_per_delivery")
    observation = hours("observations_per_year", "minutes_per_observation")
    return {
        "current_coverage": row.amount("current_coverage", at_most=1),
        "full_coverage": row.amount("full_coverage", at_most=1),
        "treatments": treatments,
        "units_needed": units,
        "units_available": row.limit("units_available"),
        "worker_hours": treatments * delivery,
        "supervision_per_worker": observation,
        "cost": units * row.amount("unit_cost"),
        "curriculum_minutes": row.amount("curriculum_minutes"),
        "startup_cost": row.amount("startup_cost"),
    }


def _effects(
    rows: list[Row], ids: tuple[str, ...], causes: tuple[tuple[str, str], ...]
) -> dict[str, Any]:
    by_group: dict[str, dict[str, int]] = {}
    for i, (group, cause) in enumerate(causes):
        by_group.setdefault(group, {})[cause] = i

    def key(row: Row) -> tuple[str, str, str]:
        id, group = row.name("intervention", ids), row.name("group", by_group)
        return id, group, row.name("cause", by_group[group])

    shape = len(causes), len(ids)
    matrices = {"efficacy": np.zeros(shape), "affected_fraction": np.zeros(shape)}
    for (id, group, cause), row in keyed(rows, "cause", key).items():
        for name, matrix in matrices.items():
            matrix[by_group[group][cause], ids.index(id)] = row.amount(name, at_most=1)
    return matrices


def _policies(rows: list[Row], ids: tuple[str, ...]) -> dict[str, tuple[str, ...]]:
    listed = keyed(rows, "intervention", lambda row: row.name("intervention", ids))
    if missing := [id for id in ids if id not in listed]:
        fault = f"there is no row for {', '.join(missing)}."
        raise fault_in("policies", fault)
    headings = dict.fromkeys(heading for row in rows for heading in row.cells)
    names = [
        h for h in headings if h not in ("intervention", "label") and not is_blank(h)
    ]
    if not names:
        raise fault_in("policies", "it needs a yes/no column for each policy.")
    return {
        str(name): tuple(id for id in ids if listed[id].yes(name)) for name in names
    }
