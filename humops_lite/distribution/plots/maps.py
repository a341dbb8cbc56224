"""Maps of a plan, drawn from the network's own positions. `plots` exports them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.lines import Line2D

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.distribution import Clusters, Network, Plan
from humops_lite.distribution.plots.backdrop import draw_backdrop
from humops_lite.distribution.problem import scenario_index
from humops_lite.teaching import style

_HEIGHT = 5.5  # inches
_SQUARE = np.pi / 4  # gives a square marker the area of a round one
_PALE = "#BDBDBD"
_CLUSTER_COLOURS = (style.BLUE, style.ORANGE, style.GREEN, style.RED, style.PURPLE)


def network_map(network: Network, *, ax: Axes | None = None) -> Axes:
    """Draw the facilities, and each clinic's cheapest link to a district hospital."""
    ax = _map_axes(network, ax)
    routes = network.district_cost[:, None] + network.delivery_cost
    ends = np.stack([network.districts[routes.argmin(axis=0)], network.clinics], axis=1)
    ax.add_collection(
        LineCollection(
            list(ends[np.isfinite(network.clinic_cost)]), colors=_PALE, lw=0.7
        )
    )
    _scatter(ax, network.clinics, s=6, color=style.BLUE, label="clinic", zorder=2)
    _scatter(
        ax,
        network.districts,
        s=24,
        marker="s",
        color=style.ORANGE,
        label="hospital",
        zorder=3,
    )
    stores = [p for p in (network.central, network.regions) if p is not None]
    if stores:
        places = np.vstack(stores)
        _scatter(
            ax, places, s=70, marker="*", color=style.BLACK, label="store", zorder=4
        )
    style.legend(ax, below=True, ncols=2)
    hospitals, clinics = network.delivery_cost.shape
    return _label(ax, f"{hospitals} hospitals supply {clinics} clinics")


def stock_map(plan: Plan, *, ax: Axes | None = None) -> Axes:
    """Draw the stock as the season starts. A marker's area is in proportion to it."""
    network = _network(plan)
    ax = _map_axes(network, ax)
    total = plan.clinic_stock.sum() + plan.district_stock.sum()
    area = _marker_area(network) / (max(total, plan.problem.mean_demand.sum()) or 1)
    _scatter(ax, network.clinics, s=2, color=_PALE)
    tiers = (
        (
            network.districts,
            plan.district_stock * _SQUARE,
            "s",
            style.ORANGE,
            "at a hospital",
        ),
        (network.clinics, plan.clinic_stock, "o", style.BLUE, "at a clinic"),
    )
    for places, stock, marker, colour, name in tiers:
        look = {"marker": marker, "color": colour, "alpha": 0.7, "label": name}
        _scatter(ax, places, s=area * stock, linewidths=0, **look)
    keys = [Line2D([], [], ls="", marker=m, color=c, label=n) for *_, m, c, n in tiers]
    style.legend(ax, below=True, handles=keys, ncols=1)
    held = plan.district_stock.sum() / (total or 1)
    return _label(ax, f"{held:.0%} of the stock waits at hospitals")


def shortage_map(
    plan: Plan, *, scenario: str | int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the share of demand unmet, in one scenario or on average.

    A marker's area is in proportion to the clinic's mean demand.
    """
    network, problem = _network(plan), plan.problem
    weights = _weights(plan, scenario)
    ax = _map_axes(network, ax)
    demand, unmet = weights @ problem.season_demand, weights @ plan.shortage
    dots = _scatter(
        ax,
        network.clinics,
        s=4
        + _marker_area(network)
        * problem.mean_demand
        / (problem.mean_demand.sum() or 1),
        c=100 * unmet / np.where(demand > 0, demand, 1),
        cmap=f"{style.COLORMAP}_r",
        vmin=0,
        vmax=100,
        edgecolors=style.GREY,
        linewidths=0.3,
    )
    bar = ax.figure.colorbar(dots, ax=ax, shrink=0.6, aspect=30)
    bar.set_label("Demand unmet (%)", fontsize=9)
    bar.ax.tick_params(labelsize=9)
    return _label(ax, f"{unmet.sum() / (demand.sum() or 1):.0%} of demand goes unmet")


def flow_map(
    plan: Plan, *, scenario: str | int | None = None, ax: Axes | None = None
) -> Axes:
    """Draw in-season shipments, in one scenario or on average, as arrows.

    A wider arrow carries more.
    """
    network, weights = _network(plan), _weights(plan, scenario)
    ax = _map_axes(network, ax)
    kinds = (
        (network.districts, plan.deliveries, style.ORANGE, "from a hospital"),
        (network.clinics, plan.transshipments, style.BLUE, "between clinics"),
    )
    flows = [np.tensordot(weights, table, axes=1) for _, table, *_ in kinds]
    widest = max(*(flow.max() for flow in flows), plan.problem.mean_demand.max()) or 1
    for (origins, _, colour, name), flow in zip(kinds, flows, strict=True):
        i, j = np.nonzero(flow)
        if i.size:
            ax.quiver(
                *origins[i].T,
                *(network.clinics[j] - origins[i]).T,
                angles="xy",
                scale_units="xy",
                scale=1,
                units="inches",
                width=0.004,
                headwidth=11,
                headlength=15,
                headaxislength=13,
                color=colour,
                edgecolor=colour,
                linewidth=2 * flow[i, j] / widest,
                alpha=0.8,
                label=name,
            )
    _scatter(ax, network.clinics, s=3, color=style.GREY)
    _scatter(ax, network.districts, s=12, marker="s", color=style.BLACK)
    keys = [Line2D([], [], color=colour, label=name) for *_, colour, name in kinds]
    style.legend(ax, below=True, handles=keys, ncols=1)
    senders = np.count_nonzero(flows[1].any(axis=1))
    return _label(ax, f"{senders} of {len(network.clinics)} clinics pass stock on")


def cluster_map(
    network: Network, clusters: Clusters, *, ax: Axes | None = None
) -> Axes:
    """Draw the clusters with their links. Colours repeat; lone clinics are grey."""
    ax = _map_axes(network, ax)
    labels = checks.instance("clusters", clusters, Clusters).labels
    if len(labels) != len(network.clinics):
        allowed = f"for the network's {len(network.clinics)} clinics"
        raise checks.invalid("clusters", clusters, allowed)
    alone = clusters.sizes[labels] == 1
    colours = np.take(_CLUSTER_COLOURS, labels, mode="wrap")
    lines = list(network.clinics[clusters.links])
    ax.add_collection(LineCollection(lines, colors=colours[clusters.links[:, 0]], lw=1))
    _scatter(ax, network.clinics[alone], s=5, color=_PALE)
    _scatter(ax, network.clinics[~alone], s=12, c=colours[~alone], zorder=3)
    count = np.count_nonzero(clusters.sizes > 1)
    if not count:
        return _label(ax, "No clinics are linked")
    many = f"{count} clusters of up to" if count > 1 else "One cluster of"
    return _label(ax, f"{many} {clusters.sizes[0]} clinics")


def _scatter(ax: Axes, places: Floats, **look: Any) -> PathCollection:
    return ax.scatter(places[:, 0], places[:, 1], **look)


def _network(plan: Plan) -> Network:
    return checks.instance("plan", plan, Plan).problem.network


def _weights(plan: Plan, scenario: str | int | None) -> Floats:
    if scenario is None:
        return plan.problem.probabilities
    names = plan.problem.scenario_names
    return 1.0 * (np.arange(len(names)) == scenario_index("scenario", scenario, names))


def _marker_area(network: Network) -> float:
    """Give the area of all the markers together, in square points."""
    return min(4000, 70 * len(network.clinics))


def _map_axes(network: Network, ax: Axes | None) -> Axes:
    checks.instance("network", network, Network)
    if network.clinics is None or network.districts is None:
        raise ValueError("A map needs a network with districts and clinics positions.")
    ax = style.axes(ax, height=_HEIGHT)
    ax.grid(False)
    ax.set_aspect("equal", adjustable="datalim")
    ax.update_datalim(np.vstack([network.clinics, network.districts]))
    ax.margins(0.07)
    draw_backdrop(network, ax)
    ax.locator_params("x", nbins=4)
    ax.locator_params("y", nbins=6)
    return ax


def _label(ax: Axes, title: str) -> Axes:
    return style.label(ax, title, x="East (km)", y="North (km)")
