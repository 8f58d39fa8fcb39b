"""Tables in a terminal. One that is too wide is cut into blocks, and never loses a digit."""

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ...messages.wording import printable
from .grid import Cell, Table

_GAP = "  "


def show(console: Console, table: Table) -> None:
    """Where bold cannot be shown, a star stands for it."""
    starred = not console.is_terminal or console.color_system is None
    layout = _Layout(table, starred)
    console.print(Text(printable(table.title), "bold"), soft_wrap=True)
    for block in layout.blocks(console.width):
        console.print()
        for line in layout.lines(block):
            line.rstrip()
            console.print(line, soft_wrap=True)
    if table.notes:
        console.print()
    for note in table.notes:
        console.print(Text(printable(note.replace("in bold", "starred") if starred else note)))
    console.print()


class _Layout:
    def __init__(self, table: Table, starred: bool) -> None:
        self._table = table
        self._rows = [[Cell(column.title) for column in table.columns], *map(list, table.rows)]
        for index in range(len(table.columns)):
            stars = starred and any(row[index].bold for row in table.rows)
            for row in self._rows:
                star = ("*" if row[index].bold else " ") if stars else ""
                row[index] = row[index]._replace(text=printable(row[index].text) + star)
        self._widths = [
            max(cell_len(c.text) for c in cells) for cells in zip(*self._rows, strict=True)
        ]
        for group, span in table.spans():
            self._widths[span[0]] += max(0, cell_len(printable(group)) - self._width(span))

    def blocks(self, most: int) -> list[list[int]]:
        fixed = list(range(self._table.fixed))
        blocks = [fixed.copy()]
        for _, span in self._table.spans(list(range(len(fixed), len(self._widths)))):
            if self._width(blocks[-1] + span) > most and blocks[-1] != fixed:
                blocks.append(fixed.copy())
            blocks[-1] += span
        return blocks

    def lines(self, block: list[int]) -> list[Text]:
        lines = [Text(_GAP).join(self._padded(row[i], i) for i in block) for row in self._rows]
        lines.insert(1, Text("-" * self._width(block), "dim"))
        if self._table.grouped:
            spans = self._table.spans(block)
            headings = (self._heading(printable(group), self._width(span)) for group, span in spans)
            lines.insert(0, Text(_GAP).join(headings))
        return lines

    def _padded(self, cell: Cell, index: int) -> Text:
        text = Text(cell.text, "bold" if cell.bold else "")
        padding = Text(" " * (self._widths[index] - cell_len(cell.text)))
        return Text().join(
            [padding, text] if self._table.columns[index].numeric else [text, padding]
        )

    @staticmethod
    def _heading(group: str, width: int) -> Text:
        spare = width - cell_len(group)
        if not group or spare < 4:
            return Text(" " * (spare // 2) + group + " " * (spare - spare // 2))
        left, right = "-" * (spare // 2 - 1), "-" * (spare - spare // 2 - 1)
        return Text.assemble((left, "dim"), f" {group} ", (right, "dim"))

    def _width(self, columns: list[int]) -> int:
        return sum(self._widths[index] for index in columns) + len(_GAP) * (len(columns) - 1)
