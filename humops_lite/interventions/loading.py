"""Read a folder of plain CSV files. All checking of their content is in setting.py."""

import csv
import itertools
import os
from pathlib import Path
from typing import Any

from humops_lite.core import checks
from humops_lite.interventions.rows import MOST_ROWS, TableError
from humops_lite.interventions.setting import TABLES, Setting, build_setting

SOMALIA = Path(__file__).with_name("somalia")


def load_setting(path: str | os.PathLike[str] | None = None) -> Setting:
    """Read and check a country's tables.

    Parameters
    ----------
    path
        A folder with a comma-separated UTF-8 file for each table that `build_setting`
        takes. None is Somalia, from Montgomery (2023), chapter 2 and appendix B.

    Examples
    --------
    >>> somalia = load_setting()
    >>> somalia.interventions[:2], somalia.efficacy.shape
    (('tetanus_vaccine', 'micronutrients'), (17, 25))
    """
    return build_setting(read_tables(path))


def read_tables(
    path: str | os.PathLike[str] | None = None,
) -> dict[str, list[dict[str, Any]]]:
    """Read the folder that `load_setting` takes, as rows to edit for `build_setting`.

    Examples
    --------
    >>> read_tables()["deaths"][0]
    {'group': 'neonatal', 'deaths_per_year': '26413'}
    """
    if path is None:
        path = SOMALIA
    if not isinstance(path, str | os.PathLike) or not Path(path).is_dir():
        raise checks.refusal("path", path, "a folder of CSV files, or None for Somalia")
    return {table: read_rows(Path(path), table) for table in TABLES}


def read_rows(folder: Path, table: str) -> list[dict[str, Any]]:
    """Read one table. Blank lines stay, so that rows keep their numbers."""
    path = folder / f"{table}.csv"
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file)
            headings = [heading.strip() for heading in next(reader, [])]
            lines = list(itertools.islice(reader, MOST_ROWS + 1))
    except (OSError, UnicodeError, csv.Error) as error:
        fault = f"{path.name} cannot be read as UTF-8 CSV ({error})."
        raise TableError(fault, table) from None
    for heading in filter(None, headings):
        if headings.count(heading) > 1:
            raise TableError("two columns have this heading.", table, 1, heading)
    for number, line in enumerate(lines, start=2):
        if any(line[len(headings) :]):
            fault = "it has more cells than headings. Is there a comma in one?"
            raise TableError(fault, table, number)
    padding = [""] * len(headings)
    return [dict(zip(headings, line + padding, strict=False)) for line in lines]
