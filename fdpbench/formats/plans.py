"""Reading and writing a plan in any format, chosen by the file's extension."""

from pathlib import Path

from ..errors import InputError, located
from ..model.instance import Instance
from ..model.plan import Plan
from .files import kind_of, read_text, write_file
from .instances import ReadOptions
from .plan_json import dump_plan, parse_plan


def read_plan(
    path: Path, instance: Instance, source: Path | None = None, options: ReadOptions | None = None
) -> Plan:
    with located(path):
        return parse_plan(read_text(path))


def require_plan_format(path: Path, instance: Instance) -> None:
    if kind_of(path) != ".json":
        raise InputError(f"{path}: the name of a plan must end in .json")


def write_plan(path: Path, instance: Instance, plan: Plan) -> None:
    write_file(path, dump_plan(plan))
