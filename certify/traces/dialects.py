"""What sniffing settles about a file, and all that its parser may know. Nothing here changes."""

from __future__ import annotations

from typing import NamedTuple, NoReturn, dataclass_transform

from .model import Doubt, Options


@dataclass_transform(kw_only_default=True)
class _Frozen:
    """Takes its fields by keyword, once. Real dataclasses would slow the start of every audit."""

    def __init__(self, **fields: object) -> None:
        vars(self).update(fields)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a dialect is frozen, so its {name} cannot be set")


class Dialect(_Frozen):
    """What every format has: the words for the report, and the doubts about them."""

    format: str
    layout: str = "pairs"
    columns: str = ""
    header: int | None = None  # its line
    ignored: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    says_arrivals: bool = False  # the file or the user says that each row is an arrival
    ends_are_alike: bool = False  # the file says that its pairs are not online and offline


class Columns(NamedTuple):
    """What each column of a table holds, and so what every row must fit. They count from 0."""

    width: int
    neighbors: tuple[int, ...]
    logged: tuple[tuple[str, int], ...] = ()  # a role, such as "beta", and its column
    step: tuple[str, int] | None = None  # the name and the column of the steps' numbers
    numeric: tuple[int, ...] = ()  # ignored only because they hold numbers
    empty: tuple[int, ...] = ()  # ignored only because they hold nothing
    repeats: int | None = None  # ignored, but it may count how often the row's edge is there
    listed: bool = False  # one column holds all the neighbours
    timed: bool = False  # rows of any length end in a time
    ragged: bool = False  # the neighbours come last, and a row ends where they do
    rest: int | None = None  # the neighbours are all the cells from this column on
    unbounded: bool = False  # and a row may be longer than `width`


class Naming(NamedTuple):
    """How a table's cells name vertices."""

    gaps: frozenset[str]  # the cells that mean no vertex
    doubtful_gaps: frozenset[str]  # those of them that could be names
    gaps_are_given: bool  # by --missing
    numbered: bool  # the vertices are integers
    floats: frozenset[int]  # the columns that write those integers as floats
    marked: bool  # some names start as a comment does
    ranges: bool  # 3:4 is R's vector of 3 and 4


class SizeLine(NamedTuple):
    """Numbers at the top of a table, read as arrivals, that may give the graph's size instead."""

    lines: tuple[int, ...]
    names: int  # how many neighbours were read from them
    counts: frozenset[int]  # the numbers that could count what follows; none if they need not


class TableDialect(Dialect):
    """Plain text, CSV or TSV."""

    separator: str
    separator_is_given: bool
    columns_are_given: bool
    names: tuple[str, ...]  # the header's cells, if there is one
    top: int  # the line of the first row, be it a title, a header or an arrival
    start: int  # the line of the first arrival
    titles: int  # how many rows above it are titles
    has_separator_line: bool  # Excel's sep=;
    plan: Columns
    naming: Naming
    announced: int | None  # how many rows the file says that it has
    once: bool  # an edge that is listed both ways counts once
    size_line: SizeLine | None
    is_wide: bool  # arrivals are known to have more than two neighbours


class EntriesDialect(Dialect):
    """A format whose size line is followed by entries: two vertex numbers, and perhaps values."""

    banner: int | None = None  # the line that names the format, which only looks like a comment
    height: int
    width: int
    entries: int
    values: int  # the most that an entry may have
    swapped: bool  # the second number comes first


class MatrixMarketDialect(EntriesDialect):
    """A MatrixMarket file in coordinate form."""


class DimacsDialect(EntriesDialect):
    """A DIMACS graph."""

    is_assignment: bool


class JsonDialect(Dialect):
    """JSON. Each record names its own fields, so the options go along to be applied to it."""

    options: Options
    is_list: bool  # one list holds the arrivals


class PrintedDialect(Dialect):
    """Values as Python or R prints them."""

    options: Options
