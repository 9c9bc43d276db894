"""The options that settle how a trace is read. `audit`, `check` and `run` share them."""

from __future__ import annotations

import argparse


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Give a command one option for each field of the readers' `Options`."""
    add = parser.add_argument_group(
        "reading the trace (worked out from the file by default)"
    ).add_argument
    add(
        "--columns",
        metavar="A,B,...",
        help="the neighbours' columns, by name or from 1; 2- is all from the second on",
    )
    add(
        "--layout",
        choices=("pairs", "edges", "lists"),
        help="a row is an arrival, one edge online,offline, or a list of any number of neighbours",
    )
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header")
    add("--separator", metavar="S", help="one character, or the word tab or space")
    add("--missing", metavar="WORDS", help="the cells that mean no vertex, as in NA,-1")
    add(
        "--ignore",
        metavar="COLUMNS",
        help="columns or JSON fields that are not to be read, by name",
    )
    add("--once", action="store_true", help="take an edge once if it is listed both ways")
    add("--strict", action="store_true", help="exit 2 on any doubt about how the file was read")
