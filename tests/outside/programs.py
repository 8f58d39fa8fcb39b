"""Small programs for the instance `line`. GOOD travels 3, and POOR leaves a station out."""

import json
import sys

from tests.support import write

PRELUDE = """
import json, os, signal, subprocess, sys, time
GOOD = "Route #1: 1 2\\nRoute #2: 3 4\\n"
POOR = "Route #1: 1 2\\nRoute #2: 3\\n"

def say(text):
    print(text, flush=True)

def note(pid):
    open({log!r}, "a").write(f"{{pid}} ")

note(os.getpid())
"""


def program(name, body, *arguments, **keys):
    """Writes the script and its .toml, and gives the latter's name."""
    log = str(write("pids", "").resolve())
    write(f"{name}.py", PRELUDE.format(log=log) + body)
    parameters = keys.pop("parameters", {})
    keys = {"command": [sys.executable, "-S", f"{name.rpartition('/')[2]}.py", *arguments], **keys}
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    lines += ["[parameters]", *(f"{k} = {json.dumps(v)}" for k, v in parameters.items())]
    return str(write(f"{name}.toml", "\n".join(lines)))
