"""Recompute the rows of published.csv: Montgomery (2023), Chapter 1."""

from collections.abc import Iterator

from humops_lite.lastmile import cases, eoq_heuristic, optimize, two_parameter_heuristic
from humops_lite.lastmile.paper import claims, sensitivity
from humops_lite.teaching.ledger import Computed

_Rows = Iterator[tuple[str, Computed]]


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    parts = [_two_states, _savings, _three_states]
    results = {id: value for part in parts for id, value in part()}
    return results | sensitivity.recompute() | claims.verdicts()


def _two_states() -> _Rows:
    for name, problem in cases.printed().items():
        ids = (f"{name}_opt_{part}" for part in ("reorder", "up_to", "disrupted"))
        yield from zip(ids, cases.thresholds(optimize(problem)), strict=True)
        rule = two_parameter_heuristic(problem)
        yield f"{name}_two_trigger", rule.reorder_point - 1
        yield f"{name}_two_up_to", rule.order_up_to
        yield f"{name}_eoq", eoq_heuristic(problem).order_up_to


def _savings() -> _Rows:
    for row in ("base_two", "base_eoq", "low_two", "low_eoq", "heavy_two"):
        name, rule = row.split("_")
        problem = cases.printed()[name]
        heuristic = eoq_heuristic if rule == "eoq" else two_parameter_heuristic
        saved = cases.percent_saved(problem, heuristic(problem))
        yield f"{row}_gap", round(saved.max(), 9)


def _three_states() -> _Rows:
    best = optimize(cases.flood_and_conflict())
    yield "three_reorder", best.reorder_point[0]
    yield "three_up_to", best.order_up_to[0]
    yield "three_flood", best.disrupted_order_up_to[0, 0]
    yield "three_conflict", best.disrupted_order_up_to[0, 1]
