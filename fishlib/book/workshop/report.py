"""A study as HTML: each step for the notebook, and the whole as a report."""

import platform
from functools import cache
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fishlib.book.workshop.page import as_text
from fishlib.book.workshop.study import Study
from fishlib.core._result import show_number

PACKAGES = ("fishbook", "numpy", "scipy", "pandas", "matplotlib", "python-calamine")
SIMULATED = "These data are simulated. They describe no real stock."


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)


def report_html(study: Study) -> str:
    """One file with no script and no link, so it opens anywhere with no internet."""
    return render(
        "report.html",
        title=title(study),
        file=study._file,
        pages=study._all_pages(),
        estimates=study._main_estimates(),
        warnings=all_warnings(study),
        cautions=study._cautions,
        record=record(study),
        code=code_to_repeat(study),
    )


def title(study: Study) -> str:
    stock = study._chosen.get("stock")
    return f"{study._title}: {stock}" if stock else study._title


def all_warnings(study: Study) -> list[tuple[str, str]]:
    """Every warning, and why any step stopped, with the title of its step."""
    return [
        (page.title, text)
        for page in study._all_pages()
        for text in (*page.warnings, page.stopped)
        if text
    ]


def record(study: Study) -> dict[str, str]:
    """The file and the software that gave these results."""
    return {
        "Data file": study._file.name,
        "Its SHA-256 checksum": study._file.sha256,
        "Python": platform.python_version(),
        **{package: version(package) for package in PACKAGES},
    }


def code_to_repeat(study: Study) -> str:
    """Suggested values are written out too, as a later version may suggest others."""
    settings = [x for page in study._all_pages() for x in page.settings]
    lines = [
        "from fishlib.book import workshop",
        "",
        f"study = workshop.{type(study).__name__}(",
        f"    {study._file.name!r},",
        *(
            f"    {x.name}={_plain(x.value)!r},"
            for x in settings
            if x.value is not None
        ),
        ")",
        "study.save('repeated')",
    ]
    return "\n".join(lines)


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("fishlib.book.workshop"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": show_number, "setting": as_text}
    environment.globals["simulated_notice"] = SIMULATED
    return environment
