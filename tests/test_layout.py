"""The maps of the library agree with its files."""

import importlib
import re

import pytest

from fishlib.book.locations import PACKAGE, source_folder

FOLDERS = {
    ".".join(path.parent.relative_to(PACKAGE.parent).parts): path.parent
    for path in sorted(PACKAGE.rglob("__init__.py"))
}


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_says_what_each_of_its_files_holds(name):
    folder = FOLDERS[name]
    named = set(
        re.findall(r"\b\w+(?:\.py|/(?!\w))", importlib.import_module(name).__doc__)
    )
    there = {path.name for path in folder.glob("*.py")}
    there |= {f"{path.parent.name}/" for path in folder.glob("*/__init__.py")}
    assert {x for x in there if not x.startswith("_")} <= named <= there


def test_contributing_and_the_tests_have_the_folders_of_the_library():
    text = (source_folder() / "CONTRIBUTING.md").read_text(encoding="utf-8")
    rows = set(re.findall(r"^\| `fishlib/(\w+)/`", text, re.MULTILINE))
    assert rows == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    for folder in FOLDERS.values():
        assert any(
            (source_folder() / "tests" / folder.relative_to(PACKAGE)).glob("test_*.py")
        )
