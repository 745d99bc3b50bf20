"""Finds the worked solutions in a notebook."""

from __future__ import annotations

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

START, END = "{solution-start}", "{solution-end}"


def solution_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """Return the cells from each `solution-start` to its `solution-end`."""
    cells, inside = [], False
    for cell in notebook.cells:
        text = cell.source if cell.cell_type == "markdown" else ""
        if inside or START in text:
            cells.append(cell)
            inside = text.rfind(START) >= text.rfind(END)
    return cells


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """Return a copy with an empty cell in place of each solution."""
    solutions = {cell.id for cell in solution_cells(notebook)}
    cells = []
    for cell in notebook.cells:
        if cell.id not in solutions:
            cells.append(cell)
        elif cell.cell_type == "markdown" and START in cell.source:
            cells.append(new_code_cell("# Your answer", id=cell.id))
    return NotebookNode({**notebook, "cells": cells})
