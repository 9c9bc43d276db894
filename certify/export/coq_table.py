"""A level table as a Coq file, in which Coq's proved checker must accept it.

Nothing here is trusted for a ratio: a wrong text gives a table that Coq refuses, or another table
with that ratio. `python -m certify.export.coq_table FILE` prints the text.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from math import lcm

from ..kernel.level_tables.laws import CLEAN_Y, possible_laws
from ..kernel.level_tables.model import CleanLaw, FreeTest, LevelTable, Positions, TableRow, subsets
from ..traces.level_tables import read_level_table
from .coq import coq_list

_ROWS_IN_A_LIST = 50  # a much longer list overflows Coq's stack
_HEADER = """\
(** * A level table, written from its JSON file. Do not edit it. *)

Require Import QArith List.
From Certify Require Import Masses TablePlay TableCheck.
Import ListNotations.

Definition take (top : Z) (bottom : positive) (position : nat) := (top # bottom, position).
Definition term (top : Z) (bottom : positive) (event : test) := (top # bottom, event).
"""
_FOOTER = """
Lemma is_valid : valid the_table = true.
Proof.
  vm_cast_no_check (eq_refl true).
Qed.
"""


def coq_fraction(value: Fraction) -> str:
    """A rational number of Coq's type Q."""
    return f"({value.numerator} # {value.denominator})"


def _mask(members: Positions, among: Iterable[int]) -> str:
    return coq_list("true" if position in members else "false" for position in among)


def _levels(levels: Iterable[int]) -> str:
    return f"{coq_list(levels)}%nat"


def _masses(levels: tuple[int, ...], law: CleanLaw) -> str:
    """The law of fresh and clean vertices, as the probability that just some of them are free.

    A law has the probability that all of a set are free, so this is inclusion and exclusion.
    """
    positions, joint = range(len(levels)), dict(law)

    def all_free(members: Positions) -> Fraction:
        clean = frozenset(at for at in members if levels[at] > 0)
        if len(clean) > 1:
            return joint[clean]
        return CLEAN_Y[levels[min(clean)] - 1] if clean else Fraction(1)

    masses = []
    for free in subsets(positions):
        wider = (more for more in subsets(positions) if free <= more)
        if mass := sum(all_free(more) * (-1) ** len(more - free) for more in wider):
            masses.append(f"({coq_fraction(mass)}, {_mask(free, positions)})")
    return coq_list(masses)


class _Writer:
    """Writes the parts of one table. A part that recurs is defined once, under a short name."""

    def __init__(self, table: LevelTable) -> None:
        self.table = table
        self.definitions: dict[tuple[str, str], str] = {}  # the name of each type and value
        self.laws: dict[tuple[tuple[int, ...], CleanLaw], str] = {}
        degree = range(table.degree)
        # Coq finds a set's entry at the number whose binary digits are the set's mask.
        self.sets = sorted(subsets(degree), key=lambda members: sum(1 << at for at in members))

    def named(self, kind: str, value: str) -> str:
        """The name of a definition with this type and this value."""
        return self.definitions.setdefault((kind, value), f"v{len(self.definitions)}")

    def all_laws(self) -> str:
        """Each list of up to `degree` fresh or clean levels, with each law that it can have."""
        kinds, entries = range(self.table.clean_levels + 1), []
        for count in range(self.table.degree + 1):
            for levels in product(kinds, repeat=count):
                texts = {_masses(levels, law): law for law in possible_laws(levels)}
                for text in sorted(texts):
                    name = self.laws[levels, texts[text]] = self.named("masses (list bool)", text)
                    entries.append(f"({_levels(levels)}, {name})")
        return coq_list(entries)

    def _lottery(self, maker: str, shares: dict[str, Fraction]) -> str:
        """The shares get one denominator, which Coq adds much faster."""
        bottom = lcm(*(share.denominator for share in shares.values()))
        name = self.named("positive", f"{bottom}%positive")
        return coq_list(f"{maker} {share * bottom} {name} {key}" for key, share in shares.items())

    def _test(self, test: FreeTest, known: int) -> str:
        """The first `known` positions are fresh or clean. Each clause on them needs a free one."""
        clauses = [frozenset([at]) for at in sorted(test.each) if at < known]
        clauses += [test.either] if test.either else []
        others = _mask(test.each, range(known, self.table.degree))
        masks = coq_list(_mask(clause, range(known)) for clause in clauses)
        return self.named("test", f"({others}, {masks})")

    def row(self, row: TableRow) -> str:
        """Coq also wants a pick when nobody is free, and covers for no position and for all."""
        known = tuple(level for level in row.before if level <= self.table.clean_levels)
        all_picks = {frozenset(): {0: Fraction(1)}, **row.pick}
        all_covers = {frozenset(): {FreeTest(frozenset()): Fraction(1)}, **row.cover}
        picks, covers = [], []
        for members in self.sets:
            chances = {str(at): chance for at, chance in all_picks[members].items() if chance}
            cover = all_covers.get(members, {})
            picks.append(self._lottery("take", chances))
            shares = {self._test(test, len(known)): share for test, share in cover.items()}
            covers.append(self._lottery("term", shares))
        head = f"Row {_levels(row.before)} {self.laws[known, row.law]} {_levels(row.after)}"
        return f"\n  {head}\n    {coq_list(picks)}\n    {coq_list(covers)}"


def source(table: LevelTable) -> str:
    """A file that defines `the_table`, and proves `is_valid`. The kernel has accepted the table."""
    writer = _Writer(table)
    laws = writer.all_laws()
    rows = list(map(writer.row, table.rows))
    starts = range(0, len(rows), _ROWS_IN_A_LIST)
    lists = [writer.named("list row", coq_list(rows[at : at + _ROWS_IN_A_LIST])) for at in starts]
    columns = [coq_list(map(coq_fraction, column)) for column in zip(*table.levels, strict=True)]
    sizes = f"{table.degree} {table.clean_levels} {len(table.levels) - 1}"
    parts = [f"Table {sizes} {coq_fraction(table.ratio)}", *columns, laws]
    whole = "\n  ".join([*parts, f"(concat {coq_list(lists)})"])
    definitions = [
        f"Definition {name} : {kind} := {value}."
        for (kind, value), name in writer.definitions.items()
    ]
    return "\n".join([_HEADER, *definitions, f"\nDefinition the_table := {whole}.", _FOOTER])


if __name__ == "__main__":
    sys.stdout.write(source(read_level_table(sys.argv[1])))
