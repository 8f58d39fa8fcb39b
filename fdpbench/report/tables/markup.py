"""Tables as Markdown and CSV."""

import re

import pandas as pd

from ...formats.plumbing.csv_text import dump_csv
from ...messages.wording import printable
from .grid import Cell, Table


def markdown_text(text: str) -> str:
    """An underscore inside a word is plain text in Markdown, so queen6_6 stays as it is."""
    text = printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|:(?=//)", r"\\\g<0>", text)


def to_markdown(table: Table) -> str:
    def cell(content: Cell) -> str:
        return f"**{markdown_text(content.text)}**" if content.bold else markdown_text(content.text)

    lines = [
        [markdown_text(f"{column.group} {column.title}".strip()) for column in table.columns],
        ["--:" if column.numeric else ":--" for column in table.columns],
        *([*map(cell, row)] for row in table.rows),
    ]
    grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    parts = [f"## {markdown_text(table.title)}", grid, *map(markdown_text, table.notes)]
    return "\n\n".join(parts) + "\n"


def to_csv(table: Table) -> str:
    """Numbers in full, and nothing else in a column of numbers."""
    columns = table.columns
    header = [f"{c.group} {c.title.replace('Γ', 'served')}".strip() for c in columns]
    rows = (
        [
            cell.value if column.numeric else cell.text
            for cell, column in zip(row, columns, strict=True)
        ]
        for row in table.rows
    )
    return dump_csv([header, *rows])


def frame_to_csv(frame: pd.DataFrame) -> str:
    rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    return dump_csv([frame.columns, *rows])
