"""The Powell-Wetherall plot."""

from __future__ import annotations

from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.mortality.mean_length import PowellWetherall
from fishlib.plots._style import BLUE, GREY, RED, axes

__all__ = ["powell_wetherall"]


def powell_wetherall(fit: PowellWetherall, ax: Axes | None = None) -> Axes:
    """Draw the points of Wetherall et al. (1987), and the line that meets zero at L∞.

    Examples
    --------
    >>> lf = fl.LengthFrequency([21, 23, 25, 27, 29], [50, 30, 16, 6, 1])
    >>> ax = plots.powell_wetherall(fl.powell_wetherall(lf, lengths=(21, 27)))
    >>> ax.get_xlabel()
    'Cut-off length L′ (cm)'
    """
    _validate.instance("fit", fit, PowellWetherall)
    ax = axes(ax)
    x, y, used = fit.cutoffs, fit.mean_lengths - fit.cutoffs, fit.used
    ax.plot(x[used], y[used], "o", color=BLUE, label="Used")
    if not used.all():
        ax.plot(x[~used], y[~used], "o", color=GREY, mfc="none", label="Not used")
    ends = [x[used][0], fit.linf]
    label = f"L∞ = {fit.linf:.1f} {fit.unit}, Z/K = {fit.z_over_k:.2f}"
    ax.plot(ends, fit.line.predict(ends), color=RED, label=label)
    ax.set_xlabel(f"Cut-off length L′ ({fit.unit})")
    ax.set_ylabel(f"Mean length above L′, minus L′ ({fit.unit})")
    ax.set_ylim(bottom=0)
    ax.legend()
    return ax
