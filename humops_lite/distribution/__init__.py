r"""Spread a season's malaria drugs over a country (Parvin et al. 2018, Section 3).

A supply :math:`\sigma` flows from a central store through regional stores to
district hospitals and clinics, in amounts :math:`x_{ij}` at unit costs :math:`c_{ij}`.
Demand scenario :math:`\omega` then occurs, with probability :math:`p_\omega`. More
shipments :math:`y_{ij}^\omega` may follow, at :math:`\rho` times the cost, and each
unit of the remaining shortage :math:`z_j^\omega` costs :math:`\pi_j`:

.. math::

    \min \sum_{ij} c_{ij} x_{ij} + \sum_\omega p_\omega \Big(
    \rho \sum_{ij} c_{ij} y_{ij}^\omega + \sum_j \pi_j z_j^\omega \Big).

The *recourse* says which later shipments are allowed: none, from districts to clinics
(delayed shipment), or between clinics as well (transshipment).
"""

from humops_lite.distribution.cases import base_case, stand_in
from humops_lite.distribution.problem import Problem
from humops_lite.distribution.problem.network import Network, build_network
from humops_lite.distribution.problem.scenarios import Scenarios, demand_scenarios
from humops_lite.distribution.solver.api import evaluate, optimize
from humops_lite.distribution.solver.clustering import Clusters, find_clusters
from humops_lite.distribution.solver.results import Plan
from humops_lite.distribution.solver.yardsticks import (
    EquityPrice,
    InformationValue,
    price_of_equity,
    shortage_floor,
    value_of_information,
)

__all__ = [
    "Clusters",
    "EquityPrice",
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
    "stand_in",
    "value_of_information",
]
