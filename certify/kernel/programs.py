"""The exact bound that an adversary's program puts on every integral algorithm.

A *program* is a list of gates. A *gate* is a set of living *cells*, and its first cell then dies.
Each cell starts with a vertex. For each gate, an arrival comes for the vertices in its cells, and
they are then dealt back to those cells uniformly at random. In the end all cells are dead.

Write 1 in a cell whose vertex is free. At best, a gate that meets K ones leaves max(K − 1, 0) of
them, placed uniformly. The *loss* is the expected number of ones that die. The bound is
1 − loss/n, for n cells.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from .errors import CertifyError, quote

MAX_GATES, MAX_CELLS_IN_GATE = 5000, 8
MAX_WORK = 3_000_000  # wires looked at, and words of long numbers added: about two seconds
MAX_DEPTH = 250  # sets of wires that wait for one another

Gate = Sequence[str]
# A wire is a cell just after a gate. The wires of one gate are alike, so a set of wires is a rising
# list of their gates' numbers, with repeats.
Wires = tuple[int, ...]


class BadGate(CertifyError):
    """A fault of a program at one gate. Gates are numbered from 0."""

    def __init__(self, cause: str, gate: int) -> None:
        super().__init__(cause)
        self.gate = gate


def _inputs(gates: Sequence[Gate]) -> list[list[int | None]]:
    """For each cell of each gate, the gate that it comes from, or None if it is still untouched."""
    if not 1 <= len(gates) <= MAX_GATES:
        raise CertifyError(f"a program has from 1 to {MAX_GATES:,} gates, not {len(gates):,}")
    latest: dict[str, int] = {}
    dead: set[str] = set()
    inputs = []
    for number, gate in enumerate(gates):
        if not 1 <= len(gate) <= MAX_CELLS_IN_GATE:
            raise BadGate(f"a gate has 1 to {MAX_CELLS_IN_GATE} cells, not {len(gate)}", number)
        for cell in gate:
            if cell in dead:
                raise BadGate(f"the cell {quote(cell)} has died at an earlier gate", number)
            if gate.count(cell) > 1:
                raise BadGate(f"the cell {quote(cell)} comes twice in this gate", number)
        inputs.append([latest.get(cell) for cell in gate])
        latest.update(dict.fromkeys(gate, number))
        dead.add(gate[0])
    for cell, number in latest.items():
        if cell not in dead:
            raise BadGate(f"the cell {quote(cell)} never dies; a gate must start with it", number)
    return inputs


class _Chain:
    """The probability that sets of wires hold only ones, worked back to the start."""

    def __init__(self, gates: Sequence[Gate]) -> None:
        self.inputs = _inputs(gates)
        self.pasts: list[int] = []  # for each gate, one bit for it and for each that leads to it
        for number, sources in enumerate(self.inputs):
            past = 1 << number
            for source in sources:
                past |= 0 if source is None else self.pasts[source]
            self.pasts.append(past)
        self.known: dict[Wires, Fraction] = {(): Fraction(1)}
        self.work = 0

    def all_ones(self, wires: Wires, depth: int) -> Fraction:
        """The probability that each of these wires holds a 1."""
        if wires not in self.known:
            if self.work > MAX_WORK or depth > MAX_DEPTH:
                raise CertifyError(
                    "the program is too tangled or too large to compute. Use fewer or smaller "
                    "gates, or give a gate cells whose histories overlap less"
                )
            depth += 1
            parts = self._independent_parts(wires)
            if len(parts) == 1:
                chance = self._before_latest_gate(wires, depth)
            else:
                chance = Fraction(1)
                for part in parts:
                    chance *= self.all_ones(part, depth)
            self.known[wires] = chance
        chance = self.known[wires]
        self.work += 8 + len(wires) + chance.denominator.bit_length() // 64
        return chance

    def _independent_parts(self, wires: Wires) -> list[Wires]:
        """Wires are independent if no gate is in the past of both."""
        parts: dict[int, Wires] = {}  # by the bits of their whole past
        for wire in wires:
            past, part = self.pasts[wire], [wire]
            for other in [other for other in parts if other & past]:
                past |= other
                part += parts.pop(other)
            parts[past] = tuple(sorted(part))
        return list(parts.values())

    def _before_latest_gate(self, wires: Wires, depth: int) -> Fraction:
        """Replace the a wires of the latest gate, which has k cells, by sets of its inputs.

        If the gate meets K ones, those wires all hold 1 with probability C(K − 1, a)/C(k, a), or 0
        if K = 0. That numerator is the sum of (−1)^(j − a − 1)·C(K, j) over all j > a, and C(K, j)
        counts the sets of j inputs that hold only ones.
        """
        latest = wires[-1]
        inputs, count = self.inputs[latest], wires.count(latest)
        total, sign = Fraction(0), 1
        for size in range(count + 1, len(inputs) + 1):
            for chosen in combinations(inputs, size):
                touched = [source for source in chosen if source is not None]
                total += sign * self.all_ones(tuple(sorted([*wires[:-count], *touched])), depth)
            sign = -sign
        return total / comb(len(inputs), count)


def losses(gates: Sequence[Gate]) -> list[Fraction]:
    """For each gate, the probability that its dying cell holds a 1."""
    chain = _Chain(gates)
    return [chain.all_ones((number,), 0) for number in range(len(gates))]


def bound(gates: Sequence[Gate]) -> Fraction:
    """No online algorithm for integral matching has a larger ratio, at the largest gate's size."""
    return 1 - sum(losses(gates), Fraction(0)) / len(gates)
