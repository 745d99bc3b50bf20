"""The regression behind a depletion estimate."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.effort.leslie_delury import Depletion
from fishlib.plots._style import BLUE, RED, axes

__all__ = ["depletion_line"]


def depletion_line(fit: Depletion, ax: Axes | None = None) -> Axes:
    """Draw the points and line of `leslie` or `delury`.

    Examples
    --------
    >>> fit = fl.leslie(catch=[200, 160, 128, 102], effort=[10, 10, 10, 10])
    >>> plots.depletion_line(fit).get_xlabel()
    'Adjusted cumulative catch'
    """
    ax = axes(ax)
    ax.plot(fit.line.x, fit.line.y, "o", color=BLUE, label="Periods used")
    is_leslie = fit.method == "Leslie"
    x = np.array([0, fit.initial if is_leslie else fit.line.x.max()])
    ax.plot(x, fit.line.predict(x), color=RED, label=f"{fit.method} line")
    if is_leslie:
        ax.plot(fit.initial, 0, "D", color=RED, markersize=9, label="Initial stock")
        ax.set(xlabel="Adjusted cumulative catch", ylabel="Catch per unit of effort")
        ax.set_ylim(bottom=0)
    else:
        ax.set(
            xlabel="Adjusted cumulative effort", ylabel="ln(catch per unit of effort)"
        )
    ax.set_xlim(left=0)
    ax.legend()
    return ax
