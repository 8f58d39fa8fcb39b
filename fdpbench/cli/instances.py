"""The commands that make, fetch or describe instances."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ..errors import InputError
from ..generators import Family
from ..messages.wording import counted, listed
from .options import (
    Answers,
    AsJson,
    Columns,
    Date,
    DecimalMark,
    Encoding,
    InstanceName,
    Legs,
    OutInstance,
    Overwrite,
    Products,
    Reading,
    TankerSize,
    WorkingDay,
    argument,
    option,
)
from .output import complain, reserve_for_json, say_fields

if TYPE_CHECKING:
    from ..model.instance import Instance


def info(*, instance: InstanceName, as_json: AsJson = False, reading: Reading) -> None:
    """Print an instance's sizes, totals and rules."""
    say_json = reserve_for_json() if as_json else None
    from ..analysis.priorities import has_priorities, stations_by_priority
    from ..catalogue.sources import load_one
    from ..formats.plumbing.json_document import plain
    from ..model.litres import millilitres

    loaded = load_one(instance, reading.options())
    network = loaded.network
    fields = {
        "name": loaded.name,
        "stations": len(loaded.stations),
        "junctions": len(network.nodes) - len(loaded.stations),
        "roads": network.road_count,
        "vehicles": len(loaded.vehicles),
        "components": int(network.components().max()) + 1,
        "total_demand": plain(sum(millilitres(s.demand) for s in loaded.stations) / 1000),
        "total_capacity": plain(sum(millilitres(v.capacity) for v in loaded.vehicles) / 1000),
        "directed": network.directed,
        "legs": loaded.legs,
        "service_rate": plain(loaded.service_rate),
        "fingerprint": loaded.fingerprint,
        "rules": list(loaded.rules) if as_json else ", ".join(loaded.rules) or "none",
    }
    if has_priorities(loaded):
        counts = stations_by_priority(loaded)
        in_words = ", ".join(f"{count} {priority}" for priority, count in counts.items())
        fields["stations_by_priority"] = counts if as_json else in_words
    if terminals := [terminal.id for terminal in loaded.terminals]:
        fields["terminals"] = terminals if as_json else listed(terminals)
    (say_json or say_fields)(fields)


def convert(
    *, instance: InstanceName, out: OutInstance, overwrite: Overwrite = False, reading: Reading
) -> None:
    """Write an instance as a JSON or a VRPLIB file."""
    from ..catalogue.sources import load_one
    from ..formats.plumbing.files import kind_of, write_file
    from ..formats.vrplib.writing import dump_vrp, why_not_vrplib
    from ..jobs.targets import INSTANCE, require_target

    if kind_of(out) != ".vrp":
        _require_target(out, [], overwrite)
        return _write(load_one(instance, reading.options()), out)
    require_target(out, INSTANCE, [Path(instance)], overwrite)
    loaded = load_one(instance, reading.options())
    if reason := why_not_vrplib(loaded):
        raise InputError(f"{instance}: {reason}")
    write_file(out, dump_vrp(loaded))
    if any(party.labels for party in (*loaded.stations, *loaded.vehicles)):
        complain("the labels are left out, as a VRPLIB file cannot hold them")
    return complain(f"wrote {out}: node 1 is the depot, and the stations follow in their order")


def template(
    *,
    out: Annotated[Path, argument("The workbook to write, like day.xlsx.", "FILE")],
    overwrite: Overwrite = False,
) -> None:
    """Write a workbook to fill in with orders and tankers.

    The command solve takes the filled-in workbook as it is.
    """
    from ..formats.importing.template import dump_template
    from ..formats.plumbing.files import kind_of, write_file

    if kind_of(out) != ".xlsx":
        raise InputError(f"{out}: the template is a workbook, so its name must end in .xlsx")
    if out.exists() and not overwrite:
        raise InputError(f"{out}: it exists, and may hold your orders; --overwrite replaces it")
    write_file(out, dump_template())
    complain(f"wrote {out}: replace its example rows; each title has a note")


def examples(
    *,
    folder: Annotated[Path, argument("The folder to copy them to, like examples.", "DIR")],
    overwrite: Annotated[
        bool, option("Replace copies that have been changed.", None, "--overwrite")
    ] = False,
) -> None:
    """Copy the manual's example files to a folder."""
    from ..catalogue.examples import copy_examples

    complain(f"wrote {counted(len(copy_examples(folder, overwrite)), 'file')} to {folder}")


def import_tables(
    *,
    stations: Annotated[
        list[Path],
        option(
            "The table of orders, as CSV or xlsx: each station's id, amount and position.", "FILE"
        ),
    ],
    fleet: Annotated[
        list[Path],
        option("The table of tankers: each one's id, capacity or compartments, and depot.", "FILE"),
    ],
    out: OutInstance,
    overwrite: Overwrite = False,
    roads: Annotated[
        list[Path] | None,
        option(
            "The roads: a map (.osm.pbf, .graphml or .gr), or one or more tables or matrices. "
            "Default: straight lines between the positions.",
            "FILE",
        ),
    ] = None,
    times: Annotated[
        list[Path] | None, option("The roads' minutes, as a table or a matrix.", "FILE")
    ] = None,
    depots: Annotated[
        list[Path] | None,
        option(
            "The table of depots and terminals: each one's id, position or node, hours and "
            "products.",
            "FILE",
        ),
    ] = None,
    sites: Annotated[
        list[Path] | None,
        option("A table with the stations' positions and limits, if the orders lack them.", "FILE"),
    ] = None,
    date: Date = None,
    columns: Answers = None,
    column: Columns = None,
    products: Products = None,
    cost: Annotated[
        str | None, option("The column or edge attribute that is a road's cost.", "NAME")
    ] = None,
    directed: Annotated[
        bool, option("Each row of the road table is one-way.", None, "--directed")
    ] = False,
    first_node: Annotated[
        int | None, option("Number the rows of a matrix without labels from this.", "N")
    ] = None,
    detour: Annotated[
        float | None,
        option("Without roads: multiply each straight distance by this. Default: 1.", "X"),
    ] = None,
    speed: Annotated[
        float | None,
        option("The speed on roads that have no time. Default without roads: 60.", "KM/H"),
    ] = None,
    legs: Legs = None,
    service_rate: Annotated[
        float, option("The cost of unloading a litre. Default: 0.", "COST")
    ] = 0.0,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    all_roads: Annotated[
        bool,
        option(
            "Keep all roads of a large map, even those that lie on no way between two stops.",
            None,
            "--all-roads",
        ),
    ] = False,
    tanker: TankerSize,
) -> None:
    """Build an instance from tables of orders and tankers.

    If a column is unclear, the import stops, and prints its questions with lines that answer them.
    Correct those lines, save them, and give the file as --columns.

    Example: fdpbench import --stations orders.csv --fleet fleet.csv --out day.json
    """
    from ..formats.importing.assembly import import_instance
    from ..formats.importing.options import ImportOptions, names_in
    from ..formats.plumbing.files import stem_of
    from ..formats.roads.slimming import slimmed

    files = {
        "--stations": stations,
        "--fleet": fleet,
        "--depots": depots or [],
        "--times": times or [],
        "--sites": sites or [],
    }
    for flag in (flag for flag, paths in files.items() if len(paths) > 1):
        raise InputError(
            f"{flag} takes one file; put the rows of {listed(map(str, files[flag]))} together"
        )
    _require_target(
        out, [*(path for paths in files.values() for path in paths), *(roads or ())], overwrite
    )
    tables = decimal, encoding, tuple(column or ()), first_node
    options = ImportOptions(
        cost,
        directed,
        legs,
        service_rate,
        *tables,
        detour,
        speed,
        names_in(products),
        tanker.lorry(),
        Path(columns) if columns else None,
        date,
        times[0] if times else None,
    )
    others = (paths[0] if paths else None for paths in (depots, sites))
    instance = import_instance(stations[0], roads, fleet[0], stem_of(out), options, *others)
    _write(instance if all_roads else slimmed(instance), out)


def generate(
    *,
    family: Annotated[Family, option("The kind of road network. Default: planar.")] = "planar",
    stations: Annotated[
        int | None,
        option("The number of stations. On a map, all by default.", "N", "--stations", "--size"),
    ] = None,
    on: Annotated[
        Path | None, option("Use this OpenStreetMap file's roads and stations.", "MAP")
    ] = None,
    out: OutInstance,
    overwrite: Overwrite = False,
    seed: Annotated[int, option("The seed of the random choices. Default: 0.", "S")] = 0,
    vehicles: Annotated[
        int | None,
        option(
            "The number of tankers. Default: 2 plus 1 for each 66 stations or part of them; on a "
            "day, as many as its work needs.",
            "N",
        ),
    ] = None,
    slack: Annotated[
        float, option("How much more the fleet holds than is ordered. Default: 10.", "PERCENT")
    ] = 10.0,
    mixed: Annotated[bool, option("Give the tankers different sizes.", None, "--mixed")] = False,
    depot: Annotated[
        bool, option("Let all tankers start and end at one depot.", None, "--depot")
    ] = False,
    junctions: Annotated[
        int, option("The number of road nodes that are not stations. Default: 0.", "N")
    ] = 0,
    degree: Annotated[float | None, option("The mean number of roads at a node.", "D")] = None,
    one_way: Annotated[float, option("The share of one-way roads. Default: 0.", "PERCENT")] = 0.0,
    legs: Legs = None,
    service_rate: Annotated[
        float | None,
        option("The cost of unloading a litre. Default: 0.44, and 0 on a day.", "COST"),
    ] = None,
    working_day: WorkingDay,
    tanker: TankerSize,
) -> None:
    """Make an instance with random orders.

    Example: fdpbench generate --stations 50 --depot --out town.json
    """
    from ..formats.plumbing.files import stem_of
    from ..generators.recipe import Recipe
    from ..generators.synthetic import Blueprint

    _require_target(out, [], overwrite)
    day = working_day.settings()
    rate = (0 if day else 0.44) if service_rate is None else service_rate
    recipe = Recipe(seed, vehicles, slack, legs or "shortest", rate)
    if on is None and stations is None:
        raise InputError("give --stations, or a map with --on")
    if on and (family != "planar" or junctions or degree or one_way):
        raise InputError(
            "a map has its own roads; leave out --family, --junctions, --degree and --one-way"
        )
    if tanker.lorry() and not on:
        raise InputError("--weight and --height are for a map; name one with --on")
    count = 1 if stations is None else stations
    blueprint = Blueprint(family, count, recipe, junctions, degree, mixed, depot, one_way, day)
    if on is None:
        return _write(blueprint.build(stem_of(out)), out)
    from ..jobs.generate_on_map import generate_on_map

    return _write(
        generate_on_map(on, blueprint, stations is None, stem_of(out), tanker.lorry()), out
    )


def list_stations(
    *,
    region: Annotated[Path, argument("An OpenStreetMap file: .osm.pbf or .osm.", "MAP")],
    out: Annotated[Path, option("The table to write (.csv).", "FILE")],
    overwrite: Overwrite = False,
) -> None:
    """List a map's fuel stations, ready for their orders."""
    from ..formats.osm.fuel_stations import dump_fuel_stations, read_fuel_stations
    from ..formats.plumbing.files import kind_of, write_file
    from ..jobs.targets import BLANK_ORDERS, require_target

    if kind_of(out) != ".csv":
        raise InputError(f"{out}: the stations are written as CSV, so its name must end in .csv")
    require_target(out, BLANK_ORDERS, [region], overwrite)
    write_file(out, dump_fuel_stations(stations := read_fuel_stations(region)))
    complain(f"wrote {out}: {counted(len(stations), 'station')}; type their orders under demand")


def download(
    collection: Annotated[Literal["dimacs"], typer.Argument(help="What to fetch.")],
    to: Annotated[Path, option("The folder for the files.", "DIR")],
    mirror: Annotated[
        str | None, option("Fetch each graph as NAME.col from this address.", "URL")
    ] = None,
    timeout: Annotated[float, option("Give up on a file after this. Default: 30.", "SECONDS")] = 30,
) -> None:
    """Fetch the 22 original graphs of the paper's Table 4."""
    from ..catalogue.downloads import download_graphs

    download_graphs(collection, to, mirror, timeout, complain)


def _require_target(out: Path, inputs: list[Path], overwrite: bool) -> None:
    from ..formats.plumbing.files import kind_of
    from ..jobs.targets import INSTANCE, require_target

    if kind_of(out) != ".json":
        raise InputError(f"{out}: an instance is written as JSON, so its name must end in .json")
    require_target(out, INSTANCE, inputs, overwrite)


def _write(instance: "Instance", out: Path) -> None:
    from ..formats.native.instance_json import dump_instance
    from ..formats.plumbing.files import write_file
    from ..model.straight import StraightNetwork

    write_file(out, dump_instance(instance))
    network = instance.network
    parts = {
        "station": len(instance.stations),
        "straight leg" if isinstance(network, StraightNetwork) else "road": network.road_count,
        "vehicle": len(instance.vehicles),
    }
    complain(f"wrote {out}: {', '.join(counted(n, noun) for noun, n in parts.items())}")
