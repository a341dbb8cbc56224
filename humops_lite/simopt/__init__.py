r"""Search for a perishable (s, S) policy by simulation (Czerniak 2023, Chapter 2).

Each night, if stock on hand plus on order is below the reorder point :math:`s` and
the supplier is up, a pharmacy orders up to :math:`S`. Orders take a fixed lead time,
stock is used oldest first and expires at month ends, and unmet demand is lost. With
:math:`U_t` units short, :math:`X_t` wasted, :math:`O_t` orders placed and :math:`H_t`
units held on day :math:`t`, the policy solves

.. math::

    \min_{s \le S} \; E\Big[\frac{1}{T - T_0} \sum_{t = T_0 + 1}^{T}
    \big(b U_t + w X_t + K O_t + h H_t\big)\Big]

over a grid of levels. The horizon is :math:`T` days, of which the first :math:`T_0` are
a warm-up. The mean is estimated on random paths that every policy shares.

Read the code in this order:

1. ``problem.py``: the inputs.
2. ``textbook.py``: one day, a paired comparison and a search, as in the chapter.
3. ``solver/scenarios.py`` and ``solver/simulation.py``: the paths, and a policy's cost.
4. ``solver/api.py``: `optimize`, which hands the simulator to ``solver/search.py``.
5. ``solver/binary.py``, ``solver/compass.py`` or ``solver/lines.py``: each heuristic.
6. ``humops_lite/core/simulator/``: the fast simulator, shared with other models.
"""

from humops_lite.simopt import textbook as textbook
from humops_lite.simopt.problem import Problem, base_case
from humops_lite.simopt.solver.api import optimize
from humops_lite.simopt.solver.results import Policy, SearchResult, Simulation
from humops_lite.simopt.solver.scenarios import Scenarios, sample_scenarios
from humops_lite.simopt.solver.search import search_grid
from humops_lite.simopt.solver.simulation import replications_needed, simulate, trace

__all__ = [
    "Policy",
    "Problem",
    "Scenarios",
    "SearchResult",
    "Simulation",
    "base_case",
    "optimize",
    "replications_needed",
    "sample_scenarios",
    "search_grid",
    "simulate",
    "trace",
]
