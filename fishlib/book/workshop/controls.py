"""A box or a list for each setting of a step."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import ipywidgets

from fishlib.book.workshop.page import Setting, as_text
from fishlib.reading._numbers import value

WIDE_LABEL = {"style": {"description_width": "initial"}}
AUTOMATIC = "(found from the file)"


class Controls:
    """Widgets are kept from one update to the next, so the cursor stays in its box."""

    def __init__(self, on_change: Callable[[str, Any], None]) -> None:
        self._on_change = on_change
        self._rows: dict[str, Any] = {}
        self._updating = False
        self.box, self._more = ipywidgets.VBox(), ipywidgets.VBox()
        self.fold = ipywidgets.Accordion([self._more], titles=["Reading options"])

    def show(self, settings: list[Setting], *, unfold: bool) -> None:
        self._updating = True
        try:
            self.box.children = [self._row(x) for x in settings if not x.folded]
            self._more.children = [self._row(x) for x in settings if x.folded]
        finally:
            self._updating = False
        self.fold.layout.display = None if self._more.children else "none"
        if unfold:
            self.fold.selected_index = 0

    def _row(self, setting: Setting) -> Any:
        if setting.name not in self._rows:
            hint = ipywidgets.Label()
            self._rows[setting.name] = ipywidgets.HBox([self._control(setting), hint])
        row = self._rows[setting.name]
        control, hint = row.children
        control.description = setting.label
        if isinstance(setting.kind, type):
            control.value = as_text(setting.value)
        elif setting.value in setting.kind:
            control.index = list(setting.kind).index(setting.value)
        suggested = as_text(setting.suggested)
        hint.value = f"suggested: {suggested}" if suggested else ""
        return row

    def _control(self, setting: Setting) -> Any:
        look = {"style": {"description_width": "22em"}, "layout": {"width": "36em"}}
        kind = setting.kind
        if isinstance(kind, type):
            control = ipywidgets.Text(continuous_update=False, **look)
        else:
            labels = [as_text(choice) or AUTOMATIC for choice in kind]
            control = ipywidgets.Dropdown(options=labels, **look)

        def changed(_change: object) -> None:
            if self._updating:
                return
            if isinstance(kind, type):
                self._on_change(setting.name, _typed(control.value, kind))
            else:
                self._on_change(setting.name, kind[control.index])

        control.observe(changed, "value")
        return control


def _typed(text: str, kind: type) -> Any:
    """What was typed. Text that is no number is kept, so that the step can name it."""
    text = text.strip()
    if kind is str or not text:
        return text or None
    point, comma = value(text, "."), value(text, ",")
    if abs(point - comma) > 0 and "," in text:
        return text  # 1,250 is either of two numbers.
    number = comma if math.isnan(point) else point
    return text if math.isnan(number) else number
