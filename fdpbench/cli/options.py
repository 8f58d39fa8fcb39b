"""The options that several commands share."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from ..formats import Decimal, Rounding

if TYPE_CHECKING:
    from ..experiment.estimate import Progress
    from ..experiment.runner import Execution
    from ..formats.instance_files import ReadOptions
    from ..formats.osm.tags import Lorry
    from ..generators.day import Day


def option(meaning: str, metavar: str | None = None, *names: str) -> Any:
    return Option(*names, help=meaning, metavar=metavar, show_default=False)


def argument(meaning: str, metavar: str) -> Any:
    return Argument(help=meaning, metavar=metavar, show_default=False)


InstanceName = Annotated[
    str,
    argument(
        "An instance file, a workbook, or a built-in instance like dimacs/queen6_6.", "INSTANCE"
    ),
]
SOURCES = (
    "An instance file, a folder of them, a built-in suite like dimacs, or one of its instances "
    "like dimacs/queen6_6. May repeat."
)
Sources = Annotated[list[str], option(SOURCES, "SOURCE")]
AsJson = Annotated[bool, option("Print one JSON object and nothing else.", None, "--json")]
OutFolder = Annotated[
    Path | None,
    option("The output folder. Name it again to resume. Default: a new folder in reports/.", "DIR"),
]
OutInstance = Annotated[
    Path,
    option("The instance file to write, as .json. The command convert also writes .vrp.", "FILE"),
]
Overwrite = Annotated[
    bool,
    option(
        "Replace an output file even if it holds something other than what this command writes.",
        None,
        "--overwrite",
    ),
]
Seed = Annotated[int, option("The random seed of the first or only run. Default: 0.", "S")]
Runs = Annotated[
    int | None, option("The runs of each solver on each instance. Each run has the next seed.", "N")
]
TimeLimit = Annotated[float | None, option("The time limit of each run.", "SECONDS")]
MaxEvals = Annotated[
    int | None,
    option(
        "Stop each run after it has tried this many plans. Without a time limit, a seed then "
        "always gives the same plan. Solvers that do not count plans, like pyvrp, run by time.",
        "N",
    ),
]
AsPublished = Annotated[
    bool,
    option(
        "For VRPLIB files: use the fleet and the rounding under which their best values are "
        "published.",
        None,
        "--as-published",
    ),
]
PRESETS = (
    "quick is 3 runs of 1 s. paper is the paper's protocol: 30 runs of 50,000 evaluations, or "
    "500,000 from 100 stations, with direct legs. In compare, it also picks the paper's solvers."
)
Legs = Annotated[
    Literal["shortest", "direct"] | None,
    option(
        "How a tanker drives from one stop to the next: by the shortest path, or by the direct "
        "road where there is one. Default: shortest, but direct for VRPLIB files."
    ),
]
DecimalMark = Annotated[
    Decimal | None,
    option("For tables: the decimal mark, where a number like 1,200 could mean two things."),
]
Encoding = Annotated[
    str | None,
    option(
        "The encoding of text files that are neither Unicode nor Windows-1252, like cp1250.", "NAME"
    ),
]
Columns = Annotated[
    list[str] | None,
    option(
        "For tables: say what a column is, as in stations.demand=Gallons or fleet.ignore=Note. "
        "May repeat.",
        "TABLE.FIELD=TITLE",
    ),
]
Answers = Annotated[
    str | None,
    option("For tables: a file with the answers to the import's questions.", "FILE.toml"),
]
Date = Annotated[str | None, option("For tables: take only this day's rows.", "2026-03-02")]
Products = Annotated[
    str | None,
    option("For tables: the columns that are products, with commas between them.", "LIST"),
]
Timeout = Annotated[
    float | None,
    option(
        "Kill a run that takes longer than this. Default: soon after its time limit, or 1 h if it "
        "has none.",
        "SECONDS",
    ),
]
MemoryLimit = Annotated[float | None, option("Kill a run that uses more memory than this.", "GB")]


@dataclass(frozen=True)
class Reading:
    weights_seed: Annotated[
        int | None,
        option(
            "For DIMACS graphs: the seed of their random orders and road costs. Default: 0.", "N"
        ),
    ] = None
    vehicles: Annotated[
        int | None, option("For DIMACS graphs and VRPLIB files: the number of tankers.", "N")
    ] = None
    slack: Annotated[
        float | None,
        option(
            "For DIMACS graphs: how much more the fleet holds than is ordered. Default: 0.2.",
            "PERCENT",
        ),
    ] = None
    legs: Legs = None
    service_rate: Annotated[
        float | None,
        option("For DIMACS graphs: the cost of unloading a litre. Default: 0.44.", "COST"),
    ] = None
    rounding: Annotated[
        Rounding | None,
        option(
            "For VRPLIB files: how distances are rounded. Default: as is usual for the file's type."
        ),
    ] = None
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
        float | None,
        option(
            "Give each run this many seconds for each station of its instance, up to --time-limit.",
            "SECONDS",
        ),
    ] = None
    max_evals: MaxEvals = None
    as_published: AsPublished = False


@dataclass(frozen=True)
class Running:
    jobs: Annotated[
        int | None, option("How many runs to make at a time. Default: one for each core.", "N")
    ] = None
    scheduler: Annotated[
        str | None,
        option("Make the runs on the Dask cluster whose scheduler has this address.", "ADDRESS"),
    ] = None
    timeout: Timeout = None
    memory_limit: MemoryLimit = None
    retry_failed: Annotated[
        bool, option("Make the output folder's failed runs again.", None, "--retry-failed")
    ] = False
    overwrite: Overwrite = False

    def options(self) -> dict[str, Any]:
        """Those that an experiment file may have too."""
        names = ("jobs", "scheduler", "timeout", "memory_limit")
        return {name: getattr(self, name) for name in names}

    def execution(self, progress: "Progress") -> "Execution":
        from ..experiment.runner import Execution
        from ..experiment.workers.worker import Limits

        limits = Limits(self.timeout, self.memory_limit)
        return Execution(
            self.jobs, self.scheduler, limits, self.retry_failed, progress, self.overwrite
        )


@dataclass(frozen=True)
class TankerSize:
    weight: Annotated[
        float | None, option("For OpenStreetMap files: the tanker's weight. Default: 40.", "TONNES")
    ] = None
    height: Annotated[
        float | None, option("For OpenStreetMap files: the tanker's height. Default: 4.", "METRES")
    ] = None

    def lorry(self) -> "Lorry | None":
        from ..formats.osm.tags import Lorry

        given = {name: value for name, value in vars(self).items() if value is not None}
        return Lorry(**given) if given else None


@dataclass(frozen=True)
class WorkingDay:
    day: Annotated[
        bool,
        option(
            "Make a working day, with fuels, compartments, reloads and hours. Each option that is "
            "marked 'For a day' implies this one.",
            None,
            "--day",
        ),
    ] = False
    products: Annotated[int | None, option("For a day: the number of fuels. Default: 3.", "N")] = (
        None
    )
    compartments: Annotated[
        int | None,
        option(
            "For a day: the compartments of the largest tanker, or 0 for none. Default: 6.", "N"
        ),
    ] = None
    metered: Annotated[
        float | None,
        option("For a day: the share of tankers with a meter. Default: 50.", "PERCENT"),
    ] = None
    terminals: Annotated[
        int | None, option("For a day: the number of terminals. Default: 2.", "N")
    ] = None
    trips: Annotated[
        int | None, option("For a day: the most trips in a shift. Default: 4.", "N")
    ] = None
    windows: Annotated[
        float | None,
        option("For a day: the share of stations with a time window. Default: 50.", "PERCENT"),
    ] = None
    site_limits: Annotated[
        float | None,
        option(
            "For a day: the share of stations that take only small tankers. Default: 8.", "PERCENT"
        ),
    ] = None
    split_windows: Annotated[
        float | None,
        option("For a day: the share of stations that close for lunch. Default: 0.", "PERCENT"),
    ] = None
    priorities: Annotated[
        float | None,
        option("For a day: the share of stations of high or low priority. Default: 0.", "PERCENT"),
    ] = None
    terminal_limits: Annotated[
        float | None,
        option(
            "For a day: the share of terminals with shorter hours and fewer fuels. Default: 0.",
            "PERCENT",
        ),
    ] = None
    starts_empty: Annotated[
        float | None,
        option("For a day: the share of tankers that leave a garage empty. Default: 0.", "PERCENT"),
    ] = None
    break_minutes: Annotated[
        float | None, option("For a day: each driver's break. Default: 0, for none.", "MINUTES")
    ] = None

    def settings(self) -> "Day | None":
        from ..generators.day import Day

        given = {name: value for name, value in asdict(self).items() if value is not None}
        return Day(**given) if given.pop("day") or given else None
