"""A data file, the reader's settings, and the steps that follow from them."""

import hashlib
import io
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from fishlib.book.locations import data_folder
from fishlib.book.workshop.page import Estimate, Page
from fishlib.core import _validate
from fishlib.core.errors import InputError
from fishlib.reading._sources import file_content

Step = tuple[str, Callable[[Page], None]]


@dataclass(frozen=True)
class DataFile:
    """The file as it was when it was chosen, so that the report describes that."""

    name: str
    content: bytes
    # The examples are simulated, and every page and figure must say so.
    simulated: bool = False

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "DataFile":
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"file is a {type(path).__name__}: give a file's path.")
        content = file_content(path)
        assert isinstance(content, bytes)
        return cls.of(Path(path).name, content)

    @classmethod
    def of(cls, name: str, content: bytes) -> "DataFile":
        examples = (data_folder() / "workshop").glob("simulated-*")
        return cls(name, content, any(x.read_bytes() == content for x in examples))

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    def open(self) -> io.BytesIO:
        return io.BytesIO(self.content)


class Study:
    """Steps are worked out when first needed, and again after a change above them."""

    _title: ClassVar[str]
    _steps: ClassVar[Mapping[str, Step]]
    _names: ClassVar[tuple[str, ...]]
    _example: ClassVar[tuple[str, Mapping[str, Any]]]
    _headline: ClassVar[tuple[str, ...]]
    _cautions: ClassVar[tuple[str, ...]]
    # "Run All Cells" makes a new study. It must not lose an upload or a choice.
    _on_screen: ClassVar[dict[type, "Study"]] = {}

    def __init__(
        self, file: str | os.PathLike[str] | None = None, **settings: Any
    ) -> None:
        self._pages: list[Page] = []
        self._panels: dict[str, Any] = {}
        self._chosen: dict[str, Any] = {}
        self._resumable = file is None
        if file is not None:
            self._file = DataFile.at(file)
        elif last := self._on_screen.get(type(self)):
            self._file, self._chosen = last._file, dict(last._chosen)
        else:
            self._use_example()
        self.change(**settings)

    def change(self, **settings: Any) -> None:
        """Change settings, as the widgets do. None returns one to its suggestion."""
        for name in settings:
            _validate.one_of("setting", name, self._names)
        merged = self._chosen | settings
        self._chosen = {name: x for name, x in merged.items() if x is not None}
        # A setting that no step offers yet may change what any of them suggests.
        step_of = {
            x.name: i for i, page in enumerate(self._pages) for x in page.settings
        }
        if settings:
            self._start_again(min(step_of.get(name, 0) for name in settings))

    def show(self, step: str) -> None:
        """Show one step in the notebook, with its widgets. The last is "report"."""
        from fishlib.book.workshop.panels import show

        show(self, _validate.one_of("step", step, [*self._steps, "report"]))
        if self._resumable:
            self._on_screen[type(self)] = self

    @property
    def results(self) -> dict[str, Any]:
        """The fishlib result of every step, by name, for further work in Python."""
        found = {k: x for page in self._all_pages() for k, x in page.results.items()}
        return {name: x for name, x in found.items() if not name.startswith("_")}

    def save(
        self, name: str | os.PathLike[str], *, overwrite: bool = False
    ) -> tuple[Path, Path]:
        """Write the report, `name`.html, and the workbook, `name`.xlsx."""
        from fishlib.book.workshop.report import report_html
        from fishlib.book.workshop.workbook import workbook_bytes

        stem = Path(name).expanduser()
        if stem.suffix.lower() in (".html", ".xlsx"):
            stem = stem.with_suffix("")
        if not stem.name.strip(". "):
            raise InputError(f"name={str(name)!r} cannot be used: give a file name.")
        paths = Path(f"{stem}.html"), Path(f"{stem}.xlsx")
        contents = report_html(self).encode("utf-8"), workbook_bytes(self)
        try:
            for path in filter(Path.exists, paths):
                if path.is_file() and path.read_bytes() == self._file.content:
                    raise InputError(f"{path.name} is your data: give another name.")
                if not overwrite:
                    raise InputError(
                        f"{path.name} is already there, so nothing was saved: give "
                        "another name, or ask to replace it (overwrite=True)."
                    )
            for path, content in zip(paths, contents, strict=True):
                with path.open("wb" if overwrite else "xb") as file:
                    file.write(content)
        except OSError as error:
            raise InputError(
                f"name={str(name)!r} cannot be written ({error.strerror}): check the "
                "folder, and close the file if it is open."
            ) from None
        return paths

    def _use(self, file: DataFile, **settings: Any) -> None:
        """Another file is another stock: nothing chosen for the last one applies."""
        self._file, self._chosen = file, settings
        self._start_again(0)

    def _use_example(self) -> None:
        name, facts = self._example
        self._use(DataFile.at(data_folder() / "workshop" / name), **facts)

    def _start_again(self, first: int) -> None:
        del self._pages[first:]
        stale = [*self._steps, "report"][first:]
        panels = [self._panels[step] for step in stale if step in self._panels]
        for panel in panels:
            panel.wait()
        for panel in panels:
            panel.update()

    def _page(self, step: str) -> Page:
        position = list(self._steps).index(step)
        for title, work in list(self._steps.values())[len(self._pages) : position + 1]:
            earlier = {k: x for page in self._pages for k, x in page.results.items()}
            earlier["_estimates"] = [x for page in self._pages for x in page.estimates]
            page = Page(title, self._chosen, {"file": self._file, **earlier})
            with page.collecting():
                work(page)
            self._pages.append(page)
        return self._pages[position]

    def _all_pages(self) -> list[Page]:
        return [self._page(step) for step in self._steps]

    def _main_estimates(self) -> list[Estimate]:
        """A later step's interval includes more kinds of error, so it wins."""
        latest = {x.name: x for page in self._all_pages() for x in page.estimates}
        return [latest[name] for name in self._headline if name in latest]
