"""`certify generate`."""

from __future__ import annotations

import sys
from argparse import Namespace

from tqdm import tqdm

from ... import files
from ...library.making_traces import generated
from ...traces import writers


def main(arguments: Namespace) -> int:
    """Write an instance from one of the families."""
    sizes = {name: getattr(arguments, name) for name in ("phases", "arrivals", "offline", "degree")}
    instance, size, degree = generated(arguments.family, arguments.seed, **sizes)
    if sys.stderr.isatty() and not (
        files.is_standard_output(arguments.output) and sys.stdout.isatty()
    ):
        instance = iter(tqdm(instance, total=size, unit_scale=True, delay=0.5, leave=False))
    is_text = arguments.output.removesuffix(".gz").endswith(".txt")
    with files.Outputs() as outputs:
        stream = outputs.open(arguments.output)
        if arguments.format == "plain" or (is_text and not arguments.format):
            writers.write_plain(stream, instance, degree)
        else:
            writers.write_native(stream, ({"neighbors": list(map(str, a))} for a in instance))
    return 0
