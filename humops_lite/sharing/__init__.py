r"""Two pharmacies that lend each other stock (Czerniak 2023, chapter 5).

Pharmacy :math:`k` has Poisson demand at the rate :math:`q_k`. Its supplier fails at
the rate :math:`\lambda_k` and recovers at the rate :math:`\mu_k`. While the supplier
is up, the stock :math:`H_k` is held at the level :math:`S_k`. An empty pharmacy
borrows from the other, :math:`o`, a unit at a time, and if both are empty the demand
is lost. The levels minimise the sum of the two long-run costs per day, (5) of
chapter 9. That is the source's equation (5.1), where :math:`c` is called :math:`t`:

.. math::

    \sum_{k=1}^2 h_k E[H_k] + c_{ok} q_k P(H_k = 0, H_o > 0)
    + b_k q_k P(H_1 = H_2 = 0).

Expiry does not enter this cost. It only limits the levels, through a chance of waste.

Read the code in this order:

1. ``problem.py``: the inputs.
2. ``textbook.py``: the whole chain and its costs, as the chapter builds them.
3. ``solver/api.py``: `optimize` and `evaluate`.
4. ``solver/single.py`` and ``solver/separable.py``: one pharmacy at a time.
5. ``solver/approximation.py`` and ``solver/waste.py``: the source's method.
6. ``solver/state_reduction.py`` and ``solver/pattern_search.py``: the exact method.
7. ``solver/simulation.py``: `simulate`.
"""

from humops_lite.sharing import textbook as textbook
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
