"""What one step of a study chose, found and drew. Widgets and reports both show it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from fishlib.book.figures import encode
from fishlib.core import _validate
from fishlib.core._result import Interval, show_number
from fishlib.core.errors import DoubtfulEstimateWarning, InputError
from fishlib.plots._style import STYLE


class Waiting(Exception):
    """A step lacks the result of an earlier one, or a value only the reader knows."""


@dataclass(frozen=True)
class Setting:
    """One judgement. `kind` is float or str, or else the values to choose from."""

    name: str
    label: str
    kind: type | Sequence[Any]
    suggested: Any
    value: Any
    folded: bool

    @property
    def origin(self) -> str:
        if self.value is None:
            return "not given"
        if self.suggested is None:
            return "given"
        changed = self.value != self.suggested
        return f"changed from {as_text(self.suggested)}" if changed else "suggested"


@dataclass(frozen=True)
class Estimate:
    """`basis` says which errors the 95% interval includes."""

    name: str
    label: str
    value: float
    interval: Interval | None = None
    basis: str = ""

    @property
    def limits(self) -> str:
        return " to ".join(show_number(float(x)) for x in self.interval or ())


@dataclass(frozen=True)
class Picture:
    """A figure with a panel for each function of an axes, drawn when first shown."""

    alt: str
    plots: tuple[Callable[[Any], Any], ...]
    height: float

    @property
    def width(self) -> int:
        """In pixels on the page, at 100 to the inch."""
        return 660 if len(self.plots) == 1 else 760

    @cached_property
    def png(self) -> str:
        with rc_context(STYLE):
            size = self.width / 100, self.height
            figure = Figure(figsize=size, layout="constrained")
            panels = figure.subplots(1, len(self.plots), squeeze=False)[0]
            for plot, ax in zip(self.plots, panels, strict=True):
                plot(ax)
            return encode(figure, "png", dpi=130)


@dataclass
class Page:
    title: str
    chosen: Mapping[str, Any]
    earlier: Mapping[str, Any]
    settings: list[Setting] = field(default_factory=list)
    sentences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    table: pd.DataFrame | None = None
    # Sheets of the workbook, by name: rows of cells, header first.
    sheets: dict[str, list[list[Any]]] = field(default_factory=dict)
    results: dict[str, Any] = field(default_factory=dict)
    stopped: str = ""

    def choose(self, **specifications: tuple[Any, ...]) -> list[Any]:
        """Offer name=(label, kind, suggested), and return the values to use.

        All are offered before any is checked, so that a wrong one can be corrected.
        """
        return self._offer(specifications, folded=False)

    def choose_folded(self, **specifications: tuple[Any, ...]) -> list[Any]:
        """As `choose`, for options that few readers need."""
        return self._offer(specifications, folded=True)

    def _offer(self, specifications: Mapping[str, Any], folded: bool) -> list[Any]:
        offered = [
            Setting(name, label, kind, hint, self.chosen.get(name, hint), folded)
            for name, (label, kind, hint) in specifications.items()
        ]
        self.settings += offered
        for setting in offered:
            if setting.value is not None and setting.kind is float:
                _validate.number(setting.name, setting.value)
            elif not isinstance(setting.kind, type):
                _validate.one_of(setting.name, setting.value, setting.kind)
        return [setting.value for setting in offered]

    def need(self, *names: str) -> list[Any]:
        if not set(names) <= set(self.earlier):
            raise Waiting("This step needs a result from a step above.")
        return [self.earlier[name] for name in names]

    def say(self, sentence: str) -> None:
        self.sentences.append(sentence)

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)

    def estimate(
        self,
        name: str,
        label: str,
        value: float,
        interval: Interval | None = None,
        basis: str = "",
    ) -> None:
        basis = basis if interval else ""
        self.estimates.append(Estimate(name, label, float(value), interval, basis))

    def draw(self, alt: str, *plots: Callable[[Any], Any], height: float = 3.5) -> None:
        self.pictures.append(Picture(alt, plots, height))

    def add_sheet(self, name: str, frame: pd.DataFrame) -> None:
        frame = frame.reset_index() if frame.index.name else frame
        self.sheets[name] = [list(frame.columns), *frame.astype(object).values.tolist()]

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Put doubts and refusals on the page. Other faults are still raised."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DoubtfulEstimateWarning)
            try:
                yield
            except (InputError, Waiting) as reason:
                self.stopped = str(reason)
        for warning in caught:
            if issubclass(warning.category, DoubtfulEstimateWarning):
                self.warn(str(warning.message))
            else:
                warnings.warn(warning.message, stacklevel=2)

    @contextmanager
    def optional(self, what: str) -> Iterator[None]:
        """A part of a step whose refusal need not stop the rest."""
        try:
            yield
        except InputError as refusal:
            self.warn(f"No {what}: {refusal}")

    def as_plain_text(self) -> str:
        used = [
            f"{x.name}={as_text(x.value)}" for x in self.settings if x.value is not None
        ]
        lines = [self.title, *([", ".join(used)] if used else [])]
        lines += [*self.sentences, *self.notes]
        if self.table is not None:
            lines += [" | ".join(map(str, row)) for row in self.table.itertuples()]
        for x in self.estimates:
            limits = f" ({x.limits})" if x.interval else ""
            lines.append(f"{x.label}: {show_number(x.value)}{limits}")
        lines += [f"Warning: {warning}" for warning in self.warnings]
        return "\n".join([*lines, self.stopped]).strip()


def as_text(value: Any) -> str:
    """A setting as it is shown in its box."""
    if value is None:
        return ""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def rounded(value: float, digits: int = 3) -> float:
    """A suggestion that can be typed again exactly."""
    return float(f"{value:.{digits}g}")
