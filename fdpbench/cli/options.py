"""The options that several commands share."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from ..formats import Decimal, Rounding

if TYPE_CHECKING:
    from ..experiment.runner import Execution
    from ..formats.instance_files import ReadOptions
    from ..formats.osm.tags import Lorry
    from ..generators.day import Day


def option(meaning: str, metavar: str | None = None, *names: str) -> Any:
    return Option(*names, help=meaning, metavar=metavar, show_default=False)


def argument(meaning: str, metavar: str) -> Any:
    return Argument(help=meaning, metavar=metavar, show_default=False)


InstanceName = Annotated[
    str, argument("A file, or a suite member like dimacs/queen6_6.", "INSTANCE")
]
SOURCES = "A file, a folder, a suite like dimacs, or a member. May repeat."
Sources = Annotated[list[str], option(SOURCES, "SRC")]
AsJson = Annotated[bool, option("Print one JSON object and nothing else.", None, "--json")]
OutFolder = Annotated[
    Path | None,
    option("The output folder; the same one resumes. Default: new, in reports/.", "DIR"),
]
OutInstance = Annotated[
    Path, option("The instance file to write (.json; convert also .vrp).", "FILE")
]
Overwrite = Annotated[
    bool, option("Replace a file that holds something of another kind.", None, "--overwrite")
]
Seed = Annotated[int, option("The seed of the first run. Default: 0.", "S")]
Runs = Annotated[int | None, option("Runs of each solver, with seeds S, S + 1, ...", "N")]
TimeLimit = Annotated[float | None, option("The time limit of each run.", "SECONDS")]
MaxEvals = Annotated[
    int | None, option("Evaluations in each run. Without a time limit, runs repeat exactly.", "N")
]
AsPublished = Annotated[
    bool, option("VRPLIB: use the published fleet and rounding.", None, "--as-published")
]
PRESETS = "quick: 3 runs of 1 s. paper: the paper's 30 runs, evaluation budgets and direct legs."
Legs = Annotated[
    Literal["shortest", "direct"] | None, option("Drive the shortest path, or the direct road.")
]
DecimalMark = Annotated[
    Decimal | None, option("Tables: the decimal mark, if a file leaves it open.")
]
Encoding = Annotated[
    str | None, option("The code page of text that is not Unicode or Windows-1252.", "NAME")
]
Columns = Annotated[
    list[str] | None,
    option(
        "Tables: settle a column, as in stations.demand=Gallons or fleet.ignore=Note. May repeat.",
        "TABLE.FIELD=TITLE",
    ),
]
Answers = Annotated[
    str | None, option("Tables: a file with the answers to the import's questions.", "FILE.toml")
]
Date = Annotated[str | None, option("Tables: take only this day's rows.", "2026-03-02")]
Products = Annotated[
    str | None, option("Tables: the columns that are products, with commas between them.", "LIST")
]
Timeout = Annotated[
    float | None,
    option("Stop a run from outside. Default: soon after its limit, or 1 h.", "SECONDS"),
]
MemoryLimit = Annotated[float | None, option("Stop a run that uses more memory than this.", "GB")]


@dataclass(frozen=True)
class Reading:
    weights_seed: Annotated[int | None, option("Graphs: seed of the weights. Default: 0.", "N")] = (
        None
    )
    vehicles: Annotated[int | None, option("Graphs and VRPLIB: the number of vehicles.", "N")] = (
        None
    )
    slack: Annotated[float | None, option("Graphs: spare capacity. Default: 0.2.", "PERCENT")] = (
        None
    )
    legs: Legs = None
    service_rate: Annotated[
        float | None, option("Graphs: the cost of unloading a litre. Default: 0.44.", "COST")
    ] = None
    rounding: Annotated[Rounding | None, option("VRPLIB: round legs. Default: by type.")] = None
    decimal: DecimalMark = None
    encoding: Encoding = None
    column: Columns = None
    products: Products = None
    columns: Answers = None
    date: Date = None

    def options(self) -> "ReadOptions":
        from ..formats.instance_files import ReadOptions

        return ReadOptions(**asdict(self))


@dataclass(frozen=True)
class Budgets:
    preset: Annotated[Literal["quick", "paper"] | None, option(f"{PRESETS} Default: quick.")] = None
    runs: Runs = None
    seed: Annotated[int | None, option("The seed of the first run. Default: 0.", "S")] = None
    time_limit: TimeLimit = None
    time_per_station: Annotated[
        float | None, option("Seconds for each station. --time-limit is then the cap.", "SECONDS")
    ] = None
    max_evals: MaxEvals = None
    as_published: AsPublished = False


@dataclass(frozen=True)
class Running:
    jobs: Annotated[int | None, option("Runs at a time. Default: one for each core.", "N")] = None
    scheduler: Annotated[str | None, option("Run on this Dask cluster.", "ADDRESS")] = None
    timeout: Timeout = None
    memory_limit: MemoryLimit = None
    retry_failed: Annotated[
        bool, option("Make stored runs again that failed.", None, "--retry-failed")
    ] = False
    overwrite: Overwrite = False

    def options(self) -> dict[str, Any]:
        """Those that an experiment file may have too."""
        names = ("jobs", "scheduler", "timeout", "memory_limit")
        return {name: getattr(self, name) for name in names}

    def execution(self, progress: Callable[[int, int], None]) -> "Execution":
        from ..experiment.runner import Execution
        from ..experiment.workers.worker import Limits

        limits = Limits(self.timeout, self.memory_limit)
        return Execution(
            self.jobs, self.scheduler, limits, self.retry_failed, progress, self.overwrite
        )


@dataclass(frozen=True)
class TankerSize:
    weight: Annotated[
        float | None, option("OpenStreetMap: the tanker's weight. Default: 40.", "TONNES")
    ] = None
    height: Annotated[
        float | None, option("OpenStreetMap: the tanker's height. Default: 4.", "METRES")
    ] = None

    def lorry(self) -> "Lorry | None":
        from ..formats.osm.tags import Lorry

        given = {name: value for name, value in vars(self).items() if value is not None}
        return Lorry(**given) if given else None


@dataclass(frozen=True)
class WorkingDay:
    day: Annotated[
        bool,
        option("A working day with the tanker rules. Its options below imply it.", None, "--day"),
    ] = False
    products: Annotated[int | None, option("Day: the number of fuels. Default: 3.", "N")] = None
    compartments: Annotated[
        int | None, option("Day: of the largest tanker; 0 is none. Default: 6.", "N")
    ] = None
    metered: Annotated[
        float | None, option("Day: tankers with a meter. Default: 50.", "PERCENT")
    ] = None
    terminals: Annotated[int | None, option("Day: places to load at. Default: 2.", "N")] = None
    trips: Annotated[int | None, option("Day: the most trips in a shift. Default: 4.", "N")] = None
    windows: Annotated[
        float | None, option("Day: stations with hours. Default: 50.", "PERCENT")
    ] = None
    site_limits: Annotated[
        float | None, option("Day: stations for small tankers only. Default: 8.", "PERCENT")
    ] = None
    split_windows: Annotated[
        float | None, option("Day: stations that close for lunch. Default: 0.", "PERCENT")
    ] = None
    priorities: Annotated[
        float | None, option("Day: stations of high or low priority. Default: 0.", "PERCENT")
    ] = None
    terminal_limits: Annotated[
        float | None,
        option("Day: terminals with shorter hours and fewer fuels. Default: 0.", "PERCENT"),
    ] = None
    starts_empty: Annotated[
        float | None, option("Day: tankers that leave a garage empty. Default: 0.", "PERCENT")
    ] = None
    break_minutes: Annotated[
        float | None, option("Day: each driver's break. Default: 0, for none.", "MINUTES")
    ] = None

    def settings(self) -> "Day | None":
        from ..generators.day import Day

        given = {name: value for name, value in asdict(self).items() if value is not None}
        return Day(**given) if given.pop("day") or given else None
