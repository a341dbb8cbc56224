r"""Stock a drug that expires, from a supplier that fails (Czerniak 2023, chapter 3).

Every :math:`R` days a pharmacy tries to order up to :math:`S`. The order comes at
once if the supplier is up, and is lost if not. Demand is :math:`q` a day, and what
cannot be met is lost. With :math:`\pi_j` for the chance that the last :math:`j`
attempts have failed, and :math:`x = S/(qR)`, the policy minimises (3) of
chapter 6 subject to (5) and (7). That is the source's formulation (3.3):

.. math::

    \min_{R \ge 1,\; S \le eq} \;
    \frac{K}{R} + hqR \sum_j \pi_j \int_0^1 (x - j - u)^+ \, du
    \quad \text{subject to} \quad
    \sum_j \pi_j \min\{1, (j + 1 - x)^+\} \le \gamma.

No unit outlives its shelf life of :math:`e` days while :math:`S \le eq`.

Read the code in this order:

1. ``problem.py``: the inputs.
2. ``textbook.py``: the formulas and a search over a grid, as the chapter builds them.
3. ``solver/api.py``: `optimize` and `evaluate`.
4. ``solver/formulas.py`` and ``solver/cost_curve.py``: the cost as a function of R.
5. ``solver/line_search.py``, ``solver/branch_and_bound.py`` or
   ``solver/fixed_point.py``: the search of each method.
6. ``solver/simulation.py``: `simulate` and `trace`.
"""

from humops_lite.perishable import textbook as textbook
from humops_lite.perishable.problem import Problem, base_case
from humops_lite.perishable.solver.api import (
    daily_review_level,
    eoq_policy,
    evaluate,
    optimize,
)
from humops_lite.perishable.solver.results import Performance, Policy, Simulation
from humops_lite.perishable.solver.simulation import simulate, trace

__all__ = [
    "Performance",
    "Policy",
    "Problem",
    "Simulation",
    "base_case",
    "daily_review_level",
    "eoq_policy",
    "evaluate",
    "optimize",
    "simulate",
    "trace",
]
