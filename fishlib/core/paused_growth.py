"""Seasonal growth that stops for a part of each year."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from fishlib.core import _validate
from fishlib.core._validate import Floats
from fishlib.core.growth import Growth

__all__ = ["PausedGrowth"]


@dataclass(frozen=True)
class PausedGrowth(Growth):
    """The growth curve of Pauly et al. (1992), with a no-growth period each year.

    Growth slows smoothly, stops for the period, and starts smoothly again. It is a
    `Growth` with C = 1 whose season is squeezed into the rest of the year.

    Parameters
    ----------
    linf, t0
        As in `Growth`.
    k
        K per calendar year, so that it compares with the K of other curves. Pauly et
        al. give K′ = K / (1 − pause), per year of growing time.
    ts
        The time of year at which growth is fastest. The pause is half a year away.
    pause
        The no-growth period (NGT), as a fraction of the year.

    Examples
    --------
    >>> growth = fl.PausedGrowth(linf=50, k=0.5, ts=0, pause=0.4)
    >>> growth.length([1, 1.3, 1.5, 1.7, 2]).round(1)
    array([19.7, 26.4, 26.4, 26.4, 31.6])
    """

    c: float = field(default=1.0, init=False, repr=False)
    pause: float = field(kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        pause = _validate.number("pause", self.pause, at_least=0, below=1)
        object.__setattr__(self, "pause", pause)

    def _clock(self, t: ArrayLike) -> Floats:
        since_peak = np.asarray(t, dtype=float) - self.ts
        years = np.round(since_peak)
        phase = np.clip((since_peak - years) / (1 - self.pause), -0.5, 0.5)
        return self.ts + years + phase + np.sin(2 * np.pi * phase) / (2 * np.pi)

    def _time(self, clock: Floats) -> Floats:
        """The first time at which the clock shows `clock`, by bisection."""
        t, step = clock, 1.0
        for _ in range(50):
            step /= 2
            t = t + np.where(self._clock(t) < clock, step, -step)
        return t
