"""What a study found, and the files that it becomes."""

from dataclasses import dataclass, replace
from pathlib import Path

from matplotlib.figure import Figure

from ..experiment.provenance import environment
from ..formats.plumbing.files import write_file
from ..messages.wording import printable
from ..rendering import style
from ..report.tables import markup
from ..report.tables.grid import Table
from .claims import Sentence, settled, within


@dataclass(frozen=True)
class Findings:
    title: str
    method: str
    claims: list[Sentence]
    tables: list[Table]
    figures: list[Figure]

    @classmethod
    def of_each(cls, parts: dict[str, "Findings"]) -> "Findings":
        """One page for several instances, by their names."""
        first = next(iter(parts.values()))
        for name, part in parts.items():
            part.figures[0].suptitle(style.label(name, 60))
        return cls(
            first.title,
            first.method,
            [within(f"{name}: ", claim) for name, part in parts.items() for claim in part.claims],
            [replace(t, title=f"{name}: {t.title}") for name, p in parts.items() for t in p.tables],
            [figure for part in parts.values() for figure in part.figures],
        )

    @property
    def sentences(self) -> list[str]:
        return settled(self.claims)

    def write(self, folder: Path, name: str, command: str) -> None:
        def stem(place: int) -> str:
            return f"study-{name}" + f"-{place + 1}" * bool(place)

        for place, figure in enumerate(self.figures):
            for kind in ("png", "pdf"):
                write_file(folder / f"{stem(place)}.{kind}", style.rendered(figure, kind))
        for place, table in enumerate(self.tables):
            write_file(folder / f"{stem(place)}.csv", markup.to_csv(table))
        machine, libraries = environment()["machine"], environment()["libraries"]
        versions = ", ".join(f"{library} {version}" for library, version in libraries.items())
        parts = [
            f"# {self.title}",
            markup.markdown_text(self.method),
            "\n".join(f"- {markup.markdown_text(sentence)}" for sentence in self.sentences),
            *(f"![{self.title}]({stem(place)}.png)" for place in range(len(self.figures))),
            *(markup.to_markdown(table).strip() for table in self.tables),
            "## Command and hardware",
            f"    {printable(command)}",
            markup.markdown_text(f"{machine}; {versions}."),
        ]
        write_file(folder / "README.md", "\n\n".join(parts) + "\n")
