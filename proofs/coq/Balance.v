(** * The balanced split

    Weighted Half-Half splits y1·y2 into a + b with w1·δ(a) = w2·δ(b), where δ(y) = y − s(y). The
    slope of δ lies in [1/3, 1], so the intermediate value theorem gives such a split, and equal
    weights get equal parts. By the key inequality, Σ w·s(y) then falls by at least w1·δ(a), which
    pays for the arrival's β. The file ends with what it means to be close to that split. *)

Require Import Reals Lra.
From Certify Require Import Spec Generated Clamp SeriesS KeyInequality.
Open Scope R_scope.

Section Balance.

Variable s : R -> R.
Hypothesis s_limit : is_s s.

(** ** The balanced split pays *)

(** At the balanced split, Σ w·s(y) falls by at least w1·δ(a). *)
Lemma balance_pays w1 w2 y1 y2 a b : 0 < w1 -> 0 < w2 -> 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  0 <= a -> 0 <= b -> a + b = y1 * y2 -> w1 * (a - s a) = w2 * (b - s b) ->
  w1 * (a - s a) <= w1 * (s y1 - s a) + w2 * (s y2 - s b).
Proof.
  intros w1_positive w2_positive y1_inside y2_inside a_nonneg b_nonneg total balanced.
  pose proof (unit_product_below y1 y2 y1_inside y2_inside) as product_small.
  destruct (s_slope s s_limit a y1 ltac:(lra) ltac:(lra)) as [first_falls _].
  destruct (s_slope s s_limit b y2 ltac:(lra) ltac:(lra)) as [second_falls _].
  destruct (Rle_dec (b - s b) 0) as [delta_zero | delta_positive].
  - (* There is nothing to pay, and neither s rises. *)
    apply (Rmult_le_compat_l w1) in first_falls; [|lra].
    apply (Rmult_le_compat_l w2) in second_falls, delta_zero; lra.
  - (* Times δ(b), the claim follows from the key inequality times w1. *)
    apply (Rmult_le_reg_r (b - s b)); [lra|].
    pose proof (key_inequality s s_limit y1 y2 a b y1_inside y2_inside a_nonneg b_nonneg total)
      as key.
    pose proof (VertexWeights.balance a b (s y1) (s y2) (s a) (s b) w1 w2) as scaled_claim.
    lra.
Qed.

(** ** It exists *)

(** δ, continued by constants on both sides of [0, 1]. *)
Let delta (y : R) : R := clamp y - s (clamp y).

(** It is continuous, because its slope is bounded. *)
Lemma clamped_delta_continuous : continuity delta.
Proof.
  apply (clamped_continuous (fun y => y - s y)).
  intros x y ordered small.
  pose proof (s_slope s s_limit x y ordered small) as slope.
  lra.
Qed.

(** Every p in [0, 1] has a balanced split: w1·δ(a) − w2·δ(p − a) changes its sign as a goes from 0
    to p. The braces say that the lemma returns the point, so that a function may be built on it. *)
Lemma balance_point w1 w2 p : 0 <= w1 -> 0 <= w2 -> 0 <= p <= 1 ->
  {a | 0 <= a <= p /\ w1 * (a - s a) = w2 * (p - a - s (p - a))}.
Proof.
  intros w1_nonneg w2_nonneg inside.
  destruct (IVT_cor (fun a => w1 * delta a - w2 * delta (p - a)) 0 p) as (a & a_range & root).
  - apply continuity_minus; apply continuity_scal.
    + exact clamped_delta_continuous.
    + apply (continuity_comp (fun a => p - a) delta); [reg | exact clamped_delta_continuous].
  - lra.
  - (* The product of the values at the two ends is −w1·w2·δ(p)². *)
    assert (sign : 0 <= w1 * w2 * delta p ^ 2).
    { apply Rmult_le_pos; [now apply Rmult_le_pos | apply pow2_ge_0]. }
    assert (delta_at_0 : delta 0 = 0).
    { unfold delta.
      rewrite clamp_inside, (s_at_0 s s_limit); lra. }
    replace (p - p) with 0 by ring.
    rewrite Rminus_0_r, delta_at_0.
    lra.
  - exists a.
    unfold delta in root.
    rewrite !clamp_inside in root by lra.
    lra.
Qed.

(** Between equal weights, the balanced split has equal parts, because δ rises strictly. *)
Lemma balance_tie w a b : 0 < w -> 0 <= a <= 1 -> 0 <= b <= 1 ->
  w * (a - s a) = w * (b - s b) -> a = b.
Proof.
  intros positive a_inside b_inside balanced.
  apply Rmult_eq_reg_l in balanced; [|lra].
  destruct (Rle_dec a b) as [ordered | reversed].
  - pose proof (s_slope s s_limit a b) as slope.
    lra.
  - pose proof (s_slope s s_limit b a) as slope.
    lra.
Qed.

(** Some rule always takes the balanced split. A rule must answer on all real numbers, so it first
    moves its arguments into the range of [balance_point]. *)
Lemma balanced_split_exists : exists split, balances s split.
Proof.
  exists (fun w1 w2 y1 y2 =>
    let a := proj1_sig (balance_point _ _ _ (Rabs_pos w1) (Rabs_pos w2) (clamp_range (y1 * y2))) in
    (a, y1 * y2 - a)).
  intros w1 w2 y1 y2 w1_positive w2_positive y1_inside y2_inside.
  pose proof (unit_product_below y1 y2 y1_inside y2_inside) as product_small.
  destruct balance_point as [a balanced].
  cbn [proj1_sig].
  rewrite clamp_inside, !Rabs_pos_eq in balanced by lra.
  lra.
Qed.

End Balance.

(** ** Splits near the balanced one *)

(** The new values a and b are within eps of balance. Neither y rises, and a + b covers y1·y2. They
    exceed the balanced split a0 + b0 by at most x1 and x2, and the weight of that excess is at most
    eps times the smaller of the two weights. *)
Definition near_balance (s : R -> R) (eps w1 w2 y1 y2 a b : R) :=
  0 <= a <= y1 /\ 0 <= b <= y2 /\ y1 * y2 <= a + b /\
  exists a0 b0 x1 x2,
    0 <= a0 /\ 0 <= b0 /\ a0 + b0 = y1 * y2 /\ w1 * (a0 - s a0) = w2 * (b0 - s b0) /\
    0 <= x1 /\ 0 <= x2 /\ a <= a0 + x1 /\ b <= b0 + x2 /\
    w1 * x1 + w2 * x2 <= w1 * eps /\ w1 * x1 + w2 * x2 <= w2 * eps.

(** The order of the two neighbours does not matter. *)
Lemma near_balance_swap s eps w1 w2 y1 y2 a b :
  near_balance s eps w1 w2 y1 y2 a b -> near_balance s eps w2 w1 y2 y1 b a.
Proof.
  intros (a_range & b_range & covers & a0 & b0 & x1 & x2 & close).
  split; [exact b_range|].
  split; [exact a_range|].
  split; [lra|].
  exists b0, a0, x2, x1.
  lra.
Qed.
