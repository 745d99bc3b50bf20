"""A global search of ELEFAN's score, with no starting guess and no random numbers.

It scores curves spread evenly over the whole range. Then, round after round, it keeps
the best curve of each of many neighbourhoods and looks more closely around them all.
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fishlib.core._result import Interval
from fishlib.core._validate import Floats, read_only
from fishlib.growth.elefan._sweep import Best, Sweep


class Effort(NamedTuple):
    """How many curves a search scores, and how closely it looks in the end."""

    spread: int  # curves in the first, even spread
    rounds: int
    leaders: int  # neighbourhoods kept in each round
    followers: int  # new curves around each leader
    shrink: float  # size of a neighbourhood, relative to the round before


# By whether growth is seasonal.
FULL = {False: Effort(20_000, 9, 500, 5, 0.65), True: Effort(30_000, 30, 1000, 4, 0.89)}
QUICK = {False: Effort(1_400, 4, 60, 5, 0.55), True: Effort(5_000, 10, 150, 4, 0.75)}
ON_BOUND = 0.005  # share of the range, at each end


class Space(NamedTuple):
    """The range of a search. Its points have coordinates from 0 to 1."""

    linf: Interval
    k: Interval
    seasonal: bool

    @property
    def free(self) -> list[int]:
        """Which of (linf, k, c, ts) the search may change."""
        ranges = [low < high for low, high in (self.linf, self.k)]
        return np.flatnonzero([*ranges, self.seasonal, self.seasonal]).tolist()

    def curves(self, points: Floats) -> Floats:
        """Return rows of (linf, k, c, ts). L∞ and K go in equal ratios."""
        curves = np.zeros((len(points), 4))
        curves[:, self.free] = points
        for i, (low, high) in enumerate((self.linf, self.k)):
            curves[:, i] = np.minimum(low * (high / low) ** curves[:, i], high)
        return curves


def at_bounds(values: Floats, limits: Interval) -> NDArray[np.bool_]:
    """Tell which `values` lie on the low bound (first row) and on the high one."""
    low, high = limits
    margin = (high / low) ** ON_BOUND
    return np.array([values < low * margin, values > high / margin])


def search(
    sweep: Sweep, space: Space, efforts: dict[bool, Effort]
) -> tuple[Floats, Best]:
    """Return the curves that share the best score, widest range of t0 first."""
    points, found = _best_points(sweep, space, efforts)
    order = np.argsort(-found[2], kind="stable")
    return space.curves(points[order]), Best(*found[:, order])


def _best_points(
    sweep: Sweep, space: Space, efforts: dict[bool, Effort]
) -> tuple[Floats, Floats]:
    effort = efforts[space.seasonal]
    dimensions = len(space.free)
    if dimensions == 0:
        point = np.zeros((1, 0))
        return point, np.array(sweep.best(space.curves(point)))

    def inside(points: Floats) -> Floats:
        if space.seasonal:
            points[:, -1] %= 1  # ts goes round the year
        return points.clip(0, 1)

    size = effort.spread ** (-1 / dimensions)
    points = _even_points(effort.spread, dimensions)
    if space.seasonal:  # No seasons is a special case, so its best score is a floor.
        plain = _best_points(sweep, space._replace(seasonal=False), efforts)[0]
        points = np.concatenate([np.pad(plain[:1], [(0, 0), (0, 2)]), points])
    found = np.array(sweep.best(space.curves(points)))
    count = effort.leaders * effort.followers
    moves = 2 * _even_points(effort.rounds * count, dimensions) - 1
    for move in moves.reshape(effort.rounds, count, dimensions):
        # Only the best can lead again, so the rest are dropped.
        order = np.argsort(-found[0], kind="stable")
        ties = np.count_nonzero(found[0] == found[0, order[0]])
        order = order[: max(ties, 2 * count)]
        points, found = points[order], found[:, order]

        leaders = _first_in_each_cell(points, size)[: effort.leaders]
        new = inside(np.resize(leaders, move.shape) + 1.5 * size * move)
        points = np.concatenate([points, new])
        found = np.concatenate([found, sweep.best(space.curves(new))], axis=1)
        size *= effort.shrink

    tied = found[0] == found[0].max()
    return points[tied], found[:, tied]


def _first_in_each_cell(points: Floats, size: float) -> Floats:
    cells = np.floor(points / size) @ (2 + 1 // size) ** np.arange(points.shape[1])
    return points[np.sort(np.unique(cells, return_index=True)[1])]


@cache
def _even_points(count: int, dimensions: int) -> Floats:
    """Points that fill a cube evenly: multiples of irrational steps, modulo 1."""
    ratio = 2.0
    for _ in range(60):  # the golden ratio, generalised to more dimensions
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    steps = (ratio ** -np.arange(1.0, dimensions + 1)).round(12)
    return read_only((0.5 + np.outer(np.arange(count), steps)) % 1)
