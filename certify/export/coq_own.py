"""A user's table or program, as Coq files that end in a theorem about it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..kernel.level_tables.model import LevelTable
from ..traces.programs import Program
from . import coq_table
from .coq import coq_list
from .coq_table import coq_fraction

LARGEST_GATE = 3  # Coq's proof deals by rotations, which are uniform enough only up to here
# Coq computes a loss with no memory of its parts, so it can take far longer than the kernel.
MOST_GATES, PROGRAM_SECONDS = 250, 120

_ON_A_TABLE = """\
Require Import QArith Qreals Reals List Lra.
From Certify Require Import Spec TablePlay TableRatio TableRun YourTable.
Import ListNotations.

Definition sizes : list (instance * Q) := {sizes}%nat.

Lemma sizes_agree :
  forallb (fun entry => Qeq_bool (rational_size the_table (fst entry)) (snd entry)) sizes = true.
Proof.
  vm_cast_no_check (eq_refl true).
Qed.

Theorem yours : {theorem}.
Proof.
  replace ({ratio})%R with (Q2R {rational}) by (unfold Q2R; simpl; lra).
  exact (table_theorem the_table is_valid).
Qed.
"""
_ON_A_PROGRAM = """\
Require Import QArith Qreals Reals List Lra.
From Certify Require Import Spec ProgramBound.
Import ListNotations.

Definition gates : list (list nat) := {gates}%nat.

Lemma bound_agrees : gives_bound {degree} gates {rational} = true.
Proof.
  vm_cast_no_check (eq_refl true).
Timeout {seconds} Qed.

Theorem yours : {theorem}.
Proof.
  replace ({bound})%R with (Q2R {rational}) by (unfold Q2R; simpl; lra).
  exact (program_theorem _ _ _ bound_agrees).
Qed.
"""


class OwnTheorem(NamedTuple):
    """Files in their order. The last proves the `statement`, under the name `yours`."""

    statement: str
    files: dict[str, str]


def on_table(table: LevelTable, sizes: Sequence[tuple[list[list[int]], Fraction]]) -> OwnTheorem:
    """The table's algorithm has its ratio. Coq also confirms these instances' values of E|M|."""
    theorem = (
        "online (play the_table) /\\ "
        f"competitive (expected_size (play the_table)) (at_most {table.degree}) ({table.ratio})"
    )
    entries = (f"({coq_list(map(coq_list, each))}, {coq_fraction(size)})" for each, size in sizes)
    text = _ON_A_TABLE.format(
        sizes=coq_list(entries),
        theorem=theorem,
        ratio=table.ratio,
        rational=coq_fraction(table.ratio),
    )
    return OwnTheorem(theorem, {"YourTable.v": coq_table.source(table), "YourTheorem.v": text})


def on_program(program: Program) -> OwnTheorem:
    """No algorithm beats the program's bound."""
    theorem = (
        f"forall A r, online A -> competitive (expected_size A) (at_most {program.degree}) r -> "
        f"(r <= {program.bound})%R"
    )
    text = _ON_A_PROGRAM.format(
        gates=coq_list(map(coq_list, program.numbered())),
        degree=program.degree,
        seconds=PROGRAM_SECONDS,
        theorem=theorem,
        bound=program.bound,
        rational=coq_fraction(program.bound),
    )
    return OwnTheorem(theorem, {"YourTheorem.v": text})
