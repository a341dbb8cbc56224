r"""Ship by surface now, or keep money for flights (Park, Kazaz and Webster 2018).

A budget :math:`B` buys stock :math:`q_i` for each region at the surface cost
:math:`c_i`, before demand :math:`D_i` is known. The rest, :math:`R`, pays for flights
at the air cost :math:`a` once it is known. Stock never moves between regions. The
plan solves equations (1) and (2) of chapter 1, which are also the paper's:

.. math::

    \min_{q, R \ge 0} \; E\Big[\Big(\sum_i (D_i - q_i)^+ - R/a\Big)^+\Big]
    \quad \text{subject to} \quad \sum_i c_i q_i + R = B.

Where air costs differ by region, flights serve the cheapest destination first.

Read the files in this order:

1. ``problem.py``: the inputs, and the paper's case.
2. ``textbook.py``: the plain solver that the chapter builds.
3. ``solver/api.py``: `optimize`, which chooses a method.
4. ``solver/convolution.py`` or ``solver/scenarios.py``: a plan's expected shortage.
5. ``solver/cutting_planes.py``: the search for the best plan.
"""

from humops_lite.airlift import textbook as textbook
from humops_lite.airlift.problem import Problem, base_case, uniform_upper_limit
from humops_lite.airlift.solver.api import (
    evaluate,
    optimize,
    perfect_foresight_shortage,
)
from humops_lite.airlift.solver.break_even import break_even_air_cost
from humops_lite.airlift.solver.results import ShipmentPlan
from humops_lite.airlift.solver.scenarios import sample_demand

__all__ = [
    "Problem",
    "ShipmentPlan",
    "base_case",
    "break_even_air_cost",
    "evaluate",
    "optimize",
    "perfect_foresight_shortage",
    "sample_demand",
    "uniform_upper_limit",
]
