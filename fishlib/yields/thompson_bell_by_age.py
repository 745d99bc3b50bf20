"""Thompson and Bell's prediction by age group, for the short and the long term."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishlib.core import _validate
from fishlib.core._result import Result
from fishlib.core._validate import Floats
from fishlib.yields.age_groups import AgeGroups

__all__ = ["AgePrediction", "thompson_bell_by_age"]


@dataclass(frozen=True, repr=False, eq=False)
class AgePrediction(Result):
    """The result of `thompson_bell_by_age`. An effort factor of 1 is today's effort.

    Yields are per year. Yields and biomasses are in the unit of the weights.
    """

    stock: AgeGroups
    years: int | None

    _title: ClassVar = "Thompson and Bell prediction by age"
    _labels: ClassVar = {
        "term": "Prediction for",
        "status_quo_yield": "Yield at today's effort (weight per year)",
        "status_quo_biomass": "Mean biomass at today's effort (weight)",
    }

    @property
    def term(self) -> str:
        """The time that the prediction is for, in words."""
        if self.years is None:
            return "the long term"
        return "next year" if self.years == 1 else f"{self.years} years ahead"

    @property
    def status_quo_yield(self) -> float:
        """The yield if effort does not change."""
        return float(self.to_frame([1])["yield"].iloc[0])

    @property
    def status_quo_biomass(self) -> float:
        """The mean biomass if effort does not change."""
        return float(self.to_frame([1])["biomass"].iloc[0])

    def to_frame(self, factors: ArrayLike | None = None) -> pd.DataFrame:
        """Return `yield` and mean `biomass` for each effort factor (0 to 3 by 0.1)."""
        if factors is None:
            factors = np.arange(31) / 10
        factors = _validate.numbers("factors", factors, at_least=0)
        stock = self.stock
        f = np.outer(factors, stock.f)
        if self.years is None:
            biomass = stock._mean_biomass(stock._steady_numbers(f), f)
        else:
            numbers = _fish_for_a_year(stock, stock.numbers, stock.f)[0]
            numbers = np.broadcast_to(numbers, f.shape)
            for _ in range(self.years):
                numbers, biomass = _fish_for_a_year(stock, numbers, f)
        return pd.DataFrame(
            {"yield": (f * biomass).sum(axis=1), "biomass": biomass.sum(axis=1)},
            index=pd.Index(factors, name="factor"),
        )


def thompson_bell_by_age(
    stock: AgeGroups, *, years: int | None = None
) -> AgePrediction:
    """Predict yield and biomass when every age group's F is multiplied by one factor.

    This is the model of Thompson and Bell (1934), as Lablache and Carrara (1988) write
    it. The youngest group has the same number of fish every year, at every effort.

    Parameters
    ----------
    stock
        The stock in the year of the data, from `slice_ages` or from your own table.
    years
        How many years after the year of the data to predict. Effort changes at the
        start of the first of them. Without it, the prediction is for the long term,
        when the stock no longer changes.

    Examples
    --------
    >>> stock = fl.AgeGroups(
    ...     [900, 500, 200], f=[0.1, 0.4, 0.4], weights=[0.2, 1, 2], m=0.5
    ... )
    >>> next_year = fl.thompson_bell_by_age(stock, years=1)
    >>> next_year.to_frame([1, 2])["yield"].round().tolist()
    [251.0, 429.0]
    """
    _validate.instance("stock", stock, AgeGroups)
    if years is not None:
        years = _validate.whole_number("years", years, at_most=200)
    return AgePrediction(stock, years)


def _fish_for_a_year(
    stock: AgeGroups, numbers: Floats, f: Floats
) -> tuple[Floats, Floats]:
    """The numbers one year on, and each group's mean biomass during that year."""
    survival = np.exp(-(f + stock.m) / stock.per_year)
    biomass = np.zeros_like(f)
    for _ in range(stock.per_year):
        biomass += stock._mean_biomass(numbers, f) / stock.per_year
        survivors = numbers * survival
        numbers = np.roll(survivors, 1, axis=-1)
        numbers[..., 0] = stock.numbers[0]
        if stock.plus_group:
            numbers[..., -1] += survivors[..., -1]
    return numbers, biomass
