(** * Sorting by a key

    A table algorithm sorts an arrival's neighbours by level before it looks up a row. This file has
    that sort: insertion sort on a list of numbers, each of which has a number as its key. The
    result is a rearrangement of the list, and its keys never fall. *)

Require Import List Arith Lia Permutation.
Import ListNotations.
Open Scope nat_scope.

(** Put v before the first member whose key is at least that of v, or else at the end. *)
Fixpoint insert (key : nat -> nat) (v : nat) (l : list nat) : list nat :=
  match l with
  | [] => [v]
  | w :: rest => if key v <=? key w then v :: l else w :: insert key v rest
  end.

(** Insert the members one by one, from the last to the first. Ties keep their order. *)
Definition sort key (l : list nat) := fold_right (insert key) [] l.

(** The numbers of the list are at least [low], and never fall. *)
Fixpoint rising (low : nat) (l : list nat) : bool :=
  match l with
  | [] => true
  | x :: rest => if low <=? x then rising x rest else false
  end.

(** ** The members stay the same *)

(** An insertion adds v, and loses nothing. *)
Lemma insert_rearranges key v l : Permutation (insert key v l) (v :: l).
Proof.
  induction l as [|w l IH]; simpl.
  - reflexivity.
  - destruct (key v <=? key w).
    + reflexivity.
    + rewrite IH.
      apply perm_swap.
Qed.

(** So the sorted list is a rearrangement of the list. *)
Lemma sort_rearranges key l : Permutation (sort key l) l.
Proof.
  induction l as [|v l IH]; simpl.
  - reflexivity.
  - rewrite insert_rearranges.
    now apply perm_skip.
Qed.

(** ** The keys rise *)

(** A list rises if its first number is high enough, and the rest rise from there. *)
Lemma rising_cons low x l : rising low (x :: l) = true <-> low <= x /\ rising x l = true.
Proof.
  simpl.
  destruct (Nat.leb_spec low x) as [high_enough | too_low].
  - tauto.
  - split.
    + discriminate.
    + intros [high_enough _].
      lia.
Qed.

(** The keys still rise after an insertion. *)
Lemma insert_rising key v l low : low <= key v ->
  rising low (map key l) = true -> rising low (map key (insert key v l)) = true.
Proof.
  revert low.
  induction l as [|w l IH]; intros low v_high sorted; cbn [insert].
  - now apply rising_cons.
  - apply rising_cons in sorted as [w_high rest_sorted].
    destruct (Nat.leb_spec (key v) (key w)) as [v_first | w_first]; cbn [map].
    + now rewrite !rising_cons.
    + apply rising_cons.
      split; [exact w_high|].
      apply IH.
      * lia.
      * exact rest_sorted.
Qed.

(** So the keys of the sorted list rise. *)
Lemma sort_rising key l : rising 0 (map key (sort key l)) = true.
Proof.
  induction l as [|v l IH]; simpl.
  - reflexivity.
  - apply insert_rising.
    + apply Nat.le_0_l.
    + exact IH.
Qed.
