"""The options that settle how a trace is read, in every command that reads one."""

from __future__ import annotations

import argparse
from typing import Any

from ..traces.options import Options


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Give a command one option for each field of the readers' `Options`."""
    parser.add_argument(
        "--weights", metavar="FILE", help="rows of vertex,weight, for the offline vertices"
    )
    add = parser.add_argument_group(
        "reading the trace (by default, by the grammar in docs/traces.md)"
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
    add("--separator", metavar="S", help="some characters, or the word tab or space")
    add("--missing", metavar="WORDS", help="the cells that mean no vertex, as in NA,-1")
    add("--once", action="store_true", help="take an edge once if it is listed both ways")
    add(
        "--field",
        action="append",
        metavar="ROLE=COLUMN",
        help="what a column or JSON field holds, as in matched=partner or alpha1=y_u; repeatable",
    )
    add(
        "--ignore",
        action="append",
        metavar="COLUMNS",
        help="columns or JSON fields that are not to be read",
    )
    add("--runs", metavar="COLUMN", help="rows that differ here belong to different runs")
    add("--encoding", metavar="NAME", help="default: UTF-8, UTF-16, UTF-32 or Windows-1252")
    add(
        "--strict",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="a doubt about the reading is exit 2 (default); --no-strict reads on, and lists them",
    )


def reading_keywords(arguments: argparse.Namespace) -> dict[str, Any]:
    """Those options, as the library's keyword arguments."""
    return {name: getattr(arguments, name) for name in Options._fields}
