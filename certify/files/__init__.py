"""Open inputs, compressed or not, and write outputs whole or not at all."""

from .inputs import Path, Progress, display_name, named, reading
from .outputs import (
    STANDARD_OUTPUT,
    Output,
    Outputs,
    blaming_temporary_folder,
    check_outputs,
    is_standard_output,
    make_folder,
    write_text,
)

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
    "write_text",
]
