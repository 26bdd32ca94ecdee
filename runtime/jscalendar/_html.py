"""The small tables that notebooks show."""

from collections.abc import Iterable

MOST_ROWS = 10
_LONGEST_CELL = 80


def table(caption: str, headings: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """An HTML table. All text stays text, and is cut if it is long. `None` is an empty cell."""
    body = "".join(_row("td", row) for row in rows)
    # Without these classes, Jupyter would typeset what stands between two dollar signs.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption>{_text(caption, 2)}</caption>'
        f"<thead>{_row('th', headings)}</thead><tbody>{body}</tbody></table>"
    )


def _row(tag: str, cells: Iterable[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{_text(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(value: object, cells: int = 1) -> str:
    import html

    text, most = "" if value is None else str(value), cells * _LONGEST_CELL
    text = text if len(text) <= most else text[: most - 1] + "…"
    return html.escape(text.encode(errors="replace").decode())
