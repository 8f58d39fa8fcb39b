"""experiment.toml: an experiment under the names of its options.

An output folder that several commands have filled has the later ones as `[[then]]` tables.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from ..contract.python_object import PythonObject
from ..contract.registry import Spec
from ..errors import InputError, located
from ..formats import Decimal, Rounding
from ..formats.native.instance_json import dump_instance
from ..formats.plumbing.files import read_bytes, slug, write_file
from ..formats.plumbing.toml_document import parse_toml, require_known_keys, toml_value
from ..messages.notices import notice
from ..messages.wording import listed, quoted
from ..model.instance import Instance
from ..model.legs import LegRule
from .experiment import Experiment

FILE_NAME = "experiment.toml"
_SIGN = "# Written by fdpbench."
_HEADER = f"{_SIGN} To repeat it: fdpbench compare --experiment {FILE_NAME} --out NEW"

Step = dict[str, Any]
_REPEATED: dict[str, Any] = {
    "preset": ("quick", "paper"),
    **dict.fromkeys(("runs", "seed", "max_evals", "weights_seed", "vehicles"), int),
    **dict.fromkeys(("time_limit", "time_per_station", "proof_time", "timeout"), float),
    **dict.fromkeys(("memory_limit", "slack", "service_rate"), float),
    "as_published": bool,
    "legs": get_args(LegRule),
    "rounding": get_args(Rounding),
    "decimal": get_args(Decimal),
    **dict.fromkeys(("encoding", "products", "columns", "date"), str),
    "column": list,
}
_ONLY_READ: dict[str, Any] = {"jobs": int, "scheduler": str, "out": str}
_PLACES: dict[str, Any] = {"instances": list, "solvers": list, "directory": str}
_KINDS = _PLACES | _REPEATED | _ONLY_READ
_WORDS = {int: "a whole number", float: "a number", bool: "true or false", str: "text in quotes"}


def read_experiments(path: Path) -> list[Experiment]:
    with located(path):
        document, home = parse_toml(path), path.resolve().parent
        later = document.pop("then", [])
        if not (isinstance(later, list) and all(isinstance(table, dict) for table in later)):
            raise InputError("then must be tables, each under a line [[then]]")
        return [_experiment(table, home) for table in (document, *later)]


def _experiment(table: Mapping[str, Any], home: Path) -> Experiment:
    dashed = {key.replace("_", "-"): value for key, value in table.items()}
    if len(dashed) < len(table):
        raise InputError("a key stands twice, once with - and once with _")
    require_known_keys(dashed, [key.replace("_", "-") for key in _KINDS])
    options = {key.replace("-", "_"): value for key, value in dashed.items()}
    for key, value in options.items():
        _require_kind(key, value)
    directory = (home / options.pop("directory", "")).resolve()
    if not directory.is_dir():
        raise InputError(f"directory: there is no folder {directory}, in which its paths begin")
    instances, solvers = options.pop("instances", []), options.pop("solvers", None)
    if isinstance(options.get("column"), str):
        options["column"] = [options["column"]]
    if "out" in options:
        options["out"] = directory / options["out"]
    return Experiment(
        [instances] if isinstance(instances, str) else instances, solvers, options, directory
    )


def _require_kind(key: str, value: Any) -> None:
    kind = _KINDS[key]
    if isinstance(kind, tuple):
        fits, words = value in kind, f"one of {listed(kind)}"
    elif kind is list:
        texts = value if isinstance(value, list) else [value]
        fits, words = all(isinstance(text, str) for text in texts), "a list of texts in quotes"
    else:
        fits, words = type(value) is kind or (kind is float and type(value) is int), _WORDS[kind]
    if not fits:
        raise InputError(f"{key.replace('_', '-')} is {quoted(value)}; it must be {words}")


def step_of(experiment: Experiment, specs: list[Spec], out: Path) -> Step:
    """The experiment as plain data. An instance without a file gets one in the output folder."""
    sources = []
    for source in experiment.instances:
        if isinstance(source, Instance):
            path = out / "instances" / f"{slug(source.name)}-{source.fingerprint[:8]}.json"
            write_file(path, dump_instance(source))
            source = os.path.relpath(path.resolve(), experiment.directory.resolve())
        sources.append(os.fspath(source))
    step: Step = {"instances": sources, "solvers": [spec.label for spec in specs]}
    for key in (key for key in _REPEATED if key in experiment.options):
        value, kind = experiment.options[key], _REPEATED[key]
        step[key] = value if isinstance(kind, tuple) else kind(value)
    if objects := [spec.label for spec in specs if isinstance(spec.source, PythonObject)]:
        step["objects"] = objects
    names = [*sources, *(spec.label for spec in specs if spec.source)]
    is_relative = (not Path(name).is_absolute() for name in names)
    has_files = any(spec.source for spec in specs) or any(
        (experiment.directory / name).exists() for name in sources
    )
    if has_files and any(is_relative):
        step["directory"] = str(experiment.directory.resolve())
    return step


def write_experiments(steps: list[Step], out: Path) -> None:
    path = out / FILE_NAME
    if not steps:
        return
    with located(path):
        held = read_bytes(path) if path.exists() else b""
    if held.strip() and _SIGN.encode() not in held:
        notice(f"{path} is your own file, and stays as it is")
        return
    needed = [step for step in steps if not any(_is_part_of(step, other) for other in steps)]
    tables = (_table(step, out) for step in needed)
    write_file(path, f"{_HEADER}\n" + "\n[[then]]\n".join(tables))


def _is_part_of(step: Step, other: Step) -> bool:
    """Whether `other` makes each of the step's runs, and more."""
    lists = ("instances", "solvers")
    rest = (step.keys() | other.keys()) - {*lists, "runs"}
    has_runs = "runs" in step and "runs" in other
    return (
        step != other
        and all(step.get(key) == other.get(key) for key in rest)
        and all(step[key] == [name for name in other[key] if name in step[key]] for key in lists)
        and (step["runs"] <= other["runs"] if has_runs else step.get("runs") == other.get("runs"))
    )


def _table(step: Step, out: Path) -> str:
    values, lines = dict(step), []
    if objects := values.pop("objects", None):
        lines.append(f"# Name the .py files of these Python objects instead: {toml_value(objects)}")
    if "directory" in values:
        values["directory"] = Path(os.path.relpath(values["directory"], out.resolve())).as_posix()
    lines += [f"{key.replace('_', '-')} = {toml_value(value)}" for key, value in values.items()]
    return "\n".join(lines) + "\n"
