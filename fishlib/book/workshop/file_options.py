"""The readers' options as settings of a study."""

from __future__ import annotations

from typing import Any

from fishlib.book.workshop.page import Page, Waiting

NAMES = ("sheet", "decimal", "where_column", "where_value")


def reading_options(page: Page, roles: tuple[str, ...]) -> dict[str, Any]:
    """The options that all readers share, with a box for the column of each role."""
    sheet, decimal, column, value, *names = page.choose_folded(
        sheet=("Sheet of the workbook (sheet)", str, None),
        decimal=("Decimal mark (decimal)", (None, ".", ","), None),
        where_column=("Keep rows where the column…", str, None),
        where_value=("…holds this value (where)", str, None),
        **{
            f"{role}_column": (f"Name of the {role} column (columns)", str, None)
            for role in roles
        },
    )
    if (column is None) != (value is None):
        raise Waiting("To keep only some rows, give both the column and the value.")
    return {
        "sheet": sheet,
        "decimal": decimal,
        "where": {column: value} if column else None,
        "columns": {role: x for role, x in zip(roles, names, strict=True) if x},
    }
