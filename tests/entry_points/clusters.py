from humops_lite import clusters, distribution
from tests.entry_points import add, add_problem

values, chances = [[0, 2], [3, 1]], [0.25, 0.75]
demand = clusters.cluster_demand(values=values, probabilities=chances, periods=2)
p = clusters.Problem(
    demand=demand, shortage_penalty=[10, 12], transshipment_cost=[[0, 1], [2, 0]]
)


def solve(problem):
    return clusters.optimize(problem, max_total_stock=3)


add_problem(p, solve)
add_problem(demand, lambda demand: solve(p.replace(demand=demand)))
add(clusters.cluster_demand, values=values, probabilities=chances, periods=2)
add(clusters.optimize, problem=p, max_total_stock=3)
add(clusters.evaluate, problem=p, policy="chase", max_total_stock=3)
add(clusters.no_ship_band, policy=solve(p))
for function in (clusters.compare_decomposition, clusters.decomposed_cost):
    add(function, problem=p, clusters=[[0], [1]], total_stocks=[1, 3])
add(clusters.lower_bounds, problem=p, total_stock=3, samples=4)
add(clusters.to_packs, values=values, stock=[40, 9], probabilities=chances)

plan = distribution.optimize(
    distribution.Problem(
        network=distribution.build_network(
            central=[0, 0],
            regions=None,
            districts=[[0, 20]],
            clinics=[[3, 24], [0, 30]],
        ),
        demand=[[90, 10], [30, 70]],
        probabilities=[0.5, 0.5],
        supply=90,
        shortage_penalty=20,
    )
)
add(clusters.solve_clusters, plan=plan, periods=1, max_packs=4, clinic_stock=[50, 40])
