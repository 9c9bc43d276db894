"""Open inputs, compressed or not, and write outputs whole or not at all."""

from .inputs import Path, Progress, display_name, named, reading
from .outputs import (
    STANDARD_OUTPUT,
    Output,
    Outputs,
    check_outputs,
    is_standard_output,
    make_folder,
    write_text,
)
from .temporary import blaming_temporary_folder, spool

__all__ = [
    "STANDARD_OUTPUT",
    "Output",
    "Outputs",
    "Path",
    "Progress",
    "blaming_temporary_folder",
    "check_outputs",
    "display_name",
    "is_standard_output",
    "make_folder",
    "named",
    "reading",
    "spool",
    "write_text",
]
