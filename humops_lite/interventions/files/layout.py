"""The columns of a country's tables, and their reading from a user's files."""

import dataclasses
from typing import Any

from humops_lite.tables import cells
from humops_lite.tables.columns import Column, key
from humops_lite.tables.errors import TableError
from humops_lite.tables.grid import find_header
from humops_lite.tables.request import Request
from humops_lite.tables.sheets import Sheet
from humops_lite.tables.table import Table


def _name(name: str, meaning: str) -> Column:
    return Column(name, meaning, kind="text")


def _share(name: str, meaning: str) -> Column:
    return Column(name, meaning, kind="fraction")


_ID = _name("intervention", "its id, the same in every table")
_GROUP = _name("group", "a population group, such as newborns")
_CAUSE = _name("cause", "a cause of death")
_TARGET = _name("target_population", "who is treated, such as pregnant women")
SHEETS = {
    "interventions": (
        _ID,
        Column("label", "its name in figures", kind="text", default=None),
        _share("current_coverage", "share of those in need who get it today"),
        _share("full_coverage", "highest share that can be covered"),
        _TARGET,
        _share("share_needing_it", "share of the target population"),
        Column("deliveries_per_year", "visits to each person treated", unit="per year"),
        Column(
            "minutes_per_delivery", "a worker's minutes for each visit", unit="minutes"
        ),
        Column(
            "observations_per_year",
            "checks on each worker by a supervisor",
            unit="per year",
        ),
        Column(
            "minutes_per_observation",
            "a supervisor's minutes for each check",
            unit="minutes",
        ),
        Column("unit_cost", "money per unit of its commodity"),
        Column("units_per_treatment", "units for each person treated"),
        Column(
            "units_available",
            "units a year; blank is no limit",
            default=None,
            unit="per year",
        ),
        Column("curriculum_minutes", "minutes to teach it", unit="minutes"),
        Column("startup_cost", "money to start it"),
    ),
    "effects": (
        *(_ID, _GROUP, _CAUSE),
        _share("affected_fraction", "share of the cause's deaths that it acts on"),
        _share("efficacy", "share of those deaths that it prevents"),
    ),
    "causes": (
        _GROUP,
        _CAUSE,
        _share("share_of_deaths", "share of the group's deaths"),
    ),
    "deaths": (
        _GROUP,
        Column("deaths_per_year", "deaths a year in the group", unit="per year"),
    ),
    "populations": (_TARGET, Column("size", "people a year")),
    "policies": (
        _name("intervention", "its id; then a yes/no column for each policy"),
    ),
    "programme": (
        _name("setting", "one of the template's, such as workers or budget"),
        Column(
            "value", "its value; a blank limit is no limit", kind="amount", default=None
        ),
        Column("unit", "a reminder, which is not read", kind="text", default=None),
    ),
}


def read(request: Request) -> dict[str, list[dict[str, Any]]]:
    """Read every table as rows for `build_setting`, and report bad cells together."""
    tables, faults = {}, list[str]()
    for name, columns in SHEETS.items():
        try:
            sheet = request.named(name)
            more = _policies(sheet) if name == "policies" else []
            tables[name] = _rows(request.part(sheet, [*columns, *more]))
        except TableError as error:
            if error._skippable:
                raise
            faults += error.faults
    if faults:
        raise TableError(*faults)
    return tables


def _policies(sheet: Sheet) -> list[Column]:
    """Find the columns that mostly say yes or no."""
    top = find_header(sheet, [_ID])[1] or 0
    rows = [row for number, row in sheet.rows.items() if number > top]
    flag, found = Column("", "whether the policy permits it", kind="flag"), []
    for place, title in enumerate(sheet.rows.get(top, [])):
        answers = sum(map(cells.is_flag, (row[place] for row in rows if row[place:])))
        if title and key(title) != _ID.name and 2 * answers > len(rows):
            found.append(dataclasses.replace(flag, name=cells.text(title)))
    return found


def _rows(table: Table) -> list[dict[str, Any]]:
    """List the rows, with blank ones between so that each keeps its number."""
    columns = {name: table[name] for name in table.columns}
    table.check()
    first = min(table.rows[0], 2)
    rows: list[dict[str, Any]] = [{} for _ in range(first, table.rows[-1] + 1)]
    for index, number in enumerate(table.rows):
        rows[number - first] = {name: column[index] for name, column in columns.items()}
    return rows
