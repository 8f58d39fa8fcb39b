"""Cleaning up after a process that may be killed without warning."""

import os
import subprocess

_SCRIPT = """read _; kill -s KILL -- "-$1"
if [ -d "$2" ]; then rm -rf -- "$2" || { sleep 1; chmod -R u+rwx -- "$2"; rm -rf -- "$2"; }; fi"""


def start_guardian(group: int, scratch: str = "") -> "subprocess.Popen[bytes] | None":
    """A shell that kills the process group and removes the folder when its pipe closes.

    The pipe closes through `communicate`, or when this process dies, even by SIGKILL.
    """
    if os.name != "posix":
        return None
    return subprocess.Popen(
        ["/bin/sh", "-c", _SCRIPT, "guardian", str(group), scratch],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
