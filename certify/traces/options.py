"""What the user settles about a source."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypedDict, Unpack

from .. import files
from ..kernel.errors import CertifyError, quote
from .words import is_role

Words = str | int | Iterable[str | int]  # a list, or one text with commas


class Keywords(TypedDict, total=False):
    """The library's arguments for reading a trace. Each is as the command line's option."""

    columns: Words | None
    layout: str | None
    header: bool | None
    separator: str | None
    missing: Words | None
    once: bool
    strict: bool
    field: Mapping[str, str | int] | Words | None
    ignore: Words | None
    runs: str | int | None
    encoding: str | None
    weights: files.Path | Mapping[Any, Any] | None


class Options(NamedTuple):
    """The same, checked. None leaves a question to the grammar."""

    columns: tuple[str, ...] = ()
    layout: str | None = None
    header: bool | None = None
    separator: str | None = None
    missing: tuple[str, ...] | None = None
    once: bool = False
    strict: bool = True
    field: tuple[tuple[str, str], ...] = ()  # each a role, and the column that has it
    ignore: tuple[str, ...] = ()
    runs: str | None = None
    encoding: str | None = None
    weights: files.Path | Mapping[Any, Any] | None = None  # a file of them, or they by vertex

    @property
    def weights_file(self) -> files.Path | None:
        """The path of the weights, if they are in a file."""
        return None if isinstance(self.weights, Mapping) else self.weights

    @property
    def first_column(self) -> int | None:
        """Where the neighbours start, counted from 1, if the columns are given as in 2-."""
        found = re.fullmatch(r"([1-9][0-9]{0,2})-", ",".join(self.columns))
        return int(found[1]) if found else None

    @property
    def names_columns(self) -> bool:
        """Whether some option speaks of a column."""
        return bool(self.columns or self.field or self.ignore or self.runs)

    @staticmethod
    def of(**given: Unpack[Keywords]) -> Options:
        """From the values that a user gave, on the command line or to the library."""
        if unknown := given.keys() - Options._fields:
            raise TypeError(f"{min(unknown)!r} is no keyword argument of this function")
        missing, runs = given.get("missing"), given.get("runs")
        options = Options(
            columns=_words(given.get("columns")),
            layout=given.get("layout"),
            header=given.get("header"),
            separator=given.get("separator"),
            missing=None if missing is None else _words(missing),
            once=given.get("once", False),
            strict=given.get("strict", True),
            field=_fields(given.get("field")),
            ignore=tuple(word for words in _words(given.get("ignore")) for word in _words(words)),
            runs=None if runs is None else str(runs),
            encoding=given.get("encoding"),
            weights=_weights(given.get("weights")),
        )
        _refuse_bad(options)
        return options._replace(layout="lists") if options.first_column else options


def _words(given: Words | None) -> tuple[str, ...]:
    if isinstance(given, str):
        return tuple(word.strip() for word in given.split(","))
    if given is None:
        return ()
    return tuple(map(str, given if isinstance(given, Iterable) else [given]))


def _weights(given: Any) -> files.Path | Mapping[Any, Any] | None:
    """A series of pandas counts as a mapping, and so do pairs of a vertex and its weight."""
    if given is None or (isinstance(given, str | os.PathLike) and given != ""):
        return given
    items = given.items() if hasattr(given, "items") and not hasattr(given, "columns") else given
    pairs: list[Any] = (
        list(items) if isinstance(items, Iterable) and not isinstance(items, str) else [None]
    )
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise CertifyError(f"the weights are a path, or a mapping by vertex; not {quote(given)}")
    if len(by_vertex := dict(pairs)) < len(pairs):
        raise CertifyError("the weights name a vertex twice")
    return by_vertex


def _fields(given: Mapping[str, str | int] | Words | None) -> tuple[tuple[str, str], ...]:
    if isinstance(given, Mapping):
        given = [f"{role}={column}" for role, column in given.items()]
    pairs = []
    for text in _words(given):
        role, _, column = map(str.strip, text.partition("="))
        if not (is_role(role) and column):
            raise CertifyError(
                f"--field takes ROLE=COLUMN, not {quote(text)}. A role is a documented column, "
                "such as neighbors, i1, matched, flow, alpha1, beta, x, delta_p or weight1"
            )
        pairs.append((role, column))
    return tuple(pairs)


def _refuse_bad(options: Options) -> None:
    if options.layout not in (None, "pairs", "edges", "lists"):
        raise CertifyError(f"the layout is pairs, edges or lists, not {quote(options.layout)}")
    if options.layout == "edges" and len(options.columns) not in (0, 2):
        raise CertifyError("--columns takes two names or numbers with --layout edges")
    switches = {"once": options.once, "strict": options.strict, "header": options.header or False}
    for name, value in switches.items():
        if not isinstance(value, bool):
            raise CertifyError(f"{name} is True or False, not {quote(value)}")
    separator = options.separator
    if separator is not None and not (isinstance(separator, str) and separator):
        raise CertifyError("--separator takes some characters, or the word tab or space")
    try:
        if options.encoding is not None:
            b"1234".decode(options.encoding, "ignore")
    except (LookupError, TypeError, ValueError):
        cause = f"--encoding {quote(options.encoding)} is unknown; one such name is latin-1"
        raise CertifyError(cause) from None
