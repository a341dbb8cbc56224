"""The exact optimum for a small table of scenarios, as one linear program."""

import numpy as np
import pulp

from humops_lite.airlift.solver.scenarios import Scenarios
from humops_lite.core import lp
from humops_lite.core.checks import Floats


def best_shares(
    table: Scenarios, surface_cost: Floats, *, free: float, held: float, may_fly: bool
) -> Floats:
    """Split `free` money among the regions and, last, the air reserve.

    The reserve also has the `held` money. Without `may_fly` it gets no more.
    """
    # In units of the largest demand and fare, the solver's tolerances suit any scale.
    unit, fare = table.demand.max() or 1.0, table.air_cost.max()
    demand, money = (table.demand / unit).tolist(), unit * fare
    c, a = (surface_cost / fare).tolist(), (table.air_cost / fare).tolist()
    regions = range(len(c))

    model = pulp.LpProblem("airlift", pulp.LpMinimize)
    surface = [model.add_variable(f"surface_{i}", 0) for i in regions]
    reserve = model.add_variable("reserve", 0, None if may_fly else 0)
    spent = pulp.lpDot(c, surface) + reserve
    model += spent == float(free / money), "budget"
    shortages = []
    for s, year in enumerate(demand):
        flown = [model.add_variable(f"flown_{s}_{i}", 0) for i in regions]
        unmet = [model.add_variable(f"unmet_{s}_{i}", 0) for i in regions]
        model += pulp.lpDot(a, flown) <= reserve + float(held / money), f"air_money_{s}"
        for i in regions:
            model += surface[i] + flown[i] + unmet[i] >= year[i], f"demand_{s}_{i}"
        shortages.append(pulp.lpSum(unmet))
    model += pulp.lpDot((table.weights / table.weights.max()).tolist(), shortages)
    lp.solve(model)

    spending = np.maximum(lp.values([*surface, reserve]) * [*c, 1], 0)
    return spending / spending.sum() if spending.any() else np.eye(len(spending))[0]
