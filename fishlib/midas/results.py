"""What MIDAS returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from fishlib.core._result import Result, show_number
from fishlib.core._validate import Floats
from fishlib.midas._population import Year
from fishlib.midas.fishery import Fishery

# A float or an array, by the kind of result and the number of stocks.
Values = Any

COLUMNS = ("yield_ratio", "ssb_ratio", "recruit_ratio", "catch", "ssb", "exploitable")


@dataclass(frozen=True, repr=False, eq=False)
class States(Result):
    """The yearly quantities that all three results hold. See `Equilibrium`."""

    f: Values
    catch: Values
    catch_by_gear: Floats
    ssb: Values
    exploitable: Values
    recruited: Values
    recruits: Values
    m: Values
    juvenile_m: Values
    k: Values
    virgin_ssb: Values
    virgin_exploitable: Values
    virgin_recruits: Values

    @property
    def yield_ratio(self) -> Values:
        """The year's catch in weight, over the unfished exploitable biomass."""
        return self.catch / self.virgin_exploitable

    @property
    def ssb_ratio(self) -> Values:
        """Spawning stock biomass, over its unfished value."""
        return self.ssb / self.virgin_ssb

    @property
    def recruit_ratio(self) -> Values:
        """Recruitment, over its unfished value."""
        return self.recruits / self.virgin_recruits

    def _frame(self, **rows: Any) -> pd.DataFrame:
        """A row for each of `rows` and, in a fishery, for each stock (from 1)."""
        count = np.size(self.virgin_ssb)
        table = {name: np.repeat(values, count) for name, values in rows.items()}
        if np.ndim(self.virgin_ssb):
            table["stock"] = np.tile(np.arange(1, count + 1), np.size(self.f))
        return pd.DataFrame(table | {n: np.ravel(getattr(self, n)) for n in COLUMNS})

    def _summary(self, note: str, index: Any) -> list[list[str]]:
        rows = [["Quantity", "Name", note]]
        for name, label in self._labels.items():
            values = np.ravel(np.asarray(getattr(self, name))[index]).tolist()
            rows.append([label, name, "; ".join(map(show_number, values))])
        return rows

    _labels: ClassVar[Mapping[str, str]] = {
        "f": "Fishing mortality F (per year)",
        "yield_ratio": "Yield / unfished exploitable biomass",
        "ssb_ratio": "SSB / unfished SSB",
        "recruit_ratio": "Recruits / unfished recruits",
    }


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium(States):
    """The state in which a stock or a fishery settles (MRAG 1996, section 2.3.2).

    For a `Stock` the values are floats. For a `Fishery` they are arrays, with one value
    for each stock. Weights are in the unit of the stock's `length_weight`.

    Attributes
    ----------
    f
        The overall level of fishing, per year.
    yield_ratio, ssb_ratio, recruit_ratio
        `catch` over `virgin_exploitable`, `ssb` over `virgin_ssb`, and `recruits` over
        `virgin_recruits`.
    catch, catch_by_gear
        The yield of a year, in weight (equation 5); and the same for each gear.
    ssb
        Spawning stock biomass: the mean over the spawning season (equation 4).
    exploitable
        The year's mean biomass of fish longer than the smallest Lc (equation 6).
    recruited
        The year's mean biomass of fish older than `juvenile_age`.
    recruits
        Fish born at the start of the year.
    m, juvenile_m, k
        The year's mean rates after interactions: natural mortality of the oldest fish
        and of the youngest juveniles, and growth rate.
    virgin_ssb, virgin_exploitable, virgin_recruits
        The unfished values.
    """

    _title: ClassVar[str] = "MIDAS equilibrium"
    _fishery: Fishery = field(kw_only=True)
    _years: tuple[Year, ...] = field(kw_only=True)

    def to_frame(self) -> pd.DataFrame:
        """Return the age structure at the start of the year.

        With no `max_age`, the last age group holds all older fish too.
        """
        tables = [
            pd.DataFrame(
                {
                    "stock": place + 1,
                    "age": np.arange(len(year.numbers)),
                    "length": year.sizes.first,
                    "numbers": year.numbers,
                }
            )
            for place, year in enumerate(self._years)
        ]
        table = pd.concat(tables, ignore_index=True)
        return table if np.ndim(self.ssb) else table.drop(columns="stock")

    def _rows(self) -> list[list[str]]:
        return self._summary("Value", ...)


@dataclass(frozen=True, repr=False, eq=False)
class YieldCurve(States):
    """Equilibria at many levels of fishing.

    It has the attributes of an `Equilibrium`, with a first axis that runs over `f`.
    """

    _title: ClassVar[str] = "MIDAS yield curve"

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each level of fishing, and for each stock of a fishery."""
        return self._frame(f=self.f)

    def _rows(self) -> list[list[str]]:
        totals = self.catch.reshape(len(self.f), -1).sum(axis=1)
        return self._summary("At the highest point computed", totals.argmax())


@dataclass(frozen=True, repr=False, eq=False)
class Transient(States):
    """A stock or a fishery followed through time.

    It has the attributes of an `Equilibrium`, with a first axis that runs over `year`.
    Year 1 runs from time 0 to time 1. `f` is the mean of each year.
    """

    _title: ClassVar[str] = "MIDAS simulation"
    year: Values = field(kw_only=True)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each year, and for each stock of a fishery."""
        return self._frame(year=self.year, f=self.f)

    def _rows(self) -> list[list[str]]:
        return self._summary(f"In year {self.year[-1]}", -1)
