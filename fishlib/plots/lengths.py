"""Histograms of length samples."""

from __future__ import annotations

from matplotlib.axes import Axes

from fishlib.core.lengths import LengthFrequency
from fishlib.plots._style import BLUE, axes

__all__ = ["length_frequency"]


def length_frequency(lf: LengthFrequency, ax: Axes | None = None) -> Axes:
    """Draw the samples one under another, each scaled to its own tallest class.

    Examples
    --------
    >>> ax = plots.length_frequency(fl.LengthFrequency([11, 13, 15], [4, 12, 7]))
    >>> ax.get_xlabel()
    'Length (cm)'
    """
    ax = axes(ax)
    ax.set_xlabel(f"Length ({lf.unit})")
    table = lf.to_frame()
    samples = table.shape[1]
    if samples == 1:
        ax.bar(lf.midlengths, lf.pooled, 0.92 * lf.class_width, color=BLUE)
        ax.set_ylabel("Frequency")
        return ax
    for row, counts in enumerate(lf.counts.T):
        heights = 0.9 * counts / (counts.max() or 1)
        ax.stairs(heights - row, lf.edges, baseline=-row, fill=True, color=BLUE)
    labelled = range(0, samples, 1 + samples // 15)
    ax.set_yticks([-row for row in labelled], table.columns[labelled])
    ax.set_ylabel("Sample")
    return ax
