(** * What the check of a row establishes

    [row_ok] of TableCheck.v is a computation on fractions. This file restates its outcome as a
    record of facts about real numbers. A set of positions is any mask of the right length. *)

Require Import QArith Reals List Arith Bool.
From Certify Require Import ListTests Masks Averages Masses TablePlay TableCheck.
Import ListNotations.
Open Scope R_scope.

Section Row.

Variables (t : table) (r : row).

(** The number of positions. *)
Local Notation n := (length (old_levels r)).

(** The conditions that a checked row meets. *)
Record row_holds : Prop := {
  (* "Pick" *)
  pick_proper : forall T, length T = n -> proper (pick r T) = true;
  pick_in_range : forall T lot, length T = n -> In lot (pick r T) -> (snd lot < n)%nat;
  (* "Cover" *)
  cover_nonneg : forall A, length A = n -> nonneg (cover r A) = true;
  cover_dominates : forall A T, length A = n -> length T = n -> is_subset A T = true ->
    mean (pick r T) (fun i => ind (negb (nth i A false)))
    <= mean (cover r A) (fun u => ind (passes (at_clean t r T) (at_other t r T) u));
  (* "Product" *)
  cover_le_product : forall A, length A = n ->
    Q2R (cover_weight t r A) <= Q2R (y_product t (select A (new_levels r)));
  (* "New levels" *)
  new_levels_length : length (new_levels r) = n;
  new_levels_not_clean : forall l, In l (new_levels r) -> is_clean t l = false;
  (* "Floor", "new edges" and "old edges", which TableDual.v spells out *)
  row_dual : dual_ok t (old_levels r) (new_levels r) (fun i => cover_weight t r (only r i)) = true
}.

(** What was checked for all the [position_sets] holds for every mask of length n. *)
Lemma for_each_set {check} T : all check (position_sets r) = true -> length T = n -> check T = true.
Proof.
  intros checked right_length.
  apply (all_in T checked).
  unfold position_sets.
  rewrite <- right_length.
  rewrite <- (map_id T) at 1.
  apply in_masks.
Qed.

(** The meaning of "pick". *)
Lemma pick_ok_sound T : pick_ok r T = true ->
  proper (pick r T) = true /\ forall lot, In lot (pick r T) -> (snd lot < n)%nat.
Proof.
  intros [is_proper in_range]%andb_prop.
  split; [exact is_proper|].
  intros lot inside.
  apply Nat.ltb_lt, (all_in lot in_range inside).
Qed.

(** The meaning of "cover". *)
Lemma cover_ok_sound A T : cover_ok t r A = true -> length T = n -> is_subset A T = true ->
  mean (pick r T) (fun i => ind (negb (nth i A false)))
  <= mean (cover r A) (fun u => ind (passes (at_clean t r T) (at_other t r T) u)).
Proof.
  intros [_ for_all_sets]%andb_prop T_length subset.
  pose proof (for_each_set T for_all_sets T_length) as dominated.
  unfold dominates in dominated.
  rewrite subset in dominated.
  rewrite <- !Q2R_chance.
  now apply le_sound.
Qed.

(** A row that passes the check meets the conditions. *)
Lemma row_ok_sound : row_ok t r = true -> row_holds.
Proof.
  intros checked.
  apply andb_prop in checked as [checked dual].
  apply andb_prop in checked as [checked none_clean].
  apply andb_prop in checked as [checked same_length].
  apply andb_prop in checked as [all_picks all_covers].
  assert (each_cover : forall A, length A = n -> cover_ok t r A = true /\ product_ok t r A = true).
  { intros A A_length.
    apply andb_prop, (for_each_set A all_covers A_length). }
  constructor.
  - intros T T_length.
    apply pick_ok_sound, (for_each_set T all_picks T_length).
  - intros T lot T_length.
    apply pick_ok_sound, (for_each_set T all_picks T_length).
  - intros A A_length.
    destruct (each_cover A A_length) as [covered _].
    now apply andb_prop in covered.
  - intros A T A_length.
    now apply cover_ok_sound, each_cover.
  - intros A A_length.
    now apply le_sound, each_cover.
  - now apply Nat.eqb_eq.
  - intros l inside.
    apply negb_true_iff, (all_in l none_clean inside).
  - exact dual.
Qed.

End Row.

Arguments pick_proper {t r}.
Arguments pick_in_range {t r}.
Arguments cover_nonneg {t r}.
Arguments cover_dominates {t r}.
Arguments cover_le_product {t r}.
Arguments new_levels_length {t r}.
Arguments new_levels_not_clean {t r}.
Arguments row_dual {t r}.
