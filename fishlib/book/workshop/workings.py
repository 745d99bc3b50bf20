"""A data file, the reader's settings, and the steps that follow from them.

Panels, reports and workbooks use a study through `Workings`, which knows none of them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from fishlib.book.locations import data_folder
from fishlib.book.workshop.data_file import DataFile
from fishlib.book.workshop.page import Estimate, Page
from fishlib.core import _validate

Step = tuple[str, Callable[[Page], None]]


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What is the same in every study of one kind."""

    title: str
    steps: Mapping[str, Step]
    settings: tuple[str, ...]
    example: tuple[str, Mapping[str, Any]]  # a file's name, and its settings
    headline: tuple[str, ...]  # the names of the main estimates
    cautions: tuple[str, ...]

    @property
    def shown_steps(self) -> list[str]:
        return [*self.steps, "report"]


class View(Protocol):
    """Something on the screen that must follow a step's results."""

    def wait(self) -> None: ...
    def update(self) -> None: ...
    def close(self) -> None: ...


class Workings:
    """Steps are worked out when first needed, and again after a change above them."""

    file: DataFile
    chosen: Mapping[str, Any]

    def __init__(self, plan: Plan, class_name: str) -> None:
        self.plan, self.class_name = plan, class_name
        self.views: dict[str, View] = {}
        self._pages: list[Page] = []

    def use(self, file: DataFile, **settings: Any) -> None:
        """Another file is another stock: nothing chosen for the last one applies."""
        self.file, self.chosen = file, settings
        self._start_again(0)

    def use_example(self) -> None:
        name, facts = self.plan.example
        self.use(DataFile.at(data_folder() / "workshop" / name), **facts)

    def change(self, **settings: Any) -> None:
        for name in settings:
            _validate.one_of("setting", name, self.plan.settings)
        merged = {**self.chosen, **settings}
        self.chosen = {name: x for name, x in merged.items() if x is not None}
        # A setting that no step offers yet may change what any of them suggests.
        step_of = {
            x.name: i for i, page in enumerate(self._pages) for x in page.settings
        }
        if settings:
            self._start_again(min(step_of.get(name, 0) for name in settings))

    def attach(self, step: str, view: View) -> None:
        """Keep `view` up to date from now on, in place of the step's last one."""
        if old := self.views.get(step):
            old.close()
        self.views[step] = view
        view.update()

    @property
    def title(self) -> str:
        stock = self.chosen.get("stock")
        return f"{self.plan.title}: {stock}" if stock else self.plan.title

    def page(self, step: str) -> Page:
        position = list(self.plan.steps).index(step)
        steps = list(self.plan.steps.values())
        for title, work in steps[len(self._pages) : position + 1]:
            earlier = {k: x for page in self._pages for k, x in page.results.items()}
            earlier["_estimates"] = [x for page in self._pages for x in page.estimates]
            page = Page(title, self.chosen, {"file": self.file, **earlier})
            with page.collecting():
                work(page)
            self._pages.append(page)
        return self._pages[position]

    def pages(self) -> list[Page]:
        return [self.page(step) for step in self.plan.steps]

    def main_estimates(self) -> list[Estimate]:
        """A later step's interval includes more kinds of error, so it wins."""
        latest = {x.name: x for page in self.pages() for x in page.estimates}
        return [latest[name] for name in self.plan.headline if name in latest]

    def warnings(self) -> list[tuple[str, str]]:
        """Every warning, and why any step stopped, with the title of its step."""
        return [
            (page.title, text)
            for page in self.pages()
            for text in (*page.warnings, page.stopped)
            if text
        ]

    def _start_again(self, first: int) -> None:
        del self._pages[first:]
        stale = self.plan.shown_steps[first:]
        views = [self.views[step] for step in stale if step in self.views]
        for view in views:
            view.wait()
        for view in views:
            view.update()
