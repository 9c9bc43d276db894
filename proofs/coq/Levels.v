(** * Levels, in terms of y = 1 − x

    The exported rules speak of y = 2^−level, the part of a vertex that is still free. This file
    shows that the levels and the ΔP of Spec.v follow those rules. It also introduces the spine,
    the levels 2^m − 1, whose values u_m are the terms of the series for η. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Sums Instances.
Import ListNotations.
Open Scope R_scope.

(** ** Finite levels *)

(** The free part 2^−p of a vertex at level p. *)
Definition y_at (p : nat) : R := (1/2) ^ p.

(** Its value at level 0. *)
Lemma y_at_0 : y_at 0 = 1.
Proof.
  unfold y_at.
  lra.
Qed.

(** Its value at level 1. *)
Lemma y_at_1 : y_at 1 = 1/2.
Proof.
  unfold y_at.
  lra.
Qed.

(** Its value at level 2. *)
Lemma y_at_2 : y_at 2 = 1/4.
Proof.
  unfold y_at.
  lra.
Qed.

(** It is positive. *)
Lemma y_at_pos p : 0 < y_at p.
Proof.
  apply pow_lt.
  lra.
Qed.

(** One level higher, it is half as large. *)
Lemma y_at_succ p : y_at (S p) = 1/2 * y_at p.
Proof.
  reflexivity.
Qed.

(** Adding levels multiplies their y. *)
Lemma y_at_add p q : y_at (p + q) = y_at p * y_at q.
Proof.
  apply pow_add.
Qed.

(** It falls as the level rises. *)
Lemma y_at_antitone p q : (p <= q)%nat -> y_at q <= y_at p.
Proof.
  intros higher.
  induction higher as [|q _ IH].
  - lra.
  - rewrite y_at_succ.
    pose proof (y_at_pos q) as positive.
    lra.
Qed.

(** So it lies between 0 and 1. *)
Lemma y_at_range p : 0 <= y_at p <= 1.
Proof.
  split.
  - apply Rlt_le, y_at_pos.
  - exact (y_at_antitone 0 p (Nat.le_0_l p)).
Qed.

(** It is the inverse of 2^p. *)
Lemma y_at_inverse p : 2 ^ p * y_at p = 1.
Proof.
  induction p as [|p IH].
  - apply Rmult_1_l.
  - rewrite y_at_succ.
    simpl.
    lra.
Qed.

(** The move to level p + q + 1 is the exported rule for y. *)
Lemma y_at_merge p q : y_at (p + q + 1) = half_half_free (y_at p) (y_at q).
Proof.
  rewrite Nat.add_1_r, y_at_succ, y_at_add.
  unfold half_half_free.
  lra.
Qed.

(** ΔP is the exported rule for the gain. *)
Lemma delta_p_rule p q : delta_p p q = half_half_gain (y_at p) (y_at q).
Proof.
  unfold delta_p, x_at.
  fold (y_at p) (y_at q) (y_at (p + q + 1)).
  rewrite y_at_merge.
  unfold half_half_free, half_half_gain.
  lra.
Qed.

(** ** The levels of a run *)

(** The free part at any level. That of a sure vertex is 0. *)
Definition y_of (l : level) : R := match l with Level p => y_at p | Sure => 0 end.

(** It is 1 − x. *)
Lemma x_of_y_of l : x_of l = 1 - y_of l.
Proof.
  destruct l as [p|]; simpl.
  - reflexivity.
  - lra.
Qed.

(** It lies between 0 and 1. *)
Lemma y_of_range l : 0 <= y_of l <= 1.
Proof.
  destruct l as [p|]; simpl.
  - apply y_at_range.
  - lra.
Qed.

(** One more arrival updates the levels of its neighbours. *)
Lemma levels_after_snoc G a :
  levels_after (G ++ [a]) = update a (new_level (levels_after G) a) (levels_after G).
Proof.
  apply fold_left_app.
Qed.

(** A lone neighbour becomes sure. *)
Lemma new_level_single levels i : new_level levels [i] = Sure.
Proof.
  unfold new_level.
  simpl.
  now destruct (levels i).
Qed.

(** Two neighbours follow the exported rule for y, even if one of them is sure. *)
Lemma new_level_pair levels i1 i2 :
  y_of (new_level levels [i1; i2]) = half_half_free (y_of (levels i1)) (y_of (levels i2)).
Proof.
  unfold new_level.
  simpl.
  destruct (levels i1) as [p|], (levels i2) as [q|]; simpl.
  1: apply y_at_merge.
  all: unfold half_half_free; lra.
Qed.

(** ** The spine *)

(** u_0 = 1, and u_(m+1) = u_m²/2 by the exported rule. *)
Fixpoint u (m : nat) : R :=
  match m with
  | O => 1
  | S previous => next_u (u previous)
  end.

(** Two vertices at the m-th level of the spine move to the next one. *)
Lemma spine_succ m : (2 ^ S m - 1 = (2 ^ m - 1) + (2 ^ m - 1) + 1)%nat.
Proof.
  pose proof (Nat.pow_nonzero 2 m) as positive.
  simpl.
  lia.
Qed.

(** u_m is the y of the level 2^m − 1. *)
Lemma y_at_spine m : y_at (2 ^ m - 1) = u m.
Proof.
  induction m as [|m IH].
  - reflexivity.
  - rewrite spine_succ, y_at_merge, IH.
    simpl.
    unfold half_half_free, next_u.
    lra.
Qed.

(** The i-th term of the series for η is 2^−i · u_i. *)
Lemma series_term i : y_at (2 ^ i + i - 1) = y_at i * u i.
Proof.
  rewrite <- y_at_spine, <- y_at_add.
  f_equal.
  pose proof (Nat.pow_nonzero 2 i) as positive.
  lia.
Qed.

(** The empty partial sum leaves 1. *)
Lemma eta_partial_0 : eta_partial 0 = 1.
Proof.
  apply Rminus_0_r.
Qed.

(** Each further one takes off a term. *)
Lemma eta_partial_succ k : eta_partial (S k) = eta_partial k - y_at (S k) * u (S k).
Proof.
  unfold eta_partial.
  rewrite sum_seq_last, <- series_term.
  change (1 + k)%nat with (S k).
  unfold y_at.
  lra.
Qed.

(** The same, counted over 2^k vertices. *)
Lemma scaled_eta_partial_succ k :
  2 ^ S k * eta_partial (S k) = 2 * (2 ^ k * eta_partial k) - u (S k).
Proof.
  rewrite eta_partial_succ, Rmult_minus_distr_l, <- Rmult_assoc, y_at_inverse.
  simpl.
  ring.
Qed.
