r"""Spread a season's malaria drugs over a country (Parvin et al. 2018, Section 3).

A supply :math:`\sigma` is placed before the season: :math:`r_k` units at district
hospital :math:`k` for :math:`a_k` each, and :math:`q_j` at clinic :math:`j` for
:math:`b_j` each. Scenario :math:`\omega` then occurs, with probability :math:`p_\omega`
and demands :math:`d_j^\omega`. Hospitals deliver :math:`w_{kj}^\omega` and clinics
transship :math:`y_{ij}^\omega`, at :math:`\rho` times the arc's cost :math:`c`, and
each unit of the remaining shortage :math:`z_j^\omega` costs :math:`\pi_j`. This is the
two-stage stochastic program of chapter 4, equations (1) to (4):

.. math::

    \min \; & \sum_k a_k r_k + \sum_j b_j q_j + \sum_\omega p_\omega \Big(
    \rho \sum_{k,j} c_{kj} w_{kj}^\omega + \rho \sum_{i,j} c_{ij} y_{ij}^\omega
    + \sum_j \pi_j z_j^\omega \Big) \\
    \text{s.t.} \; & \sum_j q_j + \sum_k r_k \le \sigma, \qquad
    \sum_j w_{kj}^\omega \le r_k, \qquad z_j^\omega \le d_j^\omega, \\
    & q_j + \sum_k w_{kj}^\omega + \sum_i y_{ij}^\omega - \sum_i y_{ji}^\omega
    + z_j^\omega \ge d_j^\omega,

with no variable below zero. The *recourse* says which later shipments are allowed:
none, :math:`w` (delayed shipment), or :math:`w` and :math:`y` (transshipment).

Read ``textbook.py`` first, then ``problem/__init__.py`` for the inputs. The fast solver
starts in ``solver/api.py``, lays out the program in ``solver/formulation.py`` and
solves it in ``solver/column_generation.py``.
"""

from humops_lite.distribution import textbook as textbook
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.problem.malawi import base_case, stand_in
from humops_lite.distribution.problem.network import Network, build_network
from humops_lite.distribution.problem.scenarios import Scenarios, demand_scenarios
from humops_lite.distribution.solver.analysis import (
    price_of_equity,
    shortage_floor,
    split_gain,
    value_of_information,
)
from humops_lite.distribution.solver.api import evaluate, optimize
from humops_lite.distribution.solver.clustering import find_clusters
from humops_lite.distribution.solver.results import (
    Clusters,
    EquityPrice,
    GainSplit,
    InformationValue,
    Plan,
)

__all__ = [
    "Clusters",
    "EquityPrice",
    "GainSplit",
    "InformationValue",
    "Network",
    "Plan",
    "Problem",
    "Scenarios",
    "base_case",
    "build_network",
    "demand_scenarios",
    "evaluate",
    "find_clusters",
    "optimize",
    "price_of_equity",
    "shortage_floor",
    "split_gain",
    "stand_in",
    "value_of_information",
]
