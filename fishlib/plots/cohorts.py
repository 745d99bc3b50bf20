"""The fate of the fish in each class of a cohort analysis."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.plots._style import BLACK, GREY, RED, SKY, axes
from fishlib.yields.cohort_analysis import CohortAnalysis

__all__ = ["cohort_analysis"]


def cohort_analysis(cohort: CohortAnalysis, ax: Axes | None = None) -> Axes:
    """Draw what happens to the fish that reach each class (Jones 1984), and F.

    F, per year, is on a second scale at the right.

    Examples
    --------
    >>> lf = fl.LengthFrequency([72, 77, 82, 87], [3160, 2125, 887, 352])
    >>> growth = fl.Growth(linf=96, k=0.23)
    >>> cohort = fl.cohort_analysis(lf, growth, m=0.48, terminal_e=0.4)
    >>> plots.cohort_analysis(cohort).get_ylabel()
    'Fish reaching the class in a year'
    """
    _validate.instance("cohort", cohort, CohortAnalysis)
    ax = axes(ax)
    width = 0.9 * np.diff(cohort.edges)
    bottom = np.zeros(len(cohort.f))
    for heights, colour, label in (
        (np.append(cohort.numbers[1:], 0), SKY, "Survive"),
        (cohort.m * cohort.mean_numbers, GREY, "Die naturally"),
        (cohort.catch, RED, "Are caught"),
    ):
        ax.bar(cohort.midlengths, heights, width, bottom, color=colour, label=label)
        bottom = bottom + heights
    ax.set_xlabel(f"Length ({cohort.unit})")
    ax.set_ylabel("Fish reaching the class in a year")
    ax.set_ylim(0, 1.2 * cohort.recruits)
    ax.yaxis.set_major_formatter("{x:,.10g}")

    right = ax.twinx()
    right.plot(cohort.midlengths, cohort.f, ".-", color=BLACK, label="F")
    right.set(ylabel="Fishing mortality F (per year)", ylim=(0, 1.2 * cohort.f.max()))
    right.spines["right"].set_visible(True)
    handles = [*ax.containers, *right.lines]
    ax.legend(handles=handles, loc="upper center", ncols=4, columnspacing=1)
    return ax
