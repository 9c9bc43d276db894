(** * No online algorithm beats 0.684132 at degree 3

    Generated.v lists some programs of gates, each with the bound 1 − loss/n that the Python code
    computed for it. (Chain.v defines programs and their loss.) This file confirms each entry by
    computing. That proof does not depend on what the list holds, and fails on any wrong entry.

    The first entry is a program on 81 cells, and its bound is the one that Spec.v states. It runs
    three phases on each of three cubes of 27 cells. Two survivors of one gate of the third phase
    are then positively correlated, so an arrival for both finds its neighbours taken more often
    than if they were independent. The last 24 gates make use of that. *)

Require Import QArith Reals List Lra.
From Certify Require Import Spec Generated Values Chain ProgramAdversary ProgramBound.
Import ListNotations.
Open Scope R_scope.

(** ** The values that the Python code computed *)

(** The gates are a program of degree at most 3, and the bound is its 1 − loss/n. *)
Definition is_program_bound (gates : list (list nat)) (bound : R) :=
  is_program 3 gates /\ bound = 1 - loss gates / INR (length gates).

(** A bound that is written as a fraction can be tested. *)
Lemma fraction_tested gates top bottom : gives_bound 3 gates (top # bottom) = true ->
  is_program_bound gates (IZR top / IZR (Z.pos bottom)).
Proof.
  exact (gives_bound_sound 3 gates (top # bottom)).
Qed.

(** So can one that is written as a whole number. *)
Lemma whole_number_tested gates whole : gives_bound 3 gates (whole # 1) = true ->
  is_program_bound gates (IZR whole).
Proof.
  replace (IZR whole) with (IZR whole / 1) by lra.
  apply fraction_tested.
Qed.

(** Each entry is a program with its bound. *)
Definition program_bounds_right := all_right is_program_bound Degree3Bound.program_bounds.

(** Each test is run once, when Coq checks the proof at [Qed]. *)
Theorem program_bounds_hold : program_bounds_right.
Proof.
  each_entry.
  all: first [simple apply fraction_tested | simple apply whole_number_tested].
  all: vm_cast_no_check (eq_refl true).
Qed.

(** ** The program on 81 cells *)

(** The first entry of the list. *)
Definition program_81 : list (list nat) := fst (hd ([], 0) Degree3Bound.program_bounds).

(** It is a program, with this bound. *)
Lemma program_81_bound :
  is_program 3 program_81 /\ 422570085080605 / 617673396283947 = program_ratio program_81.
Proof.
  destruct program_bounds_hold as [_ all_entries].
  exact (Forall_inv all_entries).
Qed.

(** No online algorithm for integral matching has a higher ratio at degree 3. *)
Theorem nothing_beats_program : degree_3_bound.
Proof.
  destruct program_81_bound as [program bound].
  unfold degree_3_bound.
  split; [lra|].
  rewrite bound.
  split; [|split].
  - intros copies A A_online.
    exact (program_instance A A_online 3 program_81 copies program).
  - intros A r.
    now apply program_bounds_ratio.
  - intros A r.
    now apply program_bounds_weak_ratio.
Qed.
