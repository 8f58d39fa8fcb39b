"""Tables as Markdown, CSV and LaTeX."""

import re
import unicodedata

import pandas as pd

from ...formats.plumbing.csv_text import dump_csv
from ...messages.wording import printable
from .grid import DASH, Cell, Table

_LATEX = {
    **{letter: f"\\{letter}" for letter in "&%$#_{}"},
    **{letter: f"{{{letter}}}" for letter in "[]*`'-"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "Γ": r"$\Gamma$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    DASH: "--",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LATEX_SPANS = 5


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


def latex_text(text: str) -> str:
    """ASCII that any LaTeX compiles. A letter that its fonts lack is shown by its code."""

    def letter(character: str) -> str:
        base, *marks = list(unicodedata.normalize("NFD", character))
        if character in _LATEX or character.isascii():
            return _LATEX.get(character, character)
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
        return f"(U+{ord(character):04X})"

    return "".join(map(letter, unicodedata.normalize("NFC", printable(text))))


def to_latex(table: Table) -> str:
    """Floats for `\\input`, which need no package. Each holds five solvers, to fit a page."""
    spans = [span for _, span in table.spans(list(range(table.fixed, len(table.columns))))]
    floats = []
    for first in range(0, max(1, len(spans)), _LATEX_SPANS):
        block = [index for span in spans[first : first + _LATEX_SPANS] for index in span]
        title = table.title.partition(": ")[2].capitalize() or table.title
        caption = f"{title} (continued)." if first else " ".join([f"{title}.", *table.notes])
        floats.append(_latex_float(table, [*range(table.fixed), *block], caption))
    return "\n".join(floats)


def _latex_float(table: Table, block: list[int], caption: str) -> str:
    def cell(content: Cell) -> str:
        return (
            rf"\textbf{{{latex_text(content.text)}}}" if content.bold else latex_text(content.text)
        )

    def line(cells: list[str]) -> str:
        return " & ".join(cells) + r" \\"

    columns, spans = [table.columns[index] for index in block], table.spans(block)
    lines = [
        r"\begin{table}[htbp]",
        r"\centering\scriptsize\setlength{\tabcolsep}{2.5pt}",
        rf"\caption{{{latex_text(caption)}}}\smallskip",
        rf"\begin{{tabular}}{{{''.join('r' if c.numeric else 'l' for c in columns)}}}",
        r"\hline",
        line(
            [rf"\multicolumn{{{len(span)}}}{{c}}{{{latex_text(group)}}}" for group, span in spans]
        ),
        line([latex_text(column.title) for column in columns]),
        r"\hline",
        *(line([cell(row[index]) for index in block]) for row in table.rows),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
