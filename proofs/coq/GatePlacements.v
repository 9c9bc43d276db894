(** * Placing ones uniformly

    A gate is a short list of cells, and each cell holds a bit. A pattern is the list of those bits.
    To place K ones uniformly is to choose one of the patterns with K ones, each with the same
    chance. This file shows that, on at most three cells, a random rotation does just that: all the
    patterns with K ones are rotations of one another. On four cells they are not. *)

Require Import Reals List Arith Lra Lia.
From Certify Require Import Spec Sums Deals Masks Averages.
Import ListNotations.
Open Scope R_scope.

(** ** The average over a list *)

(** The mean of f at a uniformly chosen member of the list. *)
Definition average {X} (l : list X) (f : X -> R) : R := sum f l / INR (length l).

(** Only the values at the members matter. *)
Lemma average_ext {X} (l : list X) f k : (forall x, In x l -> f x = k x) ->
  average l f = average l k.
Proof.
  intros same.
  unfold average.
  now rewrite (sum_ext f k l same).
Qed.

(** Over a list that is not empty, it is monotone and linear, and keeps constants. *)
Lemma average_averaging {X} (l : list X) : (1 <= length l)%nat -> averaging (average l).
Proof.
  intros not_empty.
  assert (positive : 0 < INR (length l)) by now apply lt_0_INR.
  unfold average.
  split.
  - intros f k smaller.
    apply Rmult_le_compat_r.
    + now apply Rlt_le, Rinv_0_lt_compat.
    + now apply sum_le.
  - intros f k.
    rewrite sum_add.
    lra.
  - intros c f.
    rewrite sum_scale.
    lra.
  - intros c.
    rewrite sum_const.
    field.
    lra.
Qed.

(** ** Counting ones *)

(** The number of ones in a pattern. *)
Definition ones (T : list bool) : nat := length (filter (fun b => b) T).

(** There are no more ones than bits. *)
Lemma ones_le_length (x : nat -> bool) cells : (ones (map x cells) <= length cells)%nat.
Proof.
  unfold ones.
  induction cells as [|c cells IH]; simpl.
  - lia.
  - destruct (x c); simpl; lia.
Qed.

(** The number of ones is the sum of the bits. *)
Lemma ones_as_sum (x : nat -> bool) cells :
  INR (ones (map x cells)) = sum (fun c => ind (x c)) cells.
Proof.
  unfold ones.
  rewrite <- sum_indicator.
  apply sum_map.
Qed.

(** The bits that are 1 at the places 0, ..., K − 1 only. *)
Definition leading (K : nat) : nat -> bool := fun place => (place <? K)%nat.

(** The first n of those bits have K ones, if there is room. *)
Lemma ones_leading K n : ones (map (leading K) (seq 0 n)) = Nat.min K n.
Proof.
  unfold ones.
  induction n as [|n IH].
  - simpl.
    lia.
  - rewrite seq_S, map_app, filter_app, app_length, IH.
    unfold leading.
    simpl.
    destruct (Nat.ltb_spec n K); simpl; lia.
Qed.

(** ** The placements *)

(** All the patterns of n bits with K ones. *)
Definition placements (n K : nat) : list (list bool) := filter (fun T => ones T =? K)%nat (masks n).

(** Each member of [masks n] has n bits. *)
Lemma mask_length n T : In T (masks n) -> length T = n.
Proof.
  revert T.
  induction n as [|n IH]; intros T listed.
  - now destruct listed as [<- | []].
  - apply in_flat_map in listed as (first & _ & listed).
    apply in_map_iff in listed as (rest & <- & rest_listed).
    simpl.
    now rewrite (IH rest rest_listed).
Qed.

(** So a placement has n bits, and K ones. *)
Lemma placement_shape n K T : In T (placements n K) -> length T = n /\ ones T = K.
Proof.
  intros placed.
  apply filter_In in placed as [listed counted].
  split.
  - now apply mask_length.
  - now apply Nat.eqb_eq.
Qed.

(** If there is room for the ones then there is a placement, so the average over them is a mean. *)
Lemma placements_averaging n K : (K <= n)%nat -> averaging (average (placements n K)).
Proof.
  intros room.
  assert (example : In (map (leading K) (seq 0 n)) (placements n K)).
  { apply filter_In.
    split.
    - rewrite <- (seq_length n 0) at 2.
      apply in_masks.
    - rewrite ones_leading.
      apply Nat.eqb_eq.
      lia. }
  apply average_averaging.
  destruct (placements n K).
  - contradiction.
  - simpl.
    lia.
Qed.

(** ** Rotations *)

(** The row after deal i. *)
Definition rotated (row : list nat) (i : nat) : list nat := map (dealt row i) (deals row).

(** A deal keeps the length of the row. *)
Lemma rotated_length row i : length (rotated row i) = length row.
Proof.
  unfold rotated.
  now rewrite map_length, deals_length.
Qed.

(** Unfolds all definitions, until only arithmetic on real numbers is left. *)
Ltac write_out := cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv IZR].

(** A random deal of at most three bits places their ones uniformly. For each of the 2 + 4 + 8
    patterns, both averages are written out. *)
Lemma rotations_uniform (x : nat -> bool) row (f : list bool -> R) : (1 <= length row <= 3)%nat ->
  average (deals row) (fun i => f (map x (rotated row i)))
  = average (placements (length row) (ones (map x row))) f.
Proof.
  intros short.
  destruct row as [|a [|b [|c [|]]]]; simpl in short; try lia.
  all: unfold average at 1, rotated, dealt; simpl.
  - destruct (x a); write_out; lra.
  - destruct (x a), (x b); write_out; lra.
  - destruct (x a), (x b), (x c); write_out; lra.
Qed.
