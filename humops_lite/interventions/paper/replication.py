"""Recompute the rows of published.csv: Montgomery (2023), chapter 2 and appendix B."""

from collections.abc import Iterable, Iterator

from humops_lite.interventions import (
    Package,
    Problem,
    as_arrays,
    base_case,
    build_setting,
    cases,
    evaluate,
    optimize,
    read_tables,
)
from humops_lite.interventions.paper import claims
from humops_lite.teaching.ledger import Computed

_Values = Iterator[Computed]
_GALMUDUG_DEATHS = 4132  # as the paper gives them
_USAGE = ("worker_hours", "supervisor_hours", "budget", "curriculum_minutes")


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id. Ids run in the order of a table."""
    base = base_case()
    relaxed = base.replace(policy="relaxed")
    no_injection = base.replace(policy="no_injection")
    now, freed, oral = map(optimize, (base, relaxed, no_injection))
    copied = evaluate(relaxed, coverage_increase=cases.ethiopian_package())
    grid = [base.replace(workers=n, budget=b) for n, b in cases.workers_and_budgets()]
    return {
        **_numbered(1, _headlines(now, freed, oral)),
        **_coverage(10, base, now),
        **_coverage(35, relaxed, freed),
        **_coverage(60, no_injection, oral),
        **_numbered(85, _exchanges(now, freed)),
        **_numbered(90, (p.usage[key] for p in (now, freed, copied) for key in _USAGE)),
        "int102": copied.lives_saved,
        "int105": optimize(relaxed.replace(**cases.ETHIOPIAN_RESOURCES)).lives_saved,
        **_numbered(106, (optimize(case).lives_saved for case in grid)),
        **_numbered(127, _efficacies(relaxed, freed)),
        **_numbered(157, _inputs(base)),
        **claims.verdicts(base),
    }


def _numbered(first: int, values: Iterable[Computed]) -> dict[str, Computed]:
    return {f"int{n:03}": value for n, value in enumerate(values, start=first)}


def _headlines(now: Package, freed: Package, oral: Package) -> _Values:
    yield now.lives_saved
    yield from now.lives_saved_by_group.values()
    yield from [100 * now.lives_saved / _GALMUDUG_DEATHS] * 2  # printed in two ways
    yield len(now.selected)
    yield freed.lives_saved
    yield 100 * freed.lives_saved / _GALMUDUG_DEATHS
    yield oral.lives_saved


def _coverage(first: int, problem: Problem, best: Package) -> dict[str, Computed]:
    """Leave out the zeros that policy or stock forces, which test nothing."""
    cells = _numbered(first, best.coverage_increase.values()).items()
    caps = as_arrays(problem)["max_increase"]
    return dict(cell for cell, cap in zip(cells, caps, strict=True) if cap > 0)


def _exchanges(now: Package, freed: Package) -> _Values:
    yield len(set(freed.selected) - set(now.selected))
    for id in ("breastfeeding", "hand_washing", "sanitation", "iron"):
        yield id in now.selected and id not in freed.selected


def _efficacies(relaxed: Problem, freed: Package) -> _Values:
    for id in cases.IN_DOUBT:
        yield id in freed.selected
        for scale in (0.5, 0.25):
            best = optimize(relaxed.replace(efficacy_scale={id: scale}))
            yield id in best.selected
            yield best.lives_saved


def _inputs(base: Problem) -> _Values:
    setting, tables = base.setting, read_tables()
    for row in tables["programme"]:
        if row["setting"] == "share_other_tasks":
            row["value"] = 0.7
    yield base.reach
    yield base.limits["worker_hours"]
    yield Problem(setting=build_setting(tables)).limits["worker_hours"]
    yield base.limits["supervisor_hours"]
    yield 100 * (setting.efficacy == 0).mean()
    yield from setting.deaths
    yield from setting.treatments
    worker_hours, supervisor_hours, cost = as_arrays(base)["scaling_use"]
    yield from 60 * worker_hours
    yield from 12 * 60 * supervisor_hours
    yield from cost
