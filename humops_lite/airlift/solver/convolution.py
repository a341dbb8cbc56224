"""The expected shortage of independent regions and its gradient, by convolution.

With one air cost a, let T = a sum_i (D_i - q_i)+ be the cost of flying all that is
needed. Since (T - R)+ = T - R + (R - T)+, chapter 1's equation (2) equals

    sum_i L_i(q_i)  -  [R - E(R - T)+] / a,

where L_i is the loss function of loss.py. With regional air costs, the second term
becomes the sum over k of w_k [R - E(R - T_k)+], in the notation of recourse.py.

`textbook.expected_shortage` convolves the regions' gaps on a fixed grid. Here:

- The grid runs from 0 to R only. The formula needs no more, so no tail is cut off.
- The probability between two grid points is shared between them so as to keep its
  mean. The error falls with the square of the step.
- The grid stretches with R, so the result is smooth in the plan.
- The convolutions use the fast Fourier transform, and give the gradient too.
"""

import numpy as np
from scipy import fft

from humops_lite.airlift.problem import Problem, costs, distributions
from humops_lite.airlift.solver.loss import loss_function
from humops_lite.airlift.solver.recourse import Shortage, cheapest_first
from humops_lite.core.checks import Floats


class Convolution:
    """The objective, for plans that deliver at most `most_units` to a region."""

    sampled = False

    def __init__(self, problem: Problem, most_units: float) -> None:
        air_cost, demands = costs(problem)[1], distributions(problem)
        self._order, self._weights = cheapest_first(air_cost)
        self._air_cost = air_cost[self._order]
        self._losses = [loss_function(demands[i], most_units) for i in self._order]
        self._cells = fft.next_fast_len(max(512, 16 * problem.regions), real=True)
        # Below this reserve, rounding error would swamp the steps of the grid.
        self._tiny = 1e-7 * float(air_cost @ np.abs(problem.mean_demand))

    def __call__(self, surface: Floats, reserve: float) -> Shortage:
        """Compute the expected shortage and its gradient."""
        stock = surface[self._order]
        method = self._small_reserve if reserve <= self._tiny else self._on_grid
        value, d_stock, d_reserve = method(stock, reserve)
        return Shortage(max(value, 0.0), d_stock[np.argsort(self._order)], d_reserve)

    def estimate(self, surface: Floats, reserve: float) -> tuple[float, float]:
        """Compute the expected shortage on a finer grid, and a standard error of 0."""
        if reserve <= self._tiny:
            return self(surface, reserve).value, 0.0
        cells = 8 * self._cells
        share_left = 1 - np.arange(cells) / cells  # of the reserve, at each grid point
        total, shortage = np.eye(1, cells)[0], 0.0
        for k, stock in enumerate(surface[self._order]):
            step = reserve / cells / self._air_cost[k]
            loss, _ = self._losses[k](stock + step * np.arange(cells + 1)).T
            masses = -np.diff(-np.diff(loss) / step, prepend=1)
            spectra = fft.rfft([total, masses], 2 * cells)
            total = fft.irfft(spectra[0] * spectra[1])[:cells]  # of T_k
            shortage += loss[0] - self._weights[k] * reserve * (1 - share_left @ total)
        return max(float(shortage), 0.0), 0.0

    def _small_reserve(self, stock: Floats, reserve: float) -> Shortage:
        """Take the limit as R falls to 0: it is all spent if any region runs out."""
        loss, survival = self._loss_and_survival(stock[:, None])[:, :, 0]
        slope = -float(self._weights @ (1 - np.cumprod(1 - survival)))
        return Shortage(float(loss.sum()) + slope * reserve, -survival, slope)

    def _on_grid(self, stock: Floats, reserve: float) -> Shortage:
        points = np.arange(self._cells + 1)
        step = (reserve / self._cells / self._air_cost)[:, None]  # in units of stock
        loss, survival = self._loss_and_survival(stock[:, None] + step * points)
        beyond = -np.diff(loss) / step  # P(the gap on the grid > each point)
        masses = -np.diff(beyond, prepend=1)
        unspent, d_masses = _unspent_share(masses, self._weights)
        flown = self._weights.sum() - unspent  # units per unit of reserve

        # The chain rule, back from the masses to the stocks and the reserve.
        d_beyond = np.diff(d_masses, append=0)
        d_stock = reserve * (d_beyond * np.diff(survival) / step).sum(axis=1)
        d_stretch = (d_beyond * (np.diff(points * survival) - beyond)).sum()
        return Shortage(
            value=float(loss[:, 0].sum() - reserve * flown),
            d_surface=d_stock - survival[:, 0],
            d_reserve=float(d_stretch - flown),
        )

    def _loss_and_survival(self, levels: Floats) -> Floats:
        """Look up L_i(x) and P(D_i > x), where row i of `levels` holds region i's x."""
        pairs = [loss(row) for loss, row in zip(self._losses, levels, strict=True)]
        return np.array(pairs).transpose(2, 0, 1)


def _unspent_share(masses: Floats, weights: Floats) -> tuple[float, Floats]:
    """Compute the sum of w_k E(1 - T_k / R)+, and its derivative in each mass.

    The sum is linear in one region's masses. Their coefficients are the convolution of
    two sequences, which a forward and a backward pass over the other regions build:

    - before[k] is the distribution of the cost of flying to the regions before k;
    - after[k] is the sum's terms from k on, as a function of the money left after k.

    The passes share one loop, since two transforms in a call cost little more than one.
    """
    regions, cells = masses.shape
    spectra = fft.rfft(masses, 2 * cells)
    before, after = np.empty_like(spectra), np.empty_like(spectra)
    share_left = np.arange(1, cells + 1) / cells

    passes = np.zeros((2, 2 * cells))
    passes[0, 0] = 1
    for k, j in enumerate(reversed(range(regions))):  # k goes forward and j backward
        passes[1, :cells] += weights[j] * share_left
        before[k], after[j] = transformed = fft.rfft(passes)
        if j > 0:
            passes = fft.irfft(transformed * spectra[[k, j]])
            passes[:, cells:] = 0

    d_masses = fft.irfft(before * after)[:, cells - 1 :: -1]  # money spent, not left
    return d_masses[0] @ masses[0], d_masses
