r"""Rebalance stock among nearby clinics (Parvin et al. 2018, Section 4).

A cluster holds stocks :math:`x` and gets no more. In each period :math:`t` it may
ship, to reach stocks :math:`y` with the same total, at a cost :math:`C(x, y)`. Demand
:math:`D_t` then arrives, and each unit that clinic :math:`i` cannot supply is lost at
a penalty :math:`\pi_i`. With :math:`V = 0` after the last period, the least expected
cost obeys the chapter's equations (2) and (3). They are the paper's (19), written on
stocks of at least zero:

.. math::

    G_t(y) = E\big[\pi \cdot (D_t - y)^+ + V_{t+1}\big((y - D_t)^+\big)\big],
    \qquad V_t(x) = \min_y \; C(x, y) + G_t(y).

`solve_clusters` takes a national plan from `humops_lite.distribution`, and gives
every clinic in it such a policy.

Read ``problem/`` for the inputs, then ``textbook.py``, then ``solver/api.py``. That
leads to ``solver/dynamic_program.py`` for :math:`G` and ``solver/shipping.py`` for the
minimum. ``solver/national.py`` joins the two chapters.
"""

from humops_lite.clusters import textbook as textbook
from humops_lite.clusters.problem import Problem, base_case
from humops_lite.clusters.problem.demand import Demand, cluster_demand
from humops_lite.clusters.solver.api import evaluate, optimize
from humops_lite.clusters.solver.band import Band, no_ship_band
from humops_lite.clusters.solver.bounds import Bounds, lower_bounds
from humops_lite.clusters.solver.decomposition import (
    Comparison,
    compare_decomposition,
    decomposed_cost,
)
from humops_lite.clusters.solver.national import solve_clusters
from humops_lite.clusters.solver.packs import Packs, to_packs
from humops_lite.clusters.solver.results import Cluster, NationalPolicy, Policy

__all__ = [
    "Band",
    "Bounds",
    "Cluster",
    "Comparison",
    "Demand",
    "NationalPolicy",
    "Packs",
    "Policy",
    "Problem",
    "base_case",
    "cluster_demand",
    "compare_decomposition",
    "decomposed_cost",
    "evaluate",
    "lower_bounds",
    "no_ship_band",
    "optimize",
    "solve_clusters",
    "to_packs",
]
