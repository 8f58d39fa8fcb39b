"""Tables as LaTeX floats for `\\input`. They need no package, and fit a two-column article."""

import unicodedata
from collections.abc import Iterator, Mapping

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
    "!": "{!}",
    "±": r"$\pm$",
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
# In points, at \scriptsize in the class article.
_LETTER, _PADDING = 4.1, 5
_COLUMN, _PAGE = 229, 465
_ROWS_PER_FLOAT = 51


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


def to_latex(table: Table, names: Mapping[str, str], most_groups: int = 100) -> str:
    """A table that is too wide or too long is cut into several floats. `names` shortens labels."""
    return "\n".join(_Floats(table, names).all(most_groups))


class _Floats:
    def __init__(self, table: Table, names: Mapping[str, str]) -> None:
        self._table, self._names = table, names
        self._widths = [
            _PADDING + _LETTER * max(len(self._shown(text)) for text in texts)
            for texts in zip(
                (column.title for column in table.columns),
                *([cell.text for cell in row] for row in table.rows),
                strict=True,
            )
        ]
        for group, span in table.spans():
            needed = _PADDING + _LETTER * len(self._shown(group))
            self._widths[span[-1]] += max(0, needed - self._width(span))

    def all(self, most_groups: int) -> Iterator[str]:
        table = self._table
        title = table.title.partition(": ")[2].capitalize() or table.title
        caption = " ".join([f"{title}.", *table.notes])
        for long, short in self._names.items():
            caption = caption.replace(long, short)
        for block in self._blocks(most_groups):
            for first in range(0, max(1, len(table.rows) - table.totals), _ROWS_PER_FLOAT):
                last = first + _ROWS_PER_FLOAT
                is_last = last >= len(table.rows) - table.totals
                yield self._float(
                    block, range(first, len(table.rows) if is_last else last), caption
                )
                caption = f"{title} (continued)."

    def _blocks(self, most_groups: int) -> list[list[int]]:
        fixed = list(range(self._table.fixed))
        blocks, groups = [fixed.copy()], 0
        for _, span in self._table.spans(list(range(len(fixed), len(self._widths)))):
            if groups and (groups == most_groups or self._width(blocks[-1] + span) > _PAGE):
                blocks.append(fixed.copy())
                groups = 0
            blocks[-1] += span
            groups += 1
        return blocks

    def _float(self, block: list[int], rows: range, caption: str) -> str:
        table, spans = self._table, self._table.spans(block)
        kind = "table" if self._width(block) <= _COLUMN else "table*"
        columns = [table.columns[index] for index in block]
        lines = [
            rf"\begin{{{kind}}}[tbp]",
            r"\centering\scriptsize\setlength{\tabcolsep}{2.5pt}\renewcommand{\arraystretch}{1.1}",
            rf"\caption{{{latex_text(caption)}}}\smallskip",
            rf"\begin{{tabular}}{{{''.join('r' if c.numeric else 'l' for c in columns)}}}",
            r"\hline",
        ]
        if any(group for group, _ in spans):
            heads = (rf"\multicolumn{{{len(s)}}}{{c}}{{{self._cell(Cell(g))}}}" for g, s in spans)
            lines.append(_line(list(heads)))
        lines += [_line([self._cell(Cell(column.title)) for column in columns]), r"\hline"]
        for number in rows:
            if number == len(table.rows) - table.totals:
                lines.append(r"\hline")
            lines.append(_line([self._cell(table.rows[number][index]) for index in block]))
        return "\n".join([*lines, r"\hline", r"\end{tabular}", rf"\end{{{kind}}}"]) + "\n"

    def _cell(self, cell: Cell) -> str:
        text = latex_text(self._shown(cell.text))
        return rf"\textbf{{{text}}}" if cell.bold else text

    def _shown(self, text: str) -> str:
        return self._names.get(text, text)

    def _width(self, columns: list[int]) -> float:
        return sum(self._widths[index] for index in columns)


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"
