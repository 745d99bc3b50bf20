"""Thompson and Bell's curves by age, against the effort factor."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.plots._style import BLACK, BLUE, GREY, axes
from fishlib.yields.thompson_bell_by_age import AgePrediction

__all__ = ["thompson_bell_by_age"]


def thompson_bell_by_age(
    prediction: AgePrediction,
    ax: Axes | None = None,
    *,
    max_factor: float = 3.0,
    unit: str = "unit of the weights",
) -> Axes:
    """Draw Thompson and Bell's (1934) yield, and mean biomass on a second scale.

    The effort factor runs from 0 to `max_factor`. `unit` names the unit of weight.

    Examples
    --------
    >>> stock = fl.AgeGroups([900, 500], f=[0.1, 0.4], weights=[0.2, 1], m=0.5)
    >>> prediction = fl.thompson_bell_by_age(stock)
    >>> plots.thompson_bell_by_age(prediction, unit="kg").get_ylabel()
    'Yield in a year (kg)'
    """
    _validate.instance("prediction", prediction, AgePrediction)
    max_factor = _validate.number("max_factor", max_factor, above=0)
    ax = axes(ax)
    right = ax.twinx()
    table = prediction.to_frame(np.linspace(0, max_factor, 61))
    handles = [
        *ax.plot(table["yield"], color=BLUE, label="Yield (left scale)"),
        *right.plot(table["biomass"], "--", color=BLACK, label="Biomass (right scale)"),
    ]
    ax.axvline(1, color=GREY, linewidth=0.8)
    ax.set_title(f"Prediction for {prediction.term}")
    ax.set(xlim=(0, max_factor), xlabel="Effort factor (1 is the present effort)")
    ax.set_ylabel(f"Yield in a year ({unit})")
    right.set_ylabel(f"Mean biomass ({unit})")
    right.spines["right"].set_visible(True)
    for scale in (ax, right):
        scale.set_ylim(0, 1.05 * scale.get_ylim()[1])
        scale.yaxis.set_major_formatter("{x:,.10g}")
    ax.legend(handles=handles, loc="lower right")
    return ax
