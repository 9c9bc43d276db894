"""Read an adversary's program, which has one gate a line, and have the kernel compute its bound."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from .. import files, witnesses
from ..kernel import programs
from ..kernel.errors import CertifyError, quote
from .model import Reading
from .text import Lines, Text, is_comment

Gates = tuple[tuple[str, ...], ...]
_CELL = re.compile(r"[^\s,;{}]+")  # braces, as `search` prints an arrival
_COMMENT_AT_END = re.compile(r"\s#(?!N/A).*")  # Excel's #N/A is no comment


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
    return Program(gates, programs.bound(gates))


def _refuse_lone_words(by_line: dict[int, tuple[str, ...]]) -> None:
    """A title would pass for a cell that meets no other. Such a cell only weakens a bound."""
    joined = {cell for gate in by_line.values() if len(gate) > 1 for cell in gate}
    for line, gate in by_line.items():
        if gate[0] not in joined:
            cause = f"{quote(gate[0])} is in no gate with another cell"
            raise CertifyError(f"{cause}. If it is a title, put # before it", line)


def read_program(path: files.Path) -> Program:
    """Cells are any words, parted by spaces, commas, semicolons or braces."""
    by_line: dict[int, tuple[str, ...]] = {}
    with files.named(path), files.reading(path) as stream:
        lines = Lines(Text(stream, None, Reading(files.display_name(path))).pieces())
        for line in lines:
            cells = _CELL.findall(_COMMENT_AT_END.sub("", line))
            if cells and not is_comment(line):
                by_line[lines.number] = tuple(cells)
            if len(by_line) > programs.MAX_GATES:
                raise CertifyError(f"a program has at most {programs.MAX_GATES:,} gates")
        _refuse_lone_words(by_line)
        try:
            return program_of(tuple(by_line.values()))
        except programs.BadGate as fault:
            raise CertifyError(fault.cause, list(by_line)[fault.gate]) from None


def shipped_program() -> Program:
    """The program of the statement degree-3-bound."""
    return read_program(witnesses.PROOFS / witnesses.PROGRAM)
