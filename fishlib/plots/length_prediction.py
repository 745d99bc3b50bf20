"""Thompson and Bell's curves against the effort factor."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.plots._style import BLACK, BLUE, GREEN, GREY, RED, axes
from fishlib.yields.thompson_bell_by_length import LengthPrediction

__all__ = ["thompson_bell_by_length"]


def thompson_bell_by_length(
    prediction: LengthPrediction, ax: Axes | None = None, *, max_factor: float = 3.0
) -> Axes:
    """Draw Thompson and Bell's (1934) curves, each as % of its highest value shown.

    The MSY and the MEY are marked if they lie below the effort factor `max_factor`.

    Examples
    --------
    >>> lf = fl.LengthFrequency([15, 25, 35, 45], [900, 400, 60, 2])
    >>> cohort = fl.cohort_analysis(
    ...     lf, fl.Growth(linf=60, k=0.3), m=0.4, terminal_e=0.7, method="vpa",
    ...     length_weight=fl.LengthWeight(a=0.00001, b=3),
    ... )
    >>> prediction = fl.thompson_bell_by_length(cohort, price=[1, 2, 3, 3])
    >>> plots.thompson_bell_by_length(prediction).get_xlabel()
    'Effort factor (1 is the present effort)'
    """
    _validate.instance("prediction", prediction, LengthPrediction)
    max_factor = _validate.number("max_factor", max_factor, above=0)
    ax = axes(ax)
    table = prediction.to_frame(np.linspace(0, max_factor, 151))
    highest = table.max().where(table.max() > 0)
    has_cost = "profit" in table and not table["profit"].equals(table["value"])
    money = ("profit", "Value minus cost") if has_cost else ("value", "Value")
    for column, label, style, colour in (
        ("yield", "Yield", "-", BLUE),
        (*money, "-.", RED),
        ("biomass", "Biomass", "--", BLACK),
        ("ssb", "Spawning biomass", ":", GREEN),
    ):
        if column in table:
            percent = 100 * table[column] / highest[column]
            ax.plot(percent, style, color=colour, label=label)
    for name, factor, marker, colour in (
        ("MSY", prediction.msy_factor, "o", BLUE),
        ("MEY", prediction.mey_factor, "s", RED),
    ):
        if factor and factor <= max_factor:
            ax.plot(factor, 100, marker, color=colour, label=f"{name} at {factor:.2f}")
    ax.axvline(1, color=GREY, linewidth=0.8)
    ax.set(xlim=(0, max_factor), ylim=(0, 105))
    ax.set_xlabel("Effort factor (1 is the present effort)")
    ax.set_ylabel("Long-term level (% of its highest value)")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax
