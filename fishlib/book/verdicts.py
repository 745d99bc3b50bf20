"""Compares a recomputed value with a printed one."""

from __future__ import annotations

import math
from dataclasses import dataclass

from fishlib.book.published import Published, read_number
from fishlib.core._result import show_number

# Keeps a gap of exactly one unit from failing through binary rounding.
SLACK = 1 + 1e-9


@dataclass(frozen=True)
class Check:
    """A printed value, its recomputed value and the verdict that follows."""

    paper: str
    id: str
    entry: str
    row: str | None
    what: str
    where: str
    printed: str
    computed: float | None
    shown: str
    verdict: str
    note: str
    problem: str
    """Empty while the recorded verdict holds."""


def judge(value: Published, computed: float | None) -> Check:
    """Compute the verdict, and say if it is not the recorded one."""
    if computed is not None and not math.isfinite(computed):
        computed = None
    verdict = _verdict(value, computed)
    shown = _show(value, computed)
    problem = ""
    if verdict != value.verdict:
        problem = (
            f"printed {value.printed}, recomputed {shown}: the verdict is "
            f"'{verdict}', but '{value.verdict}' is recorded"
        )
    elif verdict == "differs" and computed is not None and value.pinned is not None:
        pinned, unit = read_number(value.pinned)
        if abs(computed - pinned) > unit * SLACK:
            problem = f"recomputed {computed:.6g}, but {value.pinned} is pinned"
    note = value.note
    if verdict == "close":
        tolerance = f"{value.tolerance:,.10g}"
        note = f"Within {tolerance}. {note}"
    return Check(
        paper=value.paper,
        id=value.id,
        entry=value.entry,
        row=value.row,
        what=value.what,
        where=value.where,
        printed=value.printed,
        computed=computed,
        shown=shown,
        verdict=verdict,
        note=note,
        problem=problem,
    )


def _verdict(value: Published, computed: float | None) -> str:
    if computed is None:
        return "unavailable"
    if value.is_statement:
        low = -math.inf if value.above is None else value.above
        high = math.inf if value.below is None else value.below
        gap = max(low - computed, computed - high)
        agrees = gap < 0
    else:
        printed, unit = read_number(value.printed)
        gap = abs(computed - printed)
        agrees = gap <= (value.rounded_to or unit) * SLACK
    if agrees:
        return "reproduced"
    if value.tolerance is not None and gap <= value.tolerance * SLACK:
        return "close"
    return "differs"


def _show(value: Published, computed: float | None) -> str:
    """One digit more than was printed, so that the reader can see the rounding."""
    if computed is None:
        return "none"
    if value.is_statement:
        return show_number(round(computed, 12) + 0.0)
    unit = value.rounded_to or read_number(value.printed)[1]
    decimals = max(0, 1 - math.floor(math.log10(unit) + 1e-9))
    if unit >= 1 and computed % 1 == 0:
        decimals = 0
    # The first rounding settles halves alike on every machine.
    return f"{round(float(f'{computed:.11g}'), decimals) + 0.0:,.{decimals}f}"
