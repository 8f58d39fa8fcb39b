"""The built-in suites. Each is a manifest in instances/suites/, built when it is used."""

import dataclasses
import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from ..generators import families
from ..generators.day import Day
from ..generators.graph import Graph
from ..generators.recipe import Recipe
from ..generators.synthetic import Blueprint
from ..model.instance import Instance

DATA = Path(str(files("fdpbench_instances")))


def suite_names() -> list[str]:
    return sorted(path.stem for path in (DATA / "suites").glob("*.toml"))


def members(suite: str) -> list[str]:
    return [name for section in _manifest(suite).values() for name in section]


def member(suite: str, name: str) -> Graph | Instance:
    """A bare graph, which still needs the recipe, or a whole instance."""
    if name in _manifest(suite).get("graphs", ()):
        settings = dict(_manifest(suite)["graphs"][name])
        return getattr(families, settings.pop("family"))(**settings)  # type: ignore[no-any-return]
    settings = dict(_manifest(suite)["instances"][name])
    settings["weights_seed"] = settings.pop("seed")
    of_recipe = settings.keys() & {field.name for field in dataclasses.fields(Recipe)}
    recipe = Recipe(**{key: settings.pop(key) for key in of_recipe})
    if "day" in settings:
        settings["day"] = Day(**settings["day"])
        recipe = dataclasses.replace(recipe, service_rate=0)
    return Blueprint(recipe=recipe, **settings).build(name)


@cache
def _manifest(suite: str) -> dict[str, Any]:
    return tomllib.loads((DATA / "suites" / f"{suite}.toml").read_text(encoding="utf-8"))
