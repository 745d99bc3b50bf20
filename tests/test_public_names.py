import doctest
import importlib
import inspect
import re
import subprocess
import sys

import pytest

from fishlib.book.api_page import results_of
from fishlib.book.locations import source_folder

PACKAGES = [
    "fishlib",
    *(f"fishlib.{p}" for p in ("midas", "plots", "book", "book.workshop")),
]
API_PAGE = (source_folder() / "chapters/reference/api.md").read_text(encoding="utf-8")


def exported(package):
    module = importlib.import_module(package)
    things = {name: getattr(module, name) for name in module.__all__}
    # A result is documented under the function that returns it.
    shown = {result for it in things.values() for result in results_of(it)}
    return {
        name: it
        for name, it in things.items()
        if not inspect.ismodule(it) and it not in shown
    }


@pytest.mark.parametrize("package", PACKAGES)
def test_the_api_page_lists_exactly_the_exported_names(package):
    blocks = re.findall(rf"{{api}} {re.escape(package)}\n([^`]*)", API_PAGE)
    assert sorted(" ".join(blocks).split()) == sorted(exported(package))


@pytest.mark.parametrize("package", PACKAGES)
def test_every_exported_name_has_an_example_that_shows_a_result(package):
    examples = doctest.DocTestParser().get_examples
    lacking = [
        name
        for name, thing in exported(package).items()
        if not any(example.want for example in examples(thing.__doc__ or ""))
    ]
    assert lacking == []


def test_the_methods_load_no_plotting_or_notebook_code():
    code = "import fishlib, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "fishlib.growth" in loaded
    assert {"matplotlib", "IPython", "sphinx", "statsmodels"}.isdisjoint(loaded)
