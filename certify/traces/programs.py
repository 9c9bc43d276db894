"""Read an adversary's program, which has one gate a line, and have the kernel compute its bound."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .. import files, witnesses
from ..kernel import programs
from ..kernel.errors import CertifyError
from .model import Reading
from .text import Lines, Text

Gates = tuple[tuple[str, ...], ...]
_CELL = re.compile(r"[^\s,;]+")
_bound_once = lru_cache(maxsize=2)(programs.bound)  # `verify` asks for its program several times


class Program(NamedTuple):
    """Gates that the kernel has accepted, and the bound that it found."""

    gates: Gates
    bound: Fraction

    @property
    def degree(self) -> int:
        """The most neighbours that one of its arrivals has."""
        return max(map(len, self.gates))

    def numbered(self) -> list[list[int]]:
        """The gates, with the cells numbered from 0 in the order in which they die."""
        numbers = {gate[0]: number for number, gate in enumerate(self.gates)}
        return [[numbers[cell] for cell in gate] for gate in self.gates]


def program_of(gates: Gates) -> Program:
    """These gates with their bound."""
    return Program(gates, _bound_once(gates))


def read_program(path: files.Path) -> Program:
    """Cells are any words, parted by spaces, commas or semicolons. A # starts a comment."""
    by_line: dict[int, tuple[str, ...]] = {}
    with files.named(path), files.reading(path) as stream:
        lines = Lines(Text(stream, None, Reading(files.display_name(path))).pieces())
        for line in lines:
            if cells := _CELL.findall(line.partition("#")[0]):
                by_line[lines.number] = tuple(cells)
            if len(by_line) > programs.MAX_GATES:
                raise CertifyError(f"a program has at most {programs.MAX_GATES:,} gates")
        try:
            return program_of(tuple(by_line.values()))
        except programs.BadGate as fault:
            raise CertifyError(fault.cause, list(by_line)[fault.gate]) from None


def shipped_program() -> Program:
    """The program of the statement degree-3-bound."""
    return read_program(witnesses.PROOFS / witnesses.PROGRAM)
