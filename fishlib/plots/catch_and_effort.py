"""Figures of guilds, standardised catch rates and the models fitted to them."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fishlib.core import _validate
from fishlib.core.errors import InputError
from fishlib.effort.allen import AllenDepletion
from fishlib.effort.catch_rates import CatchRateIndex
from fishlib.effort.dynamic_production import DynamicProduction
from fishlib.effort.guilds import Guilds
from fishlib.plots._style import BLACK, BLUE, RED, axes

__all__ = ["catch_rate_fit", "catch_rate_index", "guild_tree"]


def guild_tree(guilds: Guilds, ax: Axes | None = None) -> Axes:
    """Draw the tree of a cluster analysis, as in MRAG (1996), and where it was cut.

    Examples
    --------
    >>> catch = pd.DataFrame([[90, 10], [8, 2], [1, 30]], index=["a", "b", "c"])
    >>> plots.guild_tree(fl.cluster_guilds(catch, guilds=2)).get_xlabel()
    'Distance at which the groups join'
    """
    from scipy.cluster.hierarchy import dendrogram

    _validate.instance("guilds", guilds, Guilds)
    ax = axes(ax)
    tree = dendrogram(np.array(guilds.tree), no_plot=True)
    for distances, places in zip(tree["dcoord"], tree["icoord"], strict=True):
        ax.plot(distances, places, color=BLUE)
    names = [guilds.species[i] for i in tree["leaves"]]
    # SciPy puts the leaves at 5, 15, 25, ...
    ax.set_yticks(5 + 10 * np.arange(len(names)), names, parse_math=False)
    count = len(guilds.members)
    if count > 1:
        heights = np.append(0, guilds.tree[:, 2])
        cut = (heights[-count] + heights[1 - count]) / 2
        ax.axvline(cut, color=RED, linestyle="--", label=f"Cut into {count} guilds")
        ax.legend(loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0)
    ax.set(xlabel="Distance at which the groups join", ylabel="Species")
    ax.set_xlim(left=0)
    return ax


def catch_rate_index(index: CatchRateIndex, ax: Axes | None = None) -> Axes:
    """Draw the raw and the standardised catch rates, with 95% intervals.

    Examples
    --------
    >>> trips = pd.DataFrame({"year": [1, 1, 2, 2], "catch": [9, 8, 5, 6], "effort": 1})
    >>> index = fl.standardise_catch_rates(trips, factors=[])
    >>> plots.catch_rate_index(index).get_ylabel()
    'Catch per unit of effort'
    """
    _validate.instance("index", index, CatchRateIndex)
    ax = axes(ax)
    table = index.to_frame()
    years = table.index
    ax.fill_between(years, table.low, table.high, color=BLUE, alpha=0.2, linewidth=0)
    ax.plot(years, table.standardised, "o-", color=BLUE, label="Standardised")
    ax.plot(years, table.raw, "s--", color=RED, label="Raw")
    ax.xaxis.set_major_locator(MaxNLocator(nbins="auto", integer=True))
    ax.set(xlabel="Year", ylabel="Catch per unit of effort")
    ax.set_ylim(bottom=0)
    ax.legend()
    return ax


def catch_rate_fit(
    fit: AllenDepletion | DynamicProduction, ax: Axes | None = None
) -> Axes:
    """Draw the observed catch rates and those of `allen` or `dynamic_production`.

    Examples
    --------
    >>> fit = fl.allen([182, 161, 149, 141, 137], [10] * 5, m=0.4)
    >>> plots.catch_rate_fit(fit).get_xlabel()
    'Period'
    """
    if not isinstance(fit, AllenDepletion | DynamicProduction):
        raise InputError(
            f"fit is a {type(fit).__name__}: give the result of fl.allen or of "
            "fl.dynamic_production."
        )
    ax = axes(ax)
    name, step = "Allen", "Period"
    if isinstance(fit, DynamicProduction):
        name, step = fit.model.capitalize(), "Year"
    periods = np.arange(1, len(fit.rates) + 1)
    ax.plot(periods, fit.rates, "o", color=BLACK, label="Observed")
    ax.plot(periods, fit.fitted, color=RED, label=f"{name} model")
    ax.xaxis.set_major_locator(MaxNLocator(nbins="auto", integer=True))
    ax.set(xlabel=step, ylabel="Catch per unit of effort")
    ax.set_ylim(bottom=0)
    ax.legend()
    return ax
