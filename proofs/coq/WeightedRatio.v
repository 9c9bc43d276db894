(** * Vertex weights: a biased coin keeps the ratio η

    Both versions of weighted Half-Half are cases of SplitGuides.v. The one in real numbers splits
    at the balance point itself, so it has ε = 0. The one in integers has ε = [rounding_error].
    Nothing does better than η, because with all weights 1 this is the problem of Theorem 5. *)

Require Import Reals ZArith List Lra Lia.
From Certify Require Import Spec Sums Instances Expectation Series Optimality.
From Certify Require Import SeriesS Balance IntegerSeries RoundedSplit RoundedSplitExists.
From Certify Require Import Guided WeightedDuals SplitGuides.
Open Scope R_scope.

(** ** In real numbers *)

(** A balanced split is within 0 of the balance point. *)
Lemma balances_splits_near s split : is_s s -> balances s split ->
  splits_near R split (fun y => 0 <= y <= 1) (fun y => y) s 0.
Proof.
  intros s_limit split_balances w1 w2 y1 y2 a b positive1 positive2 range1 range2 parts.
  specialize (split_balances w1 w2 y1 y2 positive1 positive2 range1 range2).
  rewrite parts in split_balances.
  destruct split_balances as (a_nonneg & b_nonneg & total & balanced).
  assert (below_first : y1 * y2 <= y1 * 1) by now apply Rmult_le_compat_l.
  assert (below_second : y1 * y2 <= 1 * y2) by now apply Rmult_le_compat_r.
  split; [lra|].
  split; [lra|].
  split.
  - intros <-.
    apply (balance_tie s s_limit w1); lra.
  - repeat (split; [lra|]).
    exists a, b, 0, 0.
    repeat split; lra.
Qed.

(** So it has the ratio δ(1) = η. *)
Theorem balanced_extends_half_half eta s split : is_eta eta -> is_s s -> balances s split ->
  extends_half_half (y_after 0 1 split) eta.
Proof.
  intros eta_limit s_limit split_balances.
  pose proof (eta_range eta eta_limit) as enclosure.
  pose proof (s_at_1 s s_limit eta eta_limit) as s_of_1.
  apply (split_extends_half_half R 0 1 split (fun y => 0 <= y <= 1) (fun y => y))
    with (s := s) (eps := 0); try lra.
  - now intros y y_range.
  - now apply balances_splits_near.
  - exact s_limit.
Qed.

(** ** In integers *)

(** A rounded split is within the rounding error of the balance point. *)
Lemma rounds_splits_near s split : is_s s -> rounds split ->
  splits_near Z split (fun y => 0 <= y <= y_scale)%Z unscaled s rounding_error.
Proof.
  intros s_limit split_rounds w1 w2 y1 y2 a b positive1 positive2 range1 range2 parts.
  specialize (split_rounds w1 w2 y1 y2 positive1 positive2 range1 range2).
  rewrite parts in split_rounds.
  destruct (rounded_split_range w1 w2 y1 y2 a b range1 range2 split_rounds)
    as (a_range & b_range & _).
  split; [lia|].
  split; [lia|].
  split.
  - intros tie.
    destruct split_rounds as [if_tie _].
    now destruct (if_tie tie) as [_ ->].
  - now apply rounded_split_near.
Qed.

(** So it has the ratio r, which is below η by at least that error. *)
Theorem rounded_extends_half_half split :
  rounds split -> extends_half_half (rounded_guide split) 0.717771530136.
Proof.
  intros split_rounds.
  destruct s_exists as [s s_limit], eta_exists as [eta eta_limit].
  apply (split_extends_half_half Z 0%Z y_scale split (fun y => 0 <= y <= y_scale)%Z unscaled)
    with (s := s) (eps := rounding_error).
  - easy.
  - easy.
  - apply Rmult_0_l.
  - now apply Rinv_r, not_0_IZR.
  - exact unscaled_range.
  - now apply rounds_splits_near.
  - exact s_limit.
  - unfold rounding_error.
    lra.
  - rewrite (s_at_1 s s_limit eta eta_limit).
    pose proof (rounded_ratio_range eta eta_limit) as below_eta.
    lra.
Qed.

(** ** Nothing does better *)

(** With all weights 1, the weight of a matching is its size. *)
Lemma unit_weights_competitive A r :
  weighted_competitive (fun _ => 1) A r -> competitive (expected_size A) at_most_two r.
Proof.
  intros guarantee G M allowed is_matching.
  specialize (guarantee G M allowed is_matching).
  rewrite sum_map, sum_const, Rmult_1_l in guarantee.
  replace (expected_size A G) with (expected_weight (fun _ => 1) A G); [exact guarantee|].
  apply expect_ext.
  intros h.
  now rewrite sum_const, Rmult_1_l.
Qed.

(** So Theorem 5 bounds the ratio with weights too. *)
Theorem weighted_ratio_le_eta eta (A : vertex_weight -> algorithm) r : is_eta eta ->
  (forall w, (forall i, 0 < w i) -> online (A w) /\ weighted_competitive w (A w) r) -> r <= eta.
Proof.
  intros eta_limit guarantee.
  destruct (guarantee (fun _ => 1) (fun _ => Rlt_0_1)) as [is_online achieves_r].
  apply unit_weights_competitive, (competitive_with_no_constant _ 2) in achieves_r.
  now apply (integral_ratio_le_eta eta (fun _ => A (fun _ => 1))).
Qed.

(** ** The statement *)

(** Vertex weights. *)
Theorem biased_coin_keeps_eta : vertex_weights.
Proof.
  intros eta eta_limit.
  repeat apply conj.
  - destruct s_exists as [s s_limit].
    destruct (balanced_split_exists s s_limit) as [split split_balances].
    now exists s, split.
  - intros s split.
    now apply balanced_extends_half_half.
  - exact rounding_split_exists.
  - exact rounded_extends_half_half.
  - now apply rounded_ratio_range.
  - destruct (rounded_ratio_range eta eta_limit) as [_ below_eta].
    unfold rounding_error in below_eta.
    lra.
  - intros A r.
    now apply weighted_ratio_le_eta.
  - intros w y G w_positive y_sound.
    now apply expected_weight_ge_primal.
  - exact weighted_duality.
Qed.
