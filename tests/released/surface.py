"""The public names with their arguments, and the commands with their flags, as plain data."""

import inspect
from importlib.metadata import entry_points

import typer

import fdpbench
from fdpbench.cli.app import app


def arguments(function):
    parameters = inspect.signature(function).parameters.values()
    return [
        f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'?' * (p.default is not p.empty)}"
        for p in parameters
    ]


def surface():
    found = {}
    for name in fdpbench.__all__:
        thing = getattr(fdpbench, name)
        if callable(thing) and name != "InputError":
            found[f"call {name}"] = arguments(thing)
        if inspect.isclass(thing):
            found[f"class {name}"] = [member for member in dir(thing) if member[0] != "_"]
    for name, command in typer.main.get_command(app).commands.items():
        found[f"command {name}"] = [flag for option in command.params for flag in option.opts]
    for entry in entry_points(group="fdpbench.solvers"):
        found[f"solver {entry.name}"] = list(inspect.signature(entry.load()).parameters)
    return found
