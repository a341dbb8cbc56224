"""Load Somalia's tables or a user's. Their content is checked in setting.py."""

import csv
import os
from pathlib import Path
from typing import Any

from humops_lite.core import checks
from humops_lite.interventions.problem.setting import TABLES, Setting, build_setting

SOMALIA = Path(__file__).parents[1] / "data"


def load_setting(path: str | os.PathLike[str] | None = None, **options: Any) -> Setting:
    """Read and check a country's tables.

    Parameters
    ----------
    path
        A workbook, a folder of CSV files or one CSV file, laid out as ``humops template
        interventions`` writes it. None is Somalia, from Montgomery (2023), chapter 2
        and appendix B.
    **options
        For reading, such as ``decimal="comma"``.

    Examples
    --------
    >>> somalia = load_setting()
    >>> somalia.interventions[:2], somalia.efficacy.shape
    (('tetanus_vaccine', 'micronutrients'), (17, 25))
    """
    return build_setting(read_tables(path, **options))


def read_tables(
    path: str | os.PathLike[str] | None = None, **options: Any
) -> dict[str, list[dict[str, Any]]]:
    """Read what `load_setting` takes, as rows to edit for `build_setting`.

    Examples
    --------
    >>> read_tables()["deaths"][0]
    {'group': 'neonatal', 'deaths_per_year': 26413.0}
    """
    if path is None:
        return {table: somalia_rows(table) for table in TABLES}
    if not isinstance(path, str | os.PathLike) or not Path(path).expanduser().exists():
        raise checks.invalid("path", path, "a file or folder, or None for Somalia")
    from humops_lite.interventions.files import layout  # here, since it loads pandas

    return layout.read(layout.Request(path, (), options))


def somalia_rows(table: str) -> list[dict[str, Any]]:
    """Read one of the tables that ship with the package."""
    with (SOMALIA / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{name: _typed(cell) for name, cell in row.items()} for row in rows]


def _typed(cell: str) -> float | str | None:
    try:
        return float(cell)
    except ValueError:
        return cell or None
