(** * The dual value of a load, at degree d

    Let q = 1 − 1/d. For k = 0, ..., d − 1, piece k is the affine function q^(d−k−1)·(q + x − k/d).
    The curve g is the largest of the pieces, and a vertex with the load x holds α(x) = g(x) − q^d.
    This file defines them, and shows that piece k is the largest from k/d to (k + 1)/d. *)

Require Import Reals Lra Lia.
From Certify Require Import Spec Generated.
Open Scope R_scope.

(** ** The largest of some numbers *)

(** The largest of f(0), ..., f(n). *)
Fixpoint largest (f : nat -> R) (n : nat) : R :=
  match n with
  | O => f O
  | S m => Rmax (largest f m) (f n)
  end.

(** None of them is larger. *)
Lemma largest_above f n k : (k <= n)%nat -> f k <= largest f n.
Proof.
  induction 1 as [|n _ IH].
  - destruct k as [|k].
    + apply Rle_refl.
    + apply Rmax_r.
  - apply (Rle_trans _ _ _ IH), Rmax_l.
Qed.

(** It is one of them. *)
Lemma largest_attained f n : exists k, (k <= n)%nat /\ largest f n = f k.
Proof.
  induction n as [|n (k & in_range & attained)]; simpl.
  - now exists O.
  - apply Rmax_case_strong; intros _.
    + exists k.
      auto.
    + now exists (S n).
Qed.

(** ** The definitions *)

(** q = 1 − 1/d. The exported rules cannot divide, so they write 1/d as 1 − q. *)
Definition q_of (d : nat) : R := 1 - 1 / INR d.

(** The slope of piece k. *)
Definition slope (d k : nat) : R := q_of d ^ (d - S k).

(** Piece k at the load x, by the exported rule. *)
Definition piece_at (d k : nat) (x : R) : R := piece (slope d k) (q_of d) (INR k) x.

(** g(x), the largest piece at x. A piece that equals it is called active at x. *)
Definition curve (d : nat) (x : R) : R := largest (fun k => piece_at d k x) (d - 1).

(** α(x), the dual value of a vertex with the load x. *)
Definition alpha_at (d : nat) (x : R) : R := water_alpha (curve d x) (q_of d ^ d).

(** k + 1, as the leaves write it. *)
Lemma INR_next k : INR (S k) = 1 + INR k.
Proof.
  rewrite S_INR.
  ring.
Qed.

(** From here on, d is at least 2. *)
Section Degree.

Variable d : nat.
Hypothesis d_large : (2 <= d)%nat.
Local Notation q := (q_of d).

(** q lies between 0 and 1. *)
Lemma q_range : 0 <= q < 1.
Proof.
  assert (above_one : 1 < INR d) by now apply lt_1_INR.
  assert (positive : 0 < / INR d) by (apply Rinv_0_lt_compat; lra).
  assert (small : / INR d < / 1) by (apply Rinv_lt_contravar; lra).
  unfold q_of.
  lra.
Qed.

(** The corner k/d is 1 at k = d. This is how the leaves know what q is. *)
Lemma last_corner : corner q (INR d) = 1.
Proof.
  unfold corner, q_of.
  field.
  apply not_0_INR.
  lia.
Qed.

(** The corners come in the order of their numbers. *)
Lemma corners_rise j k : (j <= k)%nat -> corner q (INR j) <= corner q (INR k).
Proof.
  intros ordered%le_INR.
  pose proof q_range as q_bounds.
  pose proof (Rmult_le_compat_r (1 - q) _ _ ltac:(lra) ordered) as scaled.
  unfold corner.
  lra.
Qed.

(** Every slope lies between 0 and 1. *)
Lemma slope_range k : 0 <= slope d k <= 1.
Proof.
  pose proof q_range as q_bounds.
  unfold slope.
  induction (d - S k)%nat as [|n IH]; simpl.
  - lra.
  - apply FractionalDegreeD.next_slope; lra.
Qed.

(** A piece has q times the slope of the next. *)
Lemma slope_before k : (S k < d)%nat -> slope d k = q * slope d (S k).
Proof.
  intros in_range.
  unfold slope.
  now replace (d - S k)%nat with (S (d - S (S k))) by lia.
Qed.

(** ** The active piece *)

(** No piece is above the curve. *)
Lemma piece_below k x : (k < d)%nat -> piece_at d k x <= curve d x.
Proof.
  intros in_range.
  apply (largest_above (fun k => piece_at d k x)).
  lia.
Qed.

(** Some piece is active. *)
Lemma active_piece x : exists k, (k < d)%nat /\ curve d x = piece_at d k x.
Proof.
  destruct (largest_attained (fun k => piece_at d k x) (d - 1)) as (k & in_range & active).
  exists k.
  split; [lia | exact active].
Qed.

(** Up to the corner (k + 1)/d, no later piece is above piece k. *)
Lemma later_pieces_lower k j x : (k <= j)%nat -> (j < d)%nat -> x <= corner q (INR (S k)) ->
  piece_at d j x <= piece_at d k x.
Proof.
  intros later in_range left_of.
  induction later as [|j later IH].
  - apply Rle_refl.
  - apply Rle_trans with (piece_at d j x); [|apply IH; lia].
    unfold piece_at.
    rewrite (slope_before j in_range), INR_next.
    apply FractionalDegreeD.left_of_a_corner.
    + apply slope_range.
    + apply Rlt_le, q_range.
    + rewrite <- INR_next.
      apply (Rle_trans _ _ _ left_of), corners_rise.
      lia.
Qed.

(** From the corner k/d on, no earlier piece is above piece k. *)
Lemma earlier_pieces_lower j k x : (j <= k)%nat -> (k < d)%nat -> corner q (INR k) <= x ->
  piece_at d j x <= piece_at d k x.
Proof.
  induction 1 as [|k _ IH]; intros in_range right_of.
  - apply Rle_refl.
  - apply Rle_trans with (piece_at d k x).
    + apply IH; [lia|].
      apply Rle_trans with (2 := right_of), corners_rise.
      lia.
    + unfold piece_at.
      rewrite (slope_before k in_range), INR_next in *.
      apply FractionalDegreeD.right_of_a_corner.
      * apply slope_range.
      * apply Rlt_le, q_range.
      * exact right_of.
Qed.

(** So piece k is active from k/d to (k + 1)/d. *)
Lemma curve_on_piece k x : (k < d)%nat -> corner q (INR k) <= x <= corner q (INR (S k)) ->
  curve d x = piece_at d k x.
Proof.
  intros in_range [right_of left_of].
  apply Rle_antisym; [|now apply piece_below].
  destruct (active_piece x) as (j & j_in_range & ->).
  destruct (Nat.le_ge_cases j k) as [earlier | later].
  - now apply earlier_pieces_lower.
  - now apply later_pieces_lower.
Qed.

End Degree.
