"""The steady-state yield curve of a surplus production model."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.effort.equilibrium_production import SurplusProduction
from fishlib.plots._style import BLUE, GREEN, RED, axes

__all__ = ["surplus_production"]


def surplus_production(fit: SurplusProduction, ax: Axes | None = None) -> Axes:
    """Draw catch against effort, with Schaefer's (1954) or Fox's (1970) curve.

    Draw a second fit on the same `ax` to compare the two models.

    Examples
    --------
    >>> fit = fl.surplus_production([91, 158, 212, 238, 241], [10, 20, 30, 40, 60])
    >>> plots.surplus_production(fit).get_xlabel()
    'Effort'
    """
    _validate.instance("fit", fit, SurplusProduction)
    ax = axes(ax)
    ax.plot(fit.effort, fit.catch, "o", color=BLUE)
    effort = np.linspace(0, max(2 * fit.msy_effort, 1.1 * fit.effort.max()), 101)
    style, colour = ("--", GREEN) if fit.model == "fox" else ("-", RED)
    name = fit.model.capitalize()
    ax.plot(effort, fit.yield_at(effort), style, color=colour, label=name)
    ax.plot(fit.msy_effort, fit.msy, "D", color=colour, label=f"{name}'s MSY")
    ax.set(xlabel="Effort", ylabel="Catch")
    ax.legend()
    return ax
