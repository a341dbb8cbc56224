"""The inputs of the decision to share stock."""

import math
from typing import Any, NamedTuple, TypeAlias, Unpack

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.records import Inputs, about

SYSTEMS = ("share", "hoard", "separate", "one_supplier")
"""The arrangements that `Problem.system` can name."""

METHODS = ("exact", "paper")
MOST_LEVEL = 2_000_000
_SHORTEST_DAYS, _LONGEST_DAYS = 0.01, 100_000

Levels: TypeAlias = tuple[int, int]


class Problem(Inputs):
    """Two pharmacies that stock one drug, each from a supplier that can fail.

    Each of the first six fields is one number for both pharmacies, or a pair.

    Examples
    --------
    >>> Problem(
    ...     daily_demand=(4, 10), holding_cost=0.1, shortage_cost=80,
    ...     transshipment_cost=15, mean_up_days=180, mean_down_days=(20, 60),
    ... ).down_fraction
    array([0.1 , 0.25])
    """

    daily_demand: Any = about("mean demand, in units a day", ":math:`q_k`, Poisson.")
    holding_cost: Any = about("cost of keeping a unit for a day", ":math:`h_k`.")
    shortage_cost: Any = about("cost of a unit of demand lost", ":math:`b_k`.")
    transshipment_cost: Any = about(
        "cost of a unit lent: 1 to 2, and 2 to 1", ":math:`(c_{12}, c_{21})`."
    )
    mean_up_days: Any = about(
        "mean time between outages",
        r""":math:`1/\lambda_k`, from the end of one to the start of the next. Infinity
        is a supplier that never fails.""",
    )
    mean_down_days: Any = about(
        "mean length of an outage",
        r":math:`1/\mu_k`. Zero, too, is a supplier that never fails.",
    )
    shelf_life_days: float | None = about(
        "days a unit lasts; None if the drug keeps",
        ":math:`e`, counted from its arrival.",
        default=None,
    )
    waste_tolerance: float = about(
        "highest chance of waste allowed",
        r":math:`\eta`, at either pharmacy.",
        default=0.05,
    )
    system: str = about(
        "who lends, and when",
        """``"share"``: lend whenever the other is empty. ``"hoard"``: the same, but not
        while both suppliers are down. ``"separate"``: never lend. ``"one_supplier"``:
        lend as in ``"share"``, but every outage strikes both.""",
        default="share",
    )

    def _checked(self) -> dict[str, Any]:
        clean: dict[str, Any] = {
            name: _pair(name, cost, at_least=0, at_most=1e15)
            for name, cost in vars(self).items()
            if name.endswith("_cost")
        }
        clean |= {
            "daily_demand": _pair(
                "daily_demand", self.daily_demand, at_least=0, at_most=1e6
            ),
            "mean_up_days": _spell("mean_up_days", self.mean_up_days, never=math.inf),
            "mean_down_days": _spell("mean_down_days", self.mean_down_days, never=0),
            "waste_tolerance": checks.probability(
                "waste_tolerance", self.waste_tolerance
            ),
            "system": checks.option("system", self.system, SYSTEMS),
        }
        if self.shelf_life_days is not None:
            clean["shelf_life_days"] = checks.number(
                "shelf_life_days", self.shelf_life_days, above=0, at_most=1e15
            )
        if clean["system"] == "one_supplier":
            for name in ("mean_up_days", "mean_down_days"):
                if np.min(clean[name]) != np.max(clean[name]):
                    allowed = "the same for both when system is 'one_supplier'"
                    raise checks.invalid(name, clean[name], allowed)
        return clean

    @property
    def down_fraction(self) -> Floats:
        r"""The share of the time that each supplier is down, :math:`\theta_k`."""
        return np.array([site.down_fraction for site in sites(self)])


def base_case(**changes: Any) -> Problem:
    """Make the source's case (Table 5.4): fentanyl for surgery, in doses and USD.

    Examples
    --------
    >>> base_case(mean_down_days=90).down_fraction
    array([0.5, 0.5])
    """
    return Problem(
        daily_demand=45,
        holding_cost=0.025,
        shortage_cost=50,
        transshipment_cost=12.5,
        mean_up_days=90,
        mean_down_days=30,
        shelf_life_days=90,
    ).replace(**changes)


class Site(NamedTuple):
    """One pharmacy and its supplier, with rates per day."""

    demand: float
    failure: float
    recovery: float
    holding_cost: float
    shortage_cost: float
    borrowing_cost: float  # of a unit lent to this pharmacy

    @property
    def down_fraction(self) -> float:
        return self.failure / (self.failure + self.recovery)

    @property
    def up_fraction(self) -> float:
        return self.recovery / (self.failure + self.recovery)


def sites(problem: Problem) -> tuple[Site, Site]:
    """Split a problem into its two pharmacies."""

    def site(k: int) -> Site:
        up, down = _of(problem.mean_up_days, k), _of(problem.mean_down_days, k)
        return Site(
            demand=_of(problem.daily_demand, k),
            failure=1 / up if down else 0.0,
            recovery=1 / down if down else 1.0,
            holding_cost=_of(problem.holding_cost, k),
            shortage_cost=_of(problem.shortage_cost, k),
            borrowing_cost=_of(problem.transshipment_cost, 1 - k),
        )

    return site(0), site(1)


def checked_levels(given: Any) -> Levels:
    """Check an `order_up_to` argument: one whole number for both, or a pair."""
    levels = _pair("order_up_to", given)
    first, second = (
        checks.integer("order_up_to", _of(levels, k), at_least=1, at_most=MOST_LEVEL)
        for k in (0, 1)
    )
    return first, second


def _of(value: float | Floats, k: int) -> float:
    return float(value[k]) if isinstance(value, np.ndarray) else value


def _pair(name: str, value: Any, **bounds: Unpack[checks.Bounds]) -> float | Floats:
    return checks.one_or_each(name, value, count=2, per="pharmacy", **bounds)


def _spell(name: str, value: Any, *, never: float) -> float | Floats:
    """Check a mean number of days, where `never` means that supply never fails."""
    days = _pair(name, value, infinite=True)
    if not all(
        d == never or _SHORTEST_DAYS <= d <= _LONGEST_DAYS for d in np.ravel(days)
    ):
        allowed = (
            f"from {_SHORTEST_DAYS} to {_LONGEST_DAYS:,}, "
            f"or {never} for a supplier that never fails"
        )
        raise checks.invalid(name, value, allowed)
    return days
