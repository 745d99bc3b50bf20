"""Writes a study's report and workbook, and replaces nothing unasked."""

from __future__ import annotations

import os
from pathlib import Path

from fishlib.book.workshop.report import report_html
from fishlib.book.workshop.workbook import workbook_bytes
from fishlib.book.workshop.workings import Workings
from fishlib.core.errors import InputError


def save_files(
    study: Workings, name: str | os.PathLike[str], *, overwrite: bool
) -> tuple[Path, Path]:
    stem = Path(name).expanduser()
    if stem.suffix.lower() in (".html", ".xlsx"):
        stem = stem.with_suffix("")
    if not stem.name.strip(". "):
        raise InputError(f"name={str(name)!r} cannot be used: give a file name.")
    paths = Path(f"{stem}.html"), Path(f"{stem}.xlsx")
    contents = report_html(study).encode("utf-8"), workbook_bytes(study)
    try:
        for path in filter(Path.exists, paths):
            if path.is_file() and path.read_bytes() == study.file.content:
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
