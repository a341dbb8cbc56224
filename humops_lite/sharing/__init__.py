r"""Two pharmacies that lend each other stock (Czerniak 2023, chapter 5).

Pharmacy :math:`k` has Poisson demand at the rate :math:`q_k`. Its supplier fails at
the rate :math:`\alpha_k` and recovers at the rate :math:`\beta_k`. While the supplier
is up, the stock :math:`I_k` is held at the level :math:`S_k`. An empty pharmacy
borrows from the other, :math:`o`, a unit at a time, and if both are empty the demand
is lost. The levels minimise the long-run cost per day, the source's equation (5.1):

.. math::

    \sum_{k=1}^2 h_k E[I_k] + t_{ok} q_k P(I_k = 0, I_o > 0)
    + b_k q_k P(I_1 = I_2 = 0).

Expiry does not enter this cost. It only limits the levels, through a chance of waste.
The source writes :math:`\lambda` and :math:`\mu` for :math:`\alpha` and :math:`\beta`.
"""

from humops_lite.sharing.problem import SYSTEMS, Problem, base_case
from humops_lite.sharing.solver.api import evaluate, optimize
from humops_lite.sharing.solver.break_even import break_even_transshipment_cost
from humops_lite.sharing.solver.results import SharingResult
from humops_lite.sharing.solver.simulation import simulate

__all__ = [
    "SYSTEMS",
    "Problem",
    "SharingResult",
    "base_case",
    "break_even_transshipment_cost",
    "evaluate",
    "optimize",
    "simulate",
]
