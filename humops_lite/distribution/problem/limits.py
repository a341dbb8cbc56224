"""The limits of this model, and the checks that several of its records share."""

from collections.abc import Mapping, Set
from typing import Any

from humops_lite.core import checks

MOST_SITES = 3_000  # in a tier; the costs between clinics then take 72 MB
MOST_SCENARIOS = 2_000
MOST_BALANCES = 500_000  # scenarios times districts and clinics


def names(argument: str, given: Any, *, count: int, stem: str) -> tuple[str, ...]:
    """Check a name for each item, or number the items. Names may repeat."""
    if given is None:
        return tuple(f"{stem} {i + 1}" for i in range(count))
    if isinstance(given, Mapping | Set) or length(given) != count:
        raise checks.invalid(argument, given, f"one name per {stem.lower()} ({count})")
    return tuple(map(str, given))


def length(given: Any) -> int | None:
    """Give the length of a list, array or table, and None for anything else."""
    try:
        return None if isinstance(given, str) else len(given)
    except TypeError:
        return None


def limit_sites(argument: str, given: Any) -> None:
    """Refuse a tier with too many sites, before anything is copied."""
    checks.size_limit(
        f"The number of sites in {argument}",
        length(given) or 0,
        limit=MOST_SITES,
        advice="Plan one region at a time.",
    )
