"""A study as an Excel workbook."""

from __future__ import annotations

import base64
import io
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font

from fishlib.book.workshop import report
from fishlib.book.workshop.workings import Workings
from fishlib.reading.writing import append_exactly

ROW_PIXELS = 20
WIDEST_COLUMN = 90


def workbook_bytes(study: Workings) -> bytes:
    book = Workbook()
    book.remove(book.active)
    for name, rows in _sheets(study).items():
        _fill(book.create_sheet(name), rows)
    _add_figures(book.create_sheet("Figures"), study)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _sheets(study: Workings) -> dict[str, list[list[Any]]]:
    pages = study.pages()
    estimates: list[list[Any]] = [
        ["Step", "Quantity", "Value", "95% low", "95% high", "Errors from"],
        *(
            [page.title, x.label, x.value, *(x.interval or (None, None)), x.basis]
            for page in pages
            for x in page.estimates
        ),
    ]
    notes = [
        ["Step", "Kind", "Text"],
        *([step, "Warning", text] for step, text in study.warnings()),
        *(["All", "Assumption", text] for text in study.plan.cautions),
        *(
            [page.title, "Note", text]
            for page in pages
            for text in (*page.sentences, *page.notes)
            if text not in page.warnings
        ),
    ]
    settings = [
        ["Step", "Setting", "Name", "Value", "Origin"],
        *(
            [page.title, x.label, x.name, x.value, x.origin]
            for page in pages
            for x in page.settings
        ),
    ]
    repeat = [
        ["Study", study.title],
        *map(list, report.record(study).items()),
        *(["Code", line] for line in report.code_to_repeat(study).splitlines()),
    ]
    sheets = {"Estimates": estimates, "Warnings and notes": notes, "Settings": settings}
    sheets |= {name: rows for page in pages for name, rows in page.sheets.items()}
    sheets["To repeat"] = repeat
    if study.file.simulated:
        return {name: [*rows, [], [report.SIMULATED]] for name, rows in sheets.items()}
    return sheets


def _fill(sheet: Any, rows: list[list[Any]]) -> None:
    append_exactly(sheet, rows)
    sheet.freeze_panes = "A2"
    for cell in sheet[1]:
        cell.font = Font(bold=True)
    for column in sheet.iter_cols(max_row=min(len(rows), 200)):
        texts = [
            x for x in column if x.data_type == "s" and x.value != report.SIMULATED
        ]
        longest = max((len(cell.value) for cell in texts), default=0)
        width = min(max(longest + 2, 12), WIDEST_COLUMN)
        sheet.column_dimensions[column[0].column_letter].width = width
        for cell in texts:
            cell.alignment = Alignment(wrap_text=True, vertical="top")


def _add_figures(sheet: Any, study: Workings) -> None:
    row = 1
    for page in study.pages():
        for picture in page.pictures:
            image = Image(io.BytesIO(base64.b64decode(picture.png)))
            image.height = round(image.height * picture.width / image.width)
            image.width = picture.width
            sheet.cell(row, 1, f"{page.title}. {picture.alt}")
            sheet.add_image(image, f"A{row + 1}")
            row += image.height // ROW_PIXELS + 4
