"""A mixed-integer linear program whose optimum is at least the model's.

The share of cause i that is left is exp(z_i), where z_i is the sum over j of
log(1 - g_ij x_j). The log is concave, so its chords lie below it. The exponential is
convex, so its tangents lie below it. With chords and tangents in their place, too few
deaths are left at every x, and so the most that can be saved is overstated.

Chords close in slowly on a tie between many plans, so each cause also gets linear cuts
that are exact wherever at most one of its interventions is partly scaled.

Every variable is a share of its largest value, and every limit is scaled to 1. The
solver's tolerances then mean the same whatever the units.
"""

import itertools
from typing import Any

import numpy as np
import pulp

from humops_lite.core import lp
from humops_lite.core.checks import Floats
from humops_lite.interventions.solver.model import Model

_FIRST_TANGENTS = 8
_NEAR = 1e-7  # knots or tangents closer than this are one
_MOST_EFFECT = 1 - 1e-10  # keeps the log finite
_OBJECTIVE = 1e4  # stands for all the lives that could be saved with no limits
_OPTIONS = {
    "mip_feasibility_tolerance": 1e-8,
    # On programs this small, these take a third to a half of the time.
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Relaxation:
    """The chords and tangents so far, for a model whose caps each fit the limits."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.most_saved = model.saved_by_cause(model.caps)
        self.causes = np.flatnonzero(self.most_saved > 0).tolist()
        self.effect = np.minimum(model.effect * model.caps, _MOST_EFFECT)
        self.lowest_z = np.log1p(-self.effect).sum(axis=1)
        acts = (self.effect > 0) & (self.most_saved > 0)[:, None]
        shared = acts.sum(axis=1) > 1  # any other cause is linear already
        self.curved = acts[shared].any(axis=0)
        self.knots = {j: [0.0, 1.0] for j in np.flatnonzero(model.caps).tolist()}
        self.tangents = {
            i: np.linspace(0, 1, _FIRST_TANGENTS).tolist()
            for i in np.flatnonzero(shared).tolist()
        }
        self.corners: dict[int, set[tuple[int, ...]]] = {i: {()} for i in self.causes}
        self.unteachable: list[list[int]] = []

    def solve(self, *, gap: float, seconds: float) -> tuple[Floats, float]:
        """Give the relaxation's best x and a bound, infinite if time runs out."""
        program, shares = self._program()
        lives = self.most_saved.sum() / _OBJECTIVE  # in a unit of the objective
        try:
            lp.solve(program, gapAbs=gap / lives, timeLimit=seconds, **_OPTIONS)
            bound = float(gap - lives * program.objective.value())
        except lp.SolverError:
            bound = np.inf
        found = np.zeros_like(self.model.caps)
        found[list(shares)] = lp.values(shares.values())
        found = np.where(found > _NEAR, np.minimum(found, 1), 0.0)
        found[found > 1 - 1e-12] = 1.0
        return found * self.model.caps, bound

    def tighten(self, x: Floats) -> bool:
        """Make the relaxation exact at x, and say whether that changed anything."""
        shares = x / np.where(self.model.caps > 0, self.model.caps, 1)
        z = np.log1p(-self.effect * shares).sum(axis=1)
        changes = [_cut(self.knots[j], shares[j]) for j in self.knots if self.curved[j]]
        for i in self.tangents:
            full = np.flatnonzero((shares == 1) & (self.effect[i] > 0))
            self.corners[i].add(tuple(full.tolist()))
        changes += [
            _add(at, z[i] / self.lowest_z[i]) for i, at in self.tangents.items()
        ]
        if not self.model.teachable(x):  # over a limit, by less than the solver sees
            self.unteachable.append(np.flatnonzero(x).tolist())
            return True
        return any(changes)

    def _program(self) -> tuple[pulp.LpProblem, dict[int, Any]]:
        program, model = pulp.LpProblem("interventions", pulp.LpMinimize), self.model
        shares, taught, weights = {}, {}, {}
        for j, knots in self.knots.items():
            shares[j] = program.add_variable(f"x_{j}", 0, 1)
            taught[j], weights[j] = _segments(program, j, knots, shares[j])

        for name, use, limits, variables in [
            ("scaling", model.scaling_use * model.caps, model.scaling_limits, shares),
            ("setup", model.setup_use * (model.caps > 0), model.setup_limits, taught),
        ]:
            can_bind = use.sum(axis=1) > limits
            for k in np.flatnonzero(can_bind).tolist():
                program += _total(use[k] / limits[k], variables) <= 1, f"{name}_{k}"
        for k, ids in enumerate(self.unteachable):
            program += (
                pulp.lpSum(taught[j] for j in ids) <= len(ids) - 1,
                f"not_all_{k}",
            )

        saved = {i: self._saved(program, i, shares, weights) for i in self.causes}
        scale = _OBJECTIVE / self.most_saved.sum()
        charges = _total(scale * model.prices * model.caps, shares)
        program += charges - _total(scale * self.most_saved, saved)
        return program, shares

    def _saved(
        self,
        program: pulp.LpProblem,
        i: int,
        shares: dict[int, Any],
        weights: dict[int, list[tuple[float, Any]]],
    ) -> Any:
        """Add the lives saved from one cause, as a share of the most there can be."""
        saved = program.add_variable(f"saved_{i}", 0, 1)
        effect, lowest = self.effect[i], float(self.lowest_z[i])
        most = float(-np.expm1(lowest))
        for k, full in enumerate(sorted(self.corners[i])):
            start, slopes = _overlap_cut(effect, list(full))
            ceiling = start / most + _total(slopes / most, shares)
            program += saved <= ceiling, f"overlap_{i}_{k}"
        if i not in self.tangents:
            return saved

        depth = program.add_variable(f"z_{i}", 0, 1)  # z_i over its lowest value
        chords = pulp.lpSum(
            float(np.log1p(-effect[j] * knot) / lowest) * weight
            for j in np.flatnonzero(effect).tolist()
            for knot, weight in weights[j]
        )
        program += depth <= chords, f"chords_{i}"
        for k, at in enumerate(self.tangents[i]):
            height = float(-np.expm1(at * lowest)) / most
            slope = float(-lowest * np.exp(at * lowest)) / most
            program += saved - slope * depth <= height - slope * at, f"tangent_{i}_{k}"
        return saved


def _segments(
    program: pulp.LpProblem, j: int, knots: list[float], share: Any
) -> tuple[Any, list[tuple[float, Any]]]:
    """Put x_j on at most one segment. Give y_j, and x_j as weights on the knots."""
    if len(knots) == 2:
        on = program.add_variable(f"on_{j}", 0, 1, cat="Integer")
        program += share <= on, f"taught_{j}"
        return on, [(1.0, share)]
    switches, weights = [], []
    for k, (low, high) in enumerate(itertools.pairwise(knots)):
        on = program.add_variable(f"on_{j}_{k}", 0, 1, cat="Integer")
        along = program.add_variable(f"along_{j}_{k}", 0, 1)
        program += along <= on, f"taught_{j}_{k}"
        switches.append(on)
        weights += [(low, on - along), (high, along)]
    program += pulp.lpSum(switches) <= 1, f"one_segment_{j}"
    program += share == pulp.lpSum(at * w for at, w in weights), f"coverage_{j}"
    return pulp.lpSum(switches), weights


def _overlap_cut(effect: Floats, full: list[int]) -> tuple[float, Floats]:
    """Bound the share of a cause that is saved by a plane through one corner.

    At the corner, the `full` interventions are at their caps and the rest at 0. Overlap
    only lessens an effect. So adding another gains at most its effect on the deaths
    that those leave, and cutting one back loses at least its effect on the deaths that
    all others leave.
    """
    logs = np.log1p(-effect)
    slopes = effect * np.exp(logs[full].sum())
    slopes[full] = effect[full] * np.exp(logs.sum() - logs[full])
    return float(-np.expm1(logs[full].sum()) - slopes[full].sum()), slopes


def _total(coefficients: Floats, variables: dict[int, Any]) -> Any:
    return pulp.lpSum(
        float(coefficients[k]) * term
        for k, term in variables.items()
        if coefficients[k]
    )


def _cut(knots: list[float], point: float) -> bool:
    """Add a knot. If it lies near an end of its segment, halve the segment too."""
    if not _add(knots, point):
        return False
    place = knots.index(point)
    low, high = knots[place - 1], knots[place + 1]
    if min(point - low, high - point) < (high - low) / 4:
        _add(knots, (low + high) / 2)
    return True


def _add(points: list[float], point: float) -> bool:
    if min(abs(point - old) for old in points) < _NEAR:
        return False
    points[:] = sorted([*points, float(point)])
    return True
