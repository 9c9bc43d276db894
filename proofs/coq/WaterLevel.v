(** * One move of Water-Level

    A lone neighbour is filled. Two neighbours end at the load that the exported rule gives, or are
    filled if that load would pass 1. Either way Water-Level keeps the rules of the game. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Instances.
Import ListNotations.
Open Scope R_scope.

(** The load at which all neighbours of an arrival end. *)
Definition new_load (x : loads) (a : arrival) : R := Rmin 1 ((sum x a + 1) / INR (length a)).

(** Water-Level updates the neighbours to that load. *)
Lemma water_level_update past x a : water_level past x a = update a (new_load x a) x.
Proof.
  reflexivity.
Qed.

(** The load at which two neighbours end, by the exported rule for y = 1 − x. *)
Definition shared_load (x1 x2 : R) : R := 1 - Rmax 0 (water_level_free (1 - x1) (1 - x2)).

(** A lone neighbour is filled. *)
Lemma new_load_single x i : 0 <= x i -> new_load x [i] = 1.
Proof.
  intros nonneg.
  apply Rmin_left.
  simpl.
  lra.
Qed.

(** Two neighbours follow the exported rule. *)
Lemma new_load_pair x i1 i2 : new_load x [i1; i2] = shared_load (x i1) (x i2).
Proof.
  unfold new_load, shared_load, water_level_free.
  simpl.
  apply Rmin_case_strong; apply Rmax_case_strong; lra.
Qed.

(** Neither of two loads falls or passes 1, and together they rise by at most 1. *)
Lemma shared_load_legal x1 x2 : 0 <= x1 <= 1 -> 0 <= x2 <= 1 ->
  let new := shared_load x1 x2 in
  x1 <= new <= 1 /\ x2 <= new <= 1 /\ (new - x1) + (new - x2) <= 1.
Proof.
  unfold shared_load, water_level_free.
  apply Rmax_case_strong; lra.
Qed.

(** The same for any arrival. *)
Lemma new_load_legal x a : at_most_two a -> (forall i, 0 <= x i <= 1) ->
  (forall i, In i a -> x i <= new_load x a <= 1) /\ sum (fun i => new_load x a - x i) a <= 1.
Proof.
  intros [-> | [[i ->] | (i1 & i2 & -> & _)]]%degree_cases in_range; simpl.
  - split; [contradiction | lra].
  - specialize (in_range i).
    rewrite new_load_single by lra.
    split; [intros j [<- | []] |]; lra.
  - pose proof (shared_load_legal _ _ (in_range i1) (in_range i2)) as legal.
    simpl in legal.
    rewrite new_load_pair.
    split; [intros j [<- | [<- | []]] |]; lra.
Qed.

(** What Water-Level pours at an arrival. *)
Lemma water_level_pours past x a :
  sum (fun i => water_level past x a i - x i) a = sum (fun i => new_load x a - x i) a.
Proof.
  apply sum_ext.
  intros i neighbour.
  now rewrite water_level_update, update_in.
Qed.

(** Water-Level is a fractional online algorithm. *)
Theorem water_level_online : fractional_online water_level.
Proof.
  intros past x a allowed in_range.
  destruct (new_load_legal x a allowed in_range) as [rises at_most_a_unit].
  split; [|split].
  - intros i.
    rewrite water_level_update.
    unfold update.
    destruct (in_dec Nat.eq_dec i a) as [neighbour | _].
    + now apply rises.
    + specialize (in_range i).
      lra.
  - intros i.
    apply update_out.
  - now rewrite water_level_pours.
Qed.
