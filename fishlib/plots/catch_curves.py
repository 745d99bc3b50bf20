"""The catch curve, and the selection that comes from its left side."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.mortality.catch_curve import CatchCurve
from fishlib.mortality.selection import SelectionFit
from fishlib.plots._style import BLUE, GREY, RED, axes

__all__ = ["catch_curve", "selection"]


def catch_curve(curve: CatchCurve, ax: Axes | None = None) -> Axes:
    """Draw a length-converted catch curve (Pauly 1983), with its line and Z per year.

    Examples
    --------
    >>> lf = fl.LengthFrequency([62, 67, 72, 77, 82], [4660, 4362, 3160, 2125, 887])
    >>> curve = fl.catch_curve(lf, fl.Growth(linf=96, k=0.23), lengths=(64.5, 84.5))
    >>> plots.catch_curve(curve).get_xlabel()
    'Relative age (years)'
    """
    _validate.instance("curve", curve, CatchCurve)
    ax = axes(ax)
    ax.plot(curve.line.x, curve.line.y, "o", color=BLUE, label="Used in the line")
    others = ~curve.used & np.isfinite(curve.y)
    if others.any():
        x, y = curve.ages[others], curve.y[others]
        ax.plot(x, y, "o", color=BLUE, markerfacecolor="none", label="Not used")
    ends = curve.line.x[[0, -1]]
    ax.plot(ends, curve.line.predict(ends), color=RED, label=f"Z = {curve.z:.2f}")
    ax.set(xlabel="Relative age (years)", ylabel="ln(catch / Δt)")
    ax.set_xlim(left=0)
    ax.legend()
    return ax


def selection(fit: SelectionFit, ax: Axes | None = None) -> Axes:
    """Draw the shares caught by length, from `fit_selection`, and mark Lc.

    Examples
    --------
    >>> catch = [1575, 2673, 3455, 4660, 4362, 3160, 2125, 887]
    >>> lf = fl.LengthFrequency(range(47, 83, 5), catch)
    >>> curve = fl.catch_curve(lf, fl.Growth(linf=96, k=0.23), lengths=(64.5, 84.5))
    >>> plots.selection(fl.fit_selection(curve)).get_xlabel()
    'Length (cm)'
    """
    _validate.instance("fit", fit, SelectionFit)
    ax = axes(ax)
    name = "Logistic curve" if fit.method == "logistic" else "Moving average"
    ax.plot(fit.midlengths, fit.observed, "o", color=BLUE, label="Caught / predicted")
    # The curve passes through the quartiles too, which matters if classes are wide.
    lengths = np.append(fit.midlengths, [fit.l25, fit.l50, fit.l75])
    shares = np.append(fit.fitted, [0.25, 0.5, 0.75])
    order = np.argsort(lengths)
    ax.plot(lengths[order], shares[order], color=RED, label=name)
    ax.plot(
        [lengths.min(), fit.l50, fit.l50],
        [0.5, 0.5, 0],
        "--",
        color=GREY,
        label=f"Lc = {fit.l50:.1f} {fit.unit}",
    )
    ax.set(xlabel=f"Length ({fit.unit})", ylabel="Share selected")
    ax.set_ylim(-0.02, max(1, fit.observed.max()) * 1.05)
    ax.legend(loc="upper left")
    return ax
