"""The packages that the paper prints, and the cases of its experiments."""

from humops_lite.interventions.problem.loading import somalia_rows

WORKERS = (1450, 3000, 8000)  # the columns of Tables 2.14 and 2.15
MONTHLY_BUDGETS = (15, 25, 40)  # the rows of Table 2.14, in dollars a worker
FIXED_BUDGETS = (250_000, 435_000, 750_000, 1_000_000)  # the rows of Table 2.15
IN_DOUBT = (  # the rows of Table B.14
    *("kangaroo_care", "cord_care", "drying"),
    *("resuscitation", "uterotonics", "thermal_care"),
)
ETHIOPIAN_RESOURCES = {"budget": 1_218_010, "curriculum_minutes": 2225}  # Table B.13


def printed_package(table: str) -> dict[str, float]:
    """Give the coverage increases in a column of printed_packages.csv."""
    rows = somalia_rows("printed_packages")
    return {row["intervention"]: float(row[table]) for row in rows}


def ethiopian_package() -> dict[str, float]:
    """Table B.12: Ethiopia's interventions, at the reach of Somalia's workers."""
    return printed_package("table_b_12_ethiopia")


def workers_and_budgets() -> list[tuple[int, int]]:
    """List the cells of Table 2.14 and then of Table 2.15, row by row."""
    scaled = [(n, 12 * n * dollars) for dollars in MONTHLY_BUDGETS for n in WORKERS]
    return scaled + [(n, budget) for budget in FIXED_BUDGETS for n in WORKERS]
