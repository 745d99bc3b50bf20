"""A progress bar that never ends up in a notebook's stored outputs."""

from __future__ import annotations

import sys
from collections.abc import Iterable


def counted(total: int, label: str, show: bool) -> Iterable[int]:
    """Return `range(total)`, with a bar that is wiped when it ends."""
    if not show or _unattended_notebook():
        return range(total)
    from tqdm import tqdm

    return tqdm(range(total), label, leave=False)


def _unattended_notebook() -> bool:
    """nbval and the book's build tell the kernel that nobody is there to type."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    request = getattr(shell, "parent_header", None) or {}
    return not request.get("content", {}).get("allow_stdin", True)
