"""The recruitment pattern."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from fishlib.core import _validate
from fishlib.growth.recruitment_pattern import MONTHS, RecruitmentPattern
from fishlib.plots._style import BLACK, RED, SKY, axes

__all__ = ["recruitment_pattern"]


def recruitment_pattern(pattern: RecruitmentPattern, ax: Axes | None = None) -> Axes:
    """Draw recruitment by month, and its fitted pulses (Moreau and Cuende 1991).

    Examples
    --------
    >>> lf = fl.LengthFrequency([9, 11, 13, 15], [5, 60, 30, 2], ["2024-08-15"])
    >>> pattern = fl.recruitment_pattern(lf, fl.Growth(linf=50, k=0.6))
    >>> plots.recruitment_pattern(pattern).get_ylabel()
    'Recruitment above the lowest month (%)'
    """
    _validate.instance("pattern", pattern, RecruitmentPattern)
    ax = axes(ax)
    months = np.arange(12)
    ax.bar(months, pattern.percent, color=SKY)
    for i, (pulse, share) in enumerate(
        zip(pattern.fitted, pattern.shares, strict=True)
    ):
        style, colour = (("o-", BLACK), ("s--", RED))[i]
        label = f"Fitted pulse {i + 1} ({share:.0%})"
        ax.plot(months, pulse, style, color=colour, markersize=4, label=label)
    ax.set_xticks(months, MONTHS)
    ax.set_xlabel("Month in which the fish had length zero")
    ax.set_ylabel("Recruitment above the lowest month (%)")
    ax.legend()
    return ax
