"""Expected shortage for independent regions, by convolution.

Since (T - R)+ = T - R + (R - T)+, the shortage of `recourse` has the mean

    sum over i of L_i(q_i)  -  sum over k of w_k [R - E(R - T_k)+].

The last term needs the law of T_k on [0, R] alone, so no tail is cut off. T_k is a sum
of independent flight bills, and its law is the convolution of theirs. Each bill is put
on a lattice of `cells` steps from 0 to R, with the mass between two points shared so
as to keep its mean. The error falls with the square of the step, and the lattice
stretches with R, so the result is smooth in the plan.
"""

import numpy as np
from scipy import fft

from humops_lite.airlift.problem import Problem, costs, laws
from humops_lite.airlift.solver.loss import loss_function
from humops_lite.airlift.solver.recourse import Shortage, cheapest_first
from humops_lite.core.checks import Floats


class Convolution:
    """Scores plans that deliver at most `reach` units to a region."""

    def __init__(self, problem: Problem, *, reach: float) -> None:
        air_cost = costs(problem)[1]
        self._order, self._weights = cheapest_first(air_cost)
        self._air_cost = air_cost[self._order]
        self._losses = [
            loss_function(laws(problem)[i], reach=reach) for i in self._order
        ]
        self._cells = fft.next_fast_len(max(512, 16 * problem.regions), real=True)
        # Below this reserve, rounding error would swamp the steps of the lattice.
        self._tiny = 1e-7 * float(air_cost @ np.abs(problem.mean_demand))

    def __call__(self, surface: Floats, reserve: float, *, refine: int = 1) -> Shortage:
        """Score a plan, on a lattice `refine` times finer than the usual one."""
        stock = surface[self._order]
        if reserve <= self._tiny:
            value, by_stock, by_reserve = self._first_flight(stock, reserve)
        else:
            cells = refine * self._cells
            value, by_stock, by_reserve = self._on_lattice(stock, reserve, cells)
        return Shortage(max(value, 0.0), by_stock[np.argsort(self._order)], by_reserve)

    def _first_flight(self, stock: Floats, reserve: float) -> Shortage:
        """Take the limit of a small reserve: it is all spent if any region runs out."""
        loss, survival = (table[:, 0] for table in self._look_up(stock[:, None]))
        slope = -float(self._weights @ (1 - np.cumprod(1 - survival)))
        return Shortage(float(loss.sum()) + slope * reserve, -survival, slope)

    def _on_lattice(self, stock: Floats, reserve: float, cells: int) -> Shortage:
        points = np.arange(cells + 1)
        step = (reserve / cells / self._air_cost)[:, None]  # in units of each region
        loss, survival = self._look_up(stock[:, None] + step * points)
        beyond = -np.diff(loss) / step  # P(the bill on the lattice > each point)
        unspent, by_mass = _unspent_share(-np.diff(beyond, prepend=1), self._weights)
        flown = self._weights.sum() - unspent  # units per unit of reserve

        # The chain rule, back from the masses to the stocks and the reserve.
        by_beyond = np.diff(by_mass, append=0)
        by_stock = reserve * (by_beyond * np.diff(survival) / step).sum(axis=1)
        by_stretch = (by_beyond * (np.diff(points * survival) - beyond)).sum()
        return Shortage(
            value=float(loss[:, 0].sum() - reserve * flown),
            by_surface=by_stock - survival[:, 0],
            by_reserve=float(by_stretch - flown),
        )

    def _look_up(self, levels: Floats) -> tuple[Floats, Floats]:
        pairs = [loss(row) for loss, row in zip(self._losses, levels, strict=True)]
        return np.array([p[0] for p in pairs]), np.array([p[1] for p in pairs])


def _unspent_share(masses: Floats, weights: Floats) -> tuple[float, Floats]:
    """Give the sum of w_k E(1 - T_k / R)+, and its slope in each of the masses."""
    regions, cells = masses.shape
    spectra = fft.rfft(masses, 2 * cells)
    share_left = 1 - np.arange(cells) / cells

    # Forward: add one region's bill at a time to the total.
    total, unspent, totals_before = np.eye(1, cells)[0], 0.0, []
    for spectrum, weight in zip(spectra, weights, strict=True):
        totals_before.append(fft.rfft(total, 2 * cells))
        total = fft.irfft(totals_before[-1] * spectrum)[:cells]
        unspent += weight * (share_left @ total)

    # Backward: the transpose of a convolution is a correlation.
    by_total, by_mass = np.zeros(cells), np.empty_like(masses)
    for k in reversed(range(regions)):
        spectrum = fft.rfft(by_total + weights[k] * share_left, 2 * cells)
        by_mass[k] = fft.irfft(spectrum * totals_before[k].conj())[:cells]
        by_total = fft.irfft(spectrum * spectra[k].conj())[:cells]
    return unspent, by_mass
