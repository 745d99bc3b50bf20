"""Weight against length."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.plots._style import BLUE, RED, axes
from fishlib.samples.length_weight import LengthWeightFit

__all__ = ["length_weight"]


def length_weight(fit: LengthWeightFit, ax: Axes | None = None) -> Axes:
    """Draw the fish and the fitted curve W = a · L^b, in the units of the data.

    Examples
    --------
    >>> fit = fl.fit_length_weight([30, 42, 55, 68], [0.63, 1.70, 3.40, 6.35])
    >>> plots.length_weight(fit).get_ylabel()
    'Weight'
    """
    _validate.instance("fit", fit, LengthWeightFit)
    ax = axes(ax)
    ax.plot(fit.length, fit.weight, "o", color=BLUE, markersize=4, label="Fish")
    length = np.linspace(0, fit.length.max(), 200)
    a = np.format_float_positional(fit.a, precision=3, fractional=False, trim="-")
    label = f"$W = {a}\\,L^{{{fit.b:.3g}}}$"
    ax.plot(length, fit.length_weight.weight(length), color=RED, label=label)
    ax.set(xlabel="Length", ylabel="Weight", xlim=(0, None), ylim=(0, None))
    ax.legend()
    return ax
