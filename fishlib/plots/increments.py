"""Growth rate against length."""

from __future__ import annotations

from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.growth.gulland_holt import GullandHolt
from fishlib.plots._style import BLUE, RED, axes

__all__ = ["gulland_holt"]


def gulland_holt(fit: GullandHolt, ax: Axes | None = None) -> Axes:
    """Draw Gulland and Holt's (1959) plot. The line meets the length axis at L∞.

    Examples
    --------
    >>> fit = fl.gulland_holt([13, 31, 45, 58], [22, 38, 50.6, 62.1], years=0.5)
    >>> plots.gulland_holt(fit).get_xlabel()
    'Mean length'
    """
    _validate.instance("fit", fit, GullandHolt)
    ax = axes(ax)
    ax.plot(fit.mean_length, fit.rate, "o", color=BLUE, label="Pairs of lengths")
    label = f"L∞ = {fit.linf:.4g}, K = {fit.k:.2g} per year"
    ax.plot([0, fit.linf], [fit.k * fit.linf, 0], color=RED, label=label)
    ax.set(xlabel="Mean length", ylabel="Growth in length per year", xlim=(0, None))
    if fit.rate.min() > 0:
        ax.set_ylim(bottom=0)
    ax.legend()
    return ax
