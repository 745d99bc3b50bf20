"""The Sphinx directives that list the checks: `scorecard` and `scorecard-totals`."""

from __future__ import annotations

from collections import Counter
from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from fishlib.book import check_table
from fishlib.book.locations import PAPERS
from fishlib.book.published import VERDICTS
from fishlib.book.verdicts import Check

FILTER = '<label><input type="checkbox"> Hide the values that are reproduced</label>'
TitleAndChecks = tuple[str, list[Check]]


def totals_html(checks: list[Check]) -> str:
    """A row of counts for each paper, and one for them all."""
    unique = list({(check.paper, check.id): check for check in checks}.values())
    groups = {
        title: [check for check in unique if check.paper == paper]
        for paper, title in PAPERS.items()
    }
    head = "".join(f'<th class="{v}">{check_table.MARKS[v]} {v}</th>' for v in VERDICTS)
    rows = []
    for title, group in {**groups, "All four": unique}.items():
        counts = Counter(check.verdict for check in group)
        cells = "".join(f"<td>{counts[verdict]:,}</td>" for verdict in VERDICTS)
        rows.append(f"<tr><th>{escape(title)}</th>{cells}</tr>")
    return (
        '<div class="checks totals">'
        f"<table><thead><tr><th>Paper</th>{head}</tr></thead>"
        f"<tbody>{''.join(rows)}</tbody></table></div>"
    )


def add_directives(app: Sphinx, pages: dict[str, TitleAndChecks]) -> None:
    """Register the directives. `pages` is filled before any page is read."""

    class Totals(SphinxDirective):
        def run(self) -> list[nodes.Node]:
            self.env.note_reread()
            everything = [check for _, checks in pages.values() for check in checks]
            return [nodes.raw(text=totals_html(everything), format="html")]

    class Scorecard(SphinxDirective):
        required_arguments = 1

        def run(self) -> list[nodes.Node]:
            self.env.note_reread()
            paper = self.arguments[0]
            listed: set[str] = set()
            parts = [FILTER]
            # A value checked twice is listed once, at its paper's own chapter.
            for page in sorted(pages, key=lambda name: (paper not in name, name)):
                title, checks = pages[page]
                new = {
                    c.id: c for c in checks if c.paper == paper and c.id not in listed
                }
                listed.update(new)
                if new:
                    uri = app.builder.get_relative_uri(self.env.docname, page)
                    table = check_table.as_html(list(new.values()), uri.split("#")[0])
                    parts += [f'<p class="rubric">{escape(title)}</p>', table]
            html = f'<div class="scorecard">{"".join(parts)}</div>'
            return [nodes.raw(text=html, format="html")]

    app.add_directive("scorecard-totals", Totals)
    app.add_directive("scorecard", Scorecard)
