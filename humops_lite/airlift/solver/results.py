"""The record of a plan and its consequences."""

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about


class ShipmentPlan(Record):
    """What to ship now, what to hold back, and the shortage to expect."""

    surface: Floats = about("units sent to each region by surface", ":math:`q_i`.")
    air_budget: float = about("money kept for flights", ":math:`R`.")
    air_quantity: float = about(
        "units that this money can fly", ":math:`R/a`, at the cheapest air cost."
    )
    expected_shortage: float = about(
        "units of demand unmet, on average", "The total over all regions."
    )
    stocking_factors: Floats = about(
        "stock above mean demand, in standard deviations",
        r":math:`z_i = (q_i - \mu_i)/\sigma_i`, and 0 where demand is known.",
    )
    stockout_probabilities: Floats = about(
        "chance that surface stock runs out", ":math:`P(D_i > q_i)`, before any flight."
    )
    spending: float = about("money used")
    feasible: bool = about("whether that is within the budget")
    standard_error: float = about(
        "sampling error of the expected shortage",
        "It is 0 unless demand is correlated, and so sampled.",
    )
    optimality_gap: float | None = about(
        "most that a better plan could save",
        """In units of shortage. None for a plan that was only evaluated, or whose
        search gives no bound (``fair=True``).""",
    )
