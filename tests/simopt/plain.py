"""Appendix A.1 as a plain loop over age buckets: the yardstick for tests and timing."""


def path_cost(problem, demand, up, s, S, warm_up=30):
    life = problem.shelf_life_months or len(demand)
    b, z = problem.shortage_cost, problem.waste_cost
    K, h = problem.order_cost, problem.holding_cost
    shelf = [0] * (life - 1) + [problem.initial_stock]
    road = [0] * (problem.lead_time_days + 1)
    total = 0.0
    for day, (wanted, supplier_up) in enumerate(zip(demand, up, strict=True), start=1):
        shelf[-1] += road.pop(0)
        for age in range(life):
            used = min(wanted, shelf[age])
            shelf[age] -= used
            wanted -= used
        wasted = 0
        if day % 30 == 0:
            wasted = shelf.pop(0)
            shelf.append(0)
        held = sum(shelf)
        position = held + sum(road)
        placed = supplier_up and position < s
        road.append(S - position if placed else 0)
        if day > warm_up:
            total += b * wanted + z * wasted + K * placed + h * held
    return total / (len(demand) - warm_up)


def costs(problem, scenarios, s, S, warm_up=30):
    paths = zip(scenarios.demand, scenarios.supply_available, strict=True)
    return [
        path_cost(problem, demand.tolist(), up.tolist(), s, S, warm_up)
        for demand, up in paths
    ]
