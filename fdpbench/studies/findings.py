"""What a study found, and the files that it becomes."""

from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from ..experiment.provenance import environment
from ..formats.plumbing.files import write_file
from ..messages.wording import printable
from ..report.figures import style
from ..report.tables import markup
from ..report.tables.grid import Table


@dataclass(frozen=True)
class Findings:
    title: str
    method: str
    sentences: list[str]
    tables: list[Table]
    figure: Figure

    def write(self, folder: Path, name: str, command: str) -> None:
        for kind in ("png", "pdf"):
            write_file(folder / f"study-{name}.{kind}", style.rendered(self.figure, kind))
        for number, table in enumerate(self.tables, 1):
            suffix = f"-{number}" if number > 1 else ""
            write_file(folder / f"study-{name}{suffix}.csv", markup.to_csv(table))
        machine, libraries = environment()["machine"], environment()["libraries"]
        versions = ", ".join(f"{library} {version}" for library, version in libraries.items())
        parts = [
            f"# {self.title}",
            markup.markdown_text(self.method),
            "\n".join(f"- {markup.markdown_text(sentence)}" for sentence in self.sentences),
            f"![{self.title}](study-{name}.png)",
            *(markup.to_markdown(table).strip() for table in self.tables),
            "## Command and hardware",
            f"    {printable(command)}",
            markup.markdown_text(f"{machine}; {versions}."),
        ]
        write_file(folder / "README.md", "\n\n".join(parts) + "\n")
