"""Open inputs, compressed or not, and write outputs whole or not at all."""

from .channels import blaming_temporary_folder
from .inputs import Path, Progress, display_name, named, reading, refuse_damage
from .outputs import Outputs, make_folder, write_text
from .targets import check_folder, check_outputs, is_standard_output

__all__ = [
    "Outputs",
    "Path",
    "Progress",
    "blaming_temporary_folder",
    "check_folder",
    "check_outputs",
    "display_name",
    "is_standard_output",
    "make_folder",
    "named",
    "reading",
    "refuse_damage",
    "write_text",
]
