(** * A split near the balance point keeps the deficits bounded

    The deficit of a vertex stays at most d = w·(δ(y) − ε), or 0 if that is negative. Here ε allows
    for rounding, and is 0 in real numbers. This file is the arithmetic of one arrival with two
    neighbours, whose y go from y1 and y2 to a and b.

    At the balance point, ΔP ≥ w1·δ(y1) + w2·δ(y2) − w1·δ(a). A split near it loses at most w2·ε of
    that, which the ε in the second neighbour's bound makes up for. So ΔP ≥ d1 + d2 − k, where k is
    the first neighbour's new bound, and ΔP ≥ d2. Hence β = max(0, e1 + e2 − ΔP) is at most k, and
    at most e1. The same holds with the neighbours exchanged. *)

Require Import Reals Lra.
From Certify Require Import Spec Generated SeriesS Balance.
Open Scope R_scope.

(** ΔP, for two neighbours. *)
Definition split_gain (w1 w2 y1 y2 a b : R) : R := w1 * (y1 - a) + w2 * (y2 - b).

(** It does not depend on which neighbour is the first. *)
Lemma split_gain_swap w1 w2 y1 y2 a b : split_gain w2 w1 y2 y1 b a = split_gain w1 w2 y1 y2 a b.
Proof.
  apply Rplus_comm.
Qed.

Section Bound.

Variables (s : R -> R) (eps : R).
Hypothesis s_limit : is_s s.

(** d, the most that the deficit of a vertex with the weight w may be. *)
Definition deficit_bound (w y : R) : R := Rmax 0 (w * (y - s y - eps)).

(** It is at most w·y, which is what a lone neighbour gains. *)
Lemma deficit_bound_le_gain w y : 0 <= eps -> 0 < w -> 0 <= y <= 1 -> deficit_bound w y <= w * y.
Proof.
  intros eps_nonneg w_positive y_range.
  destruct (s_range s s_limit y y_range) as [s_nonneg _].
  apply Rmax_lub.
  - apply Rmult_le_pos; lra.
  - apply Rmult_le_compat_l; lra.
Qed.

(** If y exceeds y0 by at most x, then s(y) exceeds s(y0) by at most x. *)
Lemma s_excess y0 y x : 0 <= y0 <= 1 -> 0 <= y <= 1 -> 0 <= x -> y <= y0 + x -> s y <= s y0 + x.
Proof.
  intros y0_range y_range x_nonneg close.
  pose proof (s_slope s s_limit y0 y) as if_above.
  pose proof (s_slope s s_limit y y0) as if_below.
  lra.
Qed.

(** ** What ΔP pays for *)

(** A split near the balance point gains at least 0, as no y rises. *)
Lemma near_gain_nonneg w1 w2 y1 y2 a b : 0 < w1 -> 0 < w2 ->
  near_balance s eps w1 w2 y1 y2 a b -> 0 <= split_gain w1 w2 y1 y2 a b.
Proof.
  intros positive1 positive2 (a_range & b_range & _).
  apply Rplus_le_le_0_compat; apply Rmult_le_pos; lra.
Qed.

(** It falls short of the inequality at the balance point (a0, b0) by at most w2·ε. *)
Lemma near_gain_pays w1 w2 y1 y2 a b : 0 < w1 -> 0 < w2 -> 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  near_balance s eps w1 w2 y1 y2 a b ->
  w1 * (y1 - s y1) + w2 * (y2 - s y2 - eps) - w1 * (a - s a) <= split_gain w1 w2 y1 y2 a b.
Proof.
  intros positive1 positive2 range1 range2 (a_range & _ & _ & a0 & b0 & x1 & x2 & close).
  destruct close as (a0_nonneg & b0_nonneg & total & balanced & x1_nonneg & _ & close).
  destruct close as (a_close & b_close & _ & small_error).
  pose proof (balance_pays s s_limit w1 w2 y1 y2 a0 b0
    positive1 positive2 range1 range2 a0_nonneg b0_nonneg total balanced) as at_balance.
  assert (total_small : y1 * y2 <= 1 * 1) by now apply Rmult_le_compat.
  assert (s_close : s a <= s a0 + x1) by (apply s_excess; lra).
  apply (Rmult_le_compat_l w1) in s_close; [|lra].
  apply (Rmult_le_compat_l w2) in b_close; [|lra].
  unfold split_gain.
  lra.
Qed.

(** ΔP ≥ d2, because δ(a) ≤ δ(y1). *)
Lemma near_gain_pays_second w1 w2 y1 y2 a b : 0 < w1 -> 0 < w2 -> 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  near_balance s eps w1 w2 y1 y2 a b -> deficit_bound w2 y2 <= split_gain w1 w2 y1 y2 a b.
Proof.
  intros positive1 positive2 range1 range2 near.
  apply Rmax_lub; [now apply near_gain_nonneg|].
  pose proof (near_gain_pays _ _ _ _ _ _ positive1 positive2 range1 range2 near) as paid.
  destruct near as [a_range _].
  pose proof (s_slope s s_limit a y1 a_range (proj2 range1)) as slope.
  assert (delta_falls : w1 * (a - s a) <= w1 * (y1 - s y1)) by (apply Rmult_le_compat_l; lra).
  lra.
Qed.

(** ** One arrival, as its first neighbour sees it *)

Variables w1 w2 y1 y2 a b : R.
Hypotheses (positive1 : 0 < w1) (positive2 : 0 < w2).
Hypotheses (range1 : 0 <= y1 <= 1) (range2 : 0 <= y2 <= 1).
Hypothesis near : near_balance s eps w1 w2 y1 y2 a b.

(** ΔP ≥ d1 + d2 − k. If d1 or d2 is 0, it is enough that ΔP pays for the other. *)
Lemma near_gain_pays_both :
  deficit_bound w1 y1 + deficit_bound w2 y2 - deficit_bound w1 a <= split_gain w1 w2 y1 y2 a b.
Proof.
  assert (pays_first : deficit_bound w1 y1 <= split_gain w1 w2 y1 y2 a b).
  { rewrite <- split_gain_swap.
    now apply near_gain_pays_second, near_balance_swap. }
  assert (pays_second : deficit_bound w2 y2 <= split_gain w1 w2 y1 y2 a b)
    by now apply near_gain_pays_second.
  pose proof (near_gain_pays _ _ _ _ _ _ positive1 positive2 range1 range2 near) as pays_both.
  revert pays_first pays_second.
  unfold deficit_bound, Rmax.
  repeat destruct Rle_dec; lra.
Qed.

(** Its new deficit β is no larger than its old one, and within its new bound. *)
Theorem near_split_deficit e1 e2 : 0 <= e1 <= deficit_bound w1 y1 -> e2 <= deficit_bound w2 y2 ->
  let beta := Rmax 0 (e1 + e2 - split_gain w1 w2 y1 y2 a b) in
  beta <= e1 /\ beta <= deficit_bound w1 a.
Proof.
  intros [e1_nonneg bounded1] bounded2.
  split; apply Rmax_lub.
  - exact e1_nonneg.
  - apply (VertexWeights.deficit_does_not_rise (deficit_bound w2 y2)).
    + exact bounded2.
    + now apply near_gain_pays_second.
  - apply Rmax_l.
  - apply (VertexWeights.deficit_stays_bounded (deficit_bound w1 y1) (deficit_bound w2 y2)).
    + exact bounded2.
    + exact bounded1.
    + exact near_gain_pays_both.
Qed.

End Bound.
