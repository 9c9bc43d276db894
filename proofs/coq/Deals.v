(** * Dealing a row

    After its arrival, a row of vertices is dealt onto as many piles, one vertex each. The deals
    that are used are the row's rotations. Each is a rearrangement of the row, and over all of them
    every pile gets every vertex once. So an average over the deals is an average over the row, and
    some deal is no better than that average. *)

Require Import Reals List Lra Lia Permutation.
From Certify Require Import Spec Sums Partners.
Import ListNotations.
Open Scope R_scope.

(** ** Lists and sums *)

(** A list can be cut at any place. *)
Lemma cut_list {X} (l : list X) m n : length l = (m + n)%nat ->
  exists front back, l = front ++ back /\ length front = m /\ length back = n.
Proof.
  intros long_enough.
  exists (firstn m l), (skipn m l).
  rewrite firstn_skipn, firstn_length, skipn_length.
  repeat split; lia.
Qed.

(** The order of the terms does not matter to a sum. *)
Lemma sum_rearranged {X} (f : X -> R) l l' : Permutation l l' -> sum f l = sum f l'.
Proof.
  intros rearranged.
  induction rearranged; simpl; lra.
Qed.

(** If the average of some terms is within a bound, so is one of them. *)
Lemma below_average {X} (f : X -> R) bound l :
  (1 <= length l)%nat -> sum f l <= INR (length l) * bound -> exists x, f x <= bound.
Proof.
  induction l as [|x l IH]; cbn [length]; intros not_empty average.
  - lia.
  - destruct (Rle_dec (f x) bound) as [small | large]; [now exists x|].
    rewrite sum_cons, S_INR in average.
    apply IH.
    + destruct l; simpl in *; [lra | lia].
    + lra.
Qed.

(** ** The deals *)

(** The deals of a row are numbered from 0, and there is one for each of its vertices. *)
Definition deals (row : list nat) : list nat := seq 0 (length row).

(** The vertex that deal i gives to pile j. *)
Definition dealt (row : list nat) (i j : nat) : nat := nth ((i + j) mod length row) row 0%nat.

(** Pile 0 is dropped. These are the vertices that deal i keeps. *)
Definition kept (row : list nat) (i : nat) : list nat :=
  map (dealt row i) (seq 1 (length row - 1)).

(** There are as many deals as vertices. *)
Lemma deals_length row : length (deals row) = length row.
Proof.
  apply seq_length.
Qed.

(** A deal keeps all the vertices but one. *)
Lemma kept_length row i : length (kept row i) = (length row - 1)%nat.
Proof.
  unfold kept.
  now rewrite map_length, seq_length.
Qed.

(** Deal 0 leaves the row as it is. *)
Lemma first_deal row : map (dealt row 0) (deals row) = row.
Proof.
  rewrite <- (map_nth_positions row) at 3.
  apply map_ext_in.
  intros j in_range%in_seq.
  unfold dealt.
  now rewrite Nat.mod_small by lia.
Qed.

(** The next deal moves the first vertex to the end. *)
Lemma next_deal row i :
  Permutation (map (dealt row (S i)) (deals row)) (map (dealt row i) (deals row)).
Proof.
  unfold deals, dealt.
  destruct (length row) as [|last]; [reflexivity|].
  rewrite seq_S at 1.
  rewrite <- Permutation_cons_append.
  cbn [seq map].
  rewrite <- seq_shift, map_map.
  apply Permutation_refl'.
  f_equal.
  - replace (S i + (0 + last))%nat with (i + 0 + 1 * S last)%nat by lia.
    now rewrite Nat.mod_add.
  - apply map_ext.
    intros j.
    now rewrite Nat.add_succ_comm.
Qed.

(** So every deal is a rearrangement of the row. *)
Lemma deal_rearranges row i : Permutation (map (dealt row i) (deals row)) row.
Proof.
  induction i as [|i IH].
  - now rewrite first_deal.
  - now rewrite next_deal.
Qed.

(** The dropped vertex and the kept ones make up the row. *)
Lemma dropped_and_kept row i : (1 <= length row)%nat ->
  Permutation (dealt row i 0 :: kept row i) row.
Proof.
  intros not_empty.
  apply perm_trans with (2 := deal_rearranges row i).
  unfold deals.
  now replace (length row) with (S (length row - 1)) by lia.
Qed.

(** Over all the deals, a pile gets each vertex of the row once. *)
Lemma sum_dealt (f : nat -> R) row j : sum (fun i => f (dealt row i j)) (deals row) = sum f row.
Proof.
  rewrite <- (sum_rearranged f _ _ (deal_rearranges row j)), sum_map.
  apply sum_ext.
  intros i _.
  unfold dealt.
  now rewrite Nat.add_comm.
Qed.

(** So each vertex is kept by all the deals but one. *)
Lemma sum_kept (f : nat -> R) row :
  sum (fun i => sum f (kept row i)) (deals row) = INR (length row - 1) * sum f row.
Proof.
  unfold kept.
  rewrite (sum_ext _ _ _ (fun i _ => sum_map (dealt row i) f _)), sum_swap.
  rewrite (sum_ext _ _ _ (fun j _ => sum_dealt f row j)), sum_const, seq_length.
  ring.
Qed.
