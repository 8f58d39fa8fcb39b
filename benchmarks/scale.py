"""Time and memory of whole commands as the stations grow in number."""

import json
import tempfile
from pathlib import Path

from .common import header, row, timed_command


def stations(folder: Path) -> None:
    header("stations", "vehicles", "served", "travel", "seconds", "GB")
    for count in (250, 1_000, 2_500, 5_000, 10_000):
        instance = folder / "stations.json"
        timed_command("generate", "--stations", count, "--slack", 0.2, "--out", instance)
        output, seconds, memory = timed_command("solve", instance, "--json")
        found = json.loads(output)
        row(
            f"{count:,}",
            len(found["routes"]),
            f"{found['served']:,}",
            found["travel"],
            f"{seconds:.1f}",
            f"{memory:.2f}",
        )


def main() -> None:
    timed_command("solve", "tiny/random-6", "--max-evals", 1)  # compiles, if it must
    with tempfile.TemporaryDirectory() as folder:
        stations(Path(folder))


if __name__ == "__main__":
    main()
