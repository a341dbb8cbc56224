r"""Two pharmacies that share both stock and a supplier (Appendix D.1.4).

Every outage starts with both shelves full, so it is enough to count the demands since
it began. The count is :math:`n` for a share :math:`\theta (1 - \rho) \rho^n` of the
time, with :math:`\rho = (q_1 + q_2)/(q_1 + q_2 + \mu)`. It splits binomially,
and all stock is gone at :math:`n = S_1 + S_2`. This sums (D.1.23) to (D.1.30) exactly.
"""

import numpy as np

from humops_lite.sharing.problem import Levels, Problem, sites
from humops_lite.sharing.solver import single
from humops_lite.sharing.solver.fundamental_matrix import log_chance
from humops_lite.sharing.solver.results import Flows


def flows(problem: Problem, levels: Levels) -> Flows:
    """Give the exact long-run averages."""
    pair = sites(problem)
    supplier, demands = pair[0], np.array([site.demand for site in pair])
    shares = demands / (demands.sum() or 1.0)
    n = np.arange(sum(levels))
    reached = single.empty(supplier, np.arange(len(n) + 1), demands.sum())
    time = -np.diff(reached)  # with exactly n demands gone by

    empty = np.zeros((2, len(n)))  # the chance, after n demands
    for k in (0, 1):
        others = np.arange(levels[1 - k])  # before the demand that empties k
        before = np.exp(log_chance(levels[k] - 1, others, demands[k], demands[1 - k]))
        empty[k, levels[k] :] = np.cumsum(shares[k] * before)

    loans = shares[:, None] * empty  # the chance that the next demand is a loan to k
    issues = shares[:, None] - loans + loans[::-1]  # that it comes off k's shelf
    left = np.array(levels)[:, None] - (np.cumsum(issues, axis=1) - issues)
    return Flows(
        stock=np.multiply(levels, supplier.up_fraction) + left @ time,
        borrowed=demands * (empty @ time),
        lost=demands * reached[-1],
    )
