"""Figures of policies. Each draws on `ax`, or in a new figure, and returns the axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from humops_lite.clusters import Comparison
from humops_lite.clusters.experiments import Gap
from humops_lite.clusters.plots.charts import policy_areas, wall_chart
from humops_lite.clusters.problem import limits
from humops_lite.core import checks
from humops_lite.teaching import style

__all__ = [
    "decomposition_gaps",
    "gap_map",
    "policy_areas",
    "rebalancing",
    "wall_chart",
]


def decomposition_gaps(
    comparison: Comparison, *, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the extra cost of separate clusters, and of never shipping: Table 7."""
    gaps = checks.instance("comparison", comparison, Comparison)
    worst = gaps.decomposition_gap_percent.max()
    return style.curves(
        gaps.total_stocks,
        {
            "separate clusters": gaps.decomposition_gap_percent,
            "no shipping": gaps.baseline_gap_percent,
        },
        title=title or f"Separate clusters cost up to {worst:.1f}% more",
        x="Stock in the group (units)",
        y="Extra cost over one cluster (%)",
        legend_below=True,
        ax=ax,
    )


def gap_map(gap: Gap, *, title: str, ax: Axes | None = None) -> Axes:
    """Colour two clinics' starting stocks by an extra cost, as in Figures 11 to 13."""
    table = checks.instance("gap", gap, Gap).table
    ax = style.axes(ax)
    ax.grid(False)
    image = ax.imshow(table.T, origin="lower", cmap=style.COLORMAP, aspect="auto")
    bar = ax.figure.colorbar(image, ax=ax, aspect=30)
    bar.set_label("Extra cost (USD)", fontsize=9)
    bar.ax.tick_params(labelsize=9)
    ax.locator_params(nbins=4)
    return style.label(ax, title, x="Clinic 1's stock (units)", y="Clinic 2's stock")


def rebalancing(
    before: ArrayLike, after: ArrayLike, *, names: Sequence[str], ax: Axes | None = None
) -> Axes:
    """Draw each clinic's stock before and after a review's shipments."""
    old = limits.quantities("before", before, ndim=1)
    new = limits.quantities("after", after, ndim=1)
    limits.one_per_clinic("after", new, len(old))
    if len(names) != len(old):
        raise checks.invalid("names", names, f"one name per clinic ({len(old)})")
    ax, places = style.axes(ax), np.arange(len(old))
    ax.barh(places - 0.2, old, height=0.4, color=style.GREY, label="now")
    ax.barh(places + 0.2, new, height=0.4, color=style.BLUE, label="after shipping")
    ax.set_yticks(places, names, parse_math=False)
    ax.invert_yaxis()
    ax.grid(False)
    style.legend(ax, below=True)
    moved = np.maximum(new - old, 0).sum()
    title = f"Move {moved:,.0f} units now" if moved else "Move nothing now"
    return style.label(ax, title, x="Stock (units)", y="")
