"""Run the commands as a script does, with real descriptors."""

import os
import resource
import shlex
import subprocess
import sys

PYTHON = shlex.quote(sys.executable)
_COMMANDS = (
    f'certify() {{ {PYTHON} -m certify "$@"; }}; kernel() {{ {PYTHON} -m certify.kernel "$@"; }}; '
)


def sh(script, unbuffered=False, room=None):
    """Run a line of bash in the current folder. No file can grow past `room` bytes."""

    def limit():
        if room is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    settings = {"PYTHONUNBUFFERED": "1" if unbuffered else "", "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", _COMMANDS + script],
        env=os.environ | settings,
        preexec_fn=limit,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
