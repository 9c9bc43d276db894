(** * One move of Water-Level, at any degree

    Spec.v says what it means to be Water-Level. This file shows that some algorithm is, that every
    such algorithm keeps the rules of the game, and that with at most two neighbours it makes the
    move of the paper's Algorithm 2. *)

Require Import Reals List Lra.
From Certify Require Import Spec Sums Instances WaterLevel WaterLine.
Import ListNotations.
Open Scope R_scope.

(** The loads once the neighbours of a have been raised to a line. *)
Definition raised_to (x : loads) (a : arrival) (line : R) : loads :=
  fun i => if in_dec Nat.eq_dec i a then Rmax (x i) line else x i.

(** A neighbour ends at the line, unless it is above it. *)
Lemma raised_in x a line i : In i a -> raised_to x a line i = Rmax (x i) line.
Proof.
  unfold raised_to.
  now destruct (in_dec Nat.eq_dec i a).
Qed.

(** Any other vertex keeps its load. *)
Lemma raised_out x a line i : ~ In i a -> raised_to x a line i = x i.
Proof.
  unfold raised_to.
  now destruct (in_dec Nat.eq_dec i a).
Qed.

(** A move that raises the neighbours to a line pours the volume below that line. *)
Lemma pours_volume x x' a line : (forall i, In i a -> x' i = Rmax (x i) line) ->
  sum (fun i => x' i - x i) a = volume x a line.
Proof.
  intros raised.
  apply sum_ext.
  intros i neighbour.
  now rewrite raised.
Qed.

(** Raising the neighbours to the constructed line is Water-Level. *)
Theorem water_level_exists : exists F, is_water_level F.
Proof.
  exists (fun _ x a => raised_to x a (water_line x a)).
  intros past x a _ _.
  exists (water_line x a).
  split; [|split].
  - apply raised_in.
  - apply raised_out.
  - rewrite (pours_volume x _ a (water_line x a)) by apply raised_in.
    apply water_line_is_line.
Qed.

(** With one or two neighbours, the load that Algorithm 2 gives them is a water line. *)
Lemma new_load_is_line x a : at_most_two a -> a <> [] -> (forall i, 0 <= x i <= 1) ->
  is_line x a (new_load x a).
Proof.
  intros allowed not_empty in_range.
  destruct (new_load_legal x a allowed in_range) as [rises at_most_a_unit].
  unfold is_line, stops_at.
  rewrite <- (pours_volume x (fun _ => new_load x a)).
  - revert at_most_a_unit.
    unfold new_load.
    apply Rmin_case_strong; intros lower at_most_a_unit.
    + now right.
    + left.
      split; [exact lower|].
      rewrite sum_sub, sum_const.
      field.
      apply not_0_INR.
      now rewrite length_zero_iff_nil.
  - intros i neighbour.
    symmetry.
    now apply Rmax_right, rises.
Qed.

(** From here on, F is any algorithm that is Water-Level. *)
Section Algorithm.

Variable F : fractional_algorithm.
Hypothesis F_water_level : is_water_level F.

(** F raises the neighbours to a water line, and it does not matter to which. *)
Lemma move_to_line past x a line : NoDup a -> (forall i, 0 <= x i <= 1) -> is_line x a line ->
  forall i, F past x a i = raised_to x a line i.
Proof.
  intros distinct in_range stops i.
  destruct (F_water_level past x a distinct in_range) as (own_line & raised & local & own_stops).
  rewrite (pours_volume x _ a own_line raised) in own_stops.
  unfold raised_to.
  destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
  - rewrite (raised i neighbour).
    exact (lines_agree x a own_line line i own_stops stops neighbour).
  - exact (local i outside).
Qed.

(** F keeps the rules of the game. *)
Theorem any_degree_online : fractional_online_any F.
Proof.
  intros past x a distinct in_range.
  destruct (F_water_level past x a distinct in_range) as (line & raised & local & stops).
  split; [|split].
  - intros i.
    specialize (in_range i).
    destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
    + rewrite (raised i neighbour).
      apply Rmax_case_strong; lra.
    + rewrite (local i outside).
      lra.
  - exact local.
  - lra.
Qed.

(** With at most two neighbours, F is Algorithm 2. *)
Theorem any_degree_at_two past x a i : at_most_two a -> (forall i, 0 <= x i <= 1) ->
  F past x a i = water_level past x a i.
Proof.
  intros allowed in_range.
  pose proof allowed as [distinct _].
  rewrite water_level_update.
  destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
  - assert (stops : is_line x a (new_load x a)).
    { apply new_load_is_line; [exact allowed | | exact in_range].
      now intros ->. }
    rewrite (move_to_line past x a _ distinct in_range stops).
    rewrite raised_in, update_in by exact neighbour.
    now apply Rmax_right, new_load_legal.
  - rewrite update_out by exact outside.
    now apply any_degree_online.
Qed.

End Algorithm.
