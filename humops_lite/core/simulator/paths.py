"""Daily paths, shaped (replications, days): their checks, and paths of demand."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from humops_lite.core import checks, distributions
from humops_lite.core.checks import Floats

Bools: TypeAlias = NDArray[np.bool_]

_MOST_DAYS = 100_000
_MOST_PATH_DAYS = 50_000_000
_MOST_DEMAND = 1e15  # a float holds every whole number up to here


def check_size(replications: Any, days: Any) -> tuple[int, int]:
    """Check the shape of paths before they are made."""
    replications = checks.integer("replications", replications, at_least=1)
    days = checks.integer("days", days, at_least=1)
    advice = "Use fewer replications, or lower horizon_days or warm_up_days."
    checks.size_limit("The number of days", days, limit=_MOST_DAYS, advice=advice)
    checks.size_limit(
        "Replications times days",
        replications * days,
        limit=_MOST_PATH_DAYS,
        advice=advice,
    )
    return replications, days


def check_shape(name: str, given: NDArray[Any], replications: int, days: int) -> None:
    """Check that an array is one path for all replications, or one for each."""
    if given.shape not in ((days,), (1, days), (replications, days)):
        allowed = f"shaped ({days},) or ({replications}, {days}), with a value a day"
        raise checks.invalid(name, given.shape, allowed)


def booleans(name: str, value: Any, *, ndim: tuple[int, ...] = (1, 2)) -> Bools:
    """Check an array of True and False, or of 1 and 0."""
    ready = isinstance(value, np.ndarray) and value.dtype == bool
    if ready and value.ndim in ndim and value.size:
        return value.copy(order="K")
    given = checks.array(name, value, ndim=ndim)
    if not ((given == 0) | (given == 1)).all():
        raise checks.invalid(name, value, "an array of True and False")
    return np.asarray(given == 1)


def draw(distribution: Any, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Sample a scipy distribution, classic or new style, or repeat a number."""
    if hasattr(distribution, "rvs"):
        return np.asarray(distribution.rvs(size=shape, random_state=rng), dtype=float)
    if hasattr(distribution, "sample"):
        return np.asarray(distribution.sample(shape, rng=rng), dtype=float)
    return np.full(shape, float(distribution))


def demand_paths(
    demand: Any, *, replications: int, days: int, rng: np.random.Generator
) -> Floats:
    """Turn a distribution, a number or an array into daily demand.

    Negative draws become 0. A number or a single path gives one row, which stands
    for every replication.

    Examples
    --------
    >>> demand_paths(4, replications=9, days=3, rng=np.random.default_rng(0))
    array([[4., 4., 4.]])
    """
    shape = check_size(replications, days)
    if distributions.is_distribution(demand):
        distributions.as_distribution("demand", demand)
        demand = np.maximum(draw(demand, shape, rng), 0)
    given = checks.array(
        "demand", demand, ndim=(0, 1, 2), at_least=0, at_most=_MOST_DEMAND
    )
    if given.ndim == 0:
        return np.full((1, shape[1]), given)
    check_shape("demand", given, *shape)
    return np.atleast_2d(given)
