import numpy as np

from humops_lite import distribution
from humops_lite.distribution import cases
from tests.entry_points import add, add_problem

sites = {"central": [0, 0], "regions": [[0, 9]], "districts": [[0, 20]]}
sites["clinics"] = [[3, 24], [0, 30]]
p = distribution.Problem(
    network=distribution.build_network(**sites),
    demand=[[90, 10], [30, 70]],
    probabilities=[0.5, 0.5],
    supply=90,
    shortage_penalty=20,
)
add_problem(p, distribution.optimize)
add_problem(
    p.network, lambda network, p=p: distribution.optimize(p.replace(network=network))
)
add(distribution.build_network, **sites)
add(distribution.demand_scenarios, clinic_demand=[800, 80])
add(distribution.optimize, problem=p, equity="max", equity_weight=1.0)
add(distribution.evaluate, problem=p, clinic_stock=[40, 30])
add(
    distribution.find_clusters, transshipments=np.array([[[0, 5], [0, 0]]]), threshold=1
)
add(distribution.price_of_equity, problem=p, weights=[0, 1])
add(distribution.shortage_floor, problem=p)
add(cases.malawi, clinics=30)
add(distribution.split_gain, problem=p)
add(distribution.stand_in, clinics=28)
add(distribution.value_of_information, problem=p)
