"""The formulas that link a paper's numbers, and the verdict of each."""

from __future__ import annotations

import itertools
import math
import warnings
from collections.abc import Callable, Iterator
from typing import NamedTuple

from scipy.optimize import brentq

from fishlib.audit._reported import QUANTITIES, Reported, overlap
from fishlib.core._result import Interval
from fishlib.core.curves import Ogive
from fishlib.core.errors import DoubtfulEstimateWarning
from fishlib.core.growth import Growth
from fishlib.mortality.natural import natural_mortality
from fishlib.yields.per_recruit import YieldPerRecruit, yield_per_recruit

POINTS = ("e_max", "e_01", "e_05")
FROM_RATIOS = "Lc/L∞ and M/K"
COMPUTABLE_M_OVER_K = (0.01, 25.0)


class Row(NamedTuple):
    quantity: str
    reported: str
    rule: str
    low: float
    high: float
    verdict: str
    note: str = ""


def _pauly(linf: float, k: float, temperature: float) -> float:
    with warnings.catch_warnings():  # A huge L∞ is reported as a trap.
        warnings.simplefilter("ignore", DoubtfulEstimateWarning)
        return natural_mortality(Growth(linf, k), temperature=temperature).m


def _phi_prime(linf: float, k: float) -> float:
    return Growth(linf, k).phi_prime


# For each number, the ways to work it out: the first whose inputs were given is used.
RULES: dict[str, list[tuple[str, tuple[str, ...], Callable[..., float]]]] = {
    "phi_prime": [("log K + 2 log L∞", ("linf", "k"), _phi_prime)],
    "m": [("Pauly's equation", ("linf", "k", "temperature"), _pauly)],
    "f": [("Z − M", ("z", "m"), lambda z, m: z - m)],
    "e": [
        ("F/Z", ("f", "z"), lambda f, z: f / z),
        ("1 − M/Z", ("m", "z"), lambda m, z: 1 - m / z),
        ("F/(F + M)", ("f", "m"), lambda f, m: f / max(f + m, 1e-9)),
        ("1 − (M/K)/(Z/K)", ("m_over_k", "z_over_k"), lambda m, z: 1 - m / z),
    ],
    "z_over_k": [("Z and K", ("z", "k"), lambda z, k: z / k)],
    "m_over_k": [
        ("M and K", ("m", "k"), lambda m, k: m / k),
        ("M, Z and Z/K", ("m", "z", "z_over_k"), lambda m, z, ratio: m / z * ratio),
        ("Z, F and K", ("z", "f", "k"), lambda z, f, k: (z - f) / k),
    ],
    "lc_over_linf": [("Lc and L∞", ("lc", "linf"), lambda lc, linf: lc / linf)],
}


def _span(formula: Callable[..., float], *inputs: Interval) -> Interval:
    """The lowest and highest result, over the limits of the inputs."""
    results = [formula(*corner) for corner in itertools.product(*inputs)]
    return min(results), max(results)


def follows(name: str, given: dict[str, Reported]) -> tuple[str, Interval] | None:
    """The rule that gives `name` from the other numbers, and what it allows."""
    for rule, inputs, formula in RULES[name]:
        if all(each in given for each in inputs):
            return rule, _span(formula, *(given[each].limits for each in inputs))
    return None


def known(name: str, given: dict[str, Reported]) -> Interval | None:
    """The limits of a number that was reported, or else that follows."""
    if name in given:
        return given[name].limits
    found = follows(name, given)
    return found[1] if found else None


def _judge(name: str, reported: Reported, rule: str, possible: Interval) -> Row:
    verdict, note = "agrees", ""
    if not reported.rounds_from(possible):
        beyond = reported.value + math.copysign(0.999 * reported.step, reported.value)
        cut_from = min(reported.value, beyond), max(reported.value, beyond)
        if overlap(cut_from, possible):
            note = "agrees if its last digits were cut off, not rounded."
        else:
            verdict = "disagrees"
    return Row(QUANTITIES[name][0], reported.text, rule, *possible, verdict, note)


def _unchecked(name: str, reported: Reported, why: str) -> Row:
    symbol = QUANTITIES[name][0]
    return Row(symbol, reported.text, why, math.nan, math.nan, "not checked")


def check_number(name: str, given: dict[str, Reported]) -> Row:
    found = follows(name, given)
    if found:
        return _judge(name, given[name], *found)
    missing = [QUANTITIES[each][0] for each in RULES[name][0][1] if each not in given]
    return _unchecked(name, given[name], f"needs {', '.join(missing)}")


def _model(lc_over_linf: float, m_over_k: float) -> YieldPerRecruit:
    selection = Ogive(min(lc_over_linf, 0.999))
    return yield_per_recruit(Growth(1, 1), m=m_over_k, selection=selection)


def _lc_for(e_max: float, m_over_k: float) -> float:
    """The Lc/L∞ that gives this Emax, or the nearest that there is."""
    if e_max <= _model(0, m_over_k).e_max:
        return 0.0
    return brentq(lambda c: _model(c, m_over_k).e_max - e_max, 0, 0.999, xtol=1e-6)


def check_reference_points(given: dict[str, Reported]) -> Iterator[Row]:
    m_k, lc = known("m_over_k", given), known("lc_over_linf", given)
    lowest, highest = COMPUTABLE_M_OVER_K
    usable_m_k = m_k and lowest <= m_k[0] and m_k[1] <= highest
    # Every Lc past the peak of a cohort's biomass has Emax = 1.
    tells_lc = "e_max" in given and given["e_max"].limits[1] < 0.99
    if tells_lc and m_k and usable_m_k:  # And no Lc gives less than Lc = 0 does.
        least = min(_model(0, ratio).e_max for ratio in m_k)
        tells_lc = given["e_max"].limits[1] >= least
    for name in (name for name in POINTS if name in given):
        reported = given[name]

        def point(c: float, ratio: float, name: str = name) -> float:
            return getattr(_model(c, ratio), name)

        if not m_k:
            yield _unchecked(name, reported, "needs M/K")
        elif not usable_m_k:
            yield _unchecked(name, reported, "needs a possible M/K")
        elif lc and lc[0] >= 1:
            yield _unchecked(name, reported, "needs an Lc below L∞")
        elif lc:
            yield _judge(name, reported, FROM_RATIOS, _span(point, lc, m_k))
        elif name != "e_max" and tells_lc:
            possible = _span(
                lambda e, ratio: point(_lc_for(e, ratio), ratio),
                given["e_max"].limits,
                m_k,
            )
            yield _judge(name, reported, "Emax and M/K", possible)
        elif reported.limits[1] < (least := _span(point, (0, 0), m_k)[0]):
            yield _judge(name, reported, "M/K and any Lc", (least, 1))
        elif name == "e_max" and tells_lc:
            ratio = _lc_for(reported.value, sum(m_k) / 2)
            yield _unchecked(name, reported, f"implies Lc/L∞ = {ratio:.2f}")
        else:
            yield _unchecked(name, reported, "needs Lc")
