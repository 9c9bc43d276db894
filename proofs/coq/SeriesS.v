(** * The series s

    On [0, 1] the partial sums of s grow and are bounded, so the series converges. What
    PartialSums.v shows of them passes to the limit: the size, the slope and the recursion. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Sums Limits Clamp PartialSums.
Open Scope R_scope.

(** ** Two rules for limits *)

(** A constant sequence converges to its value. *)
Lemma constant_converges c : Un_cv (fun _ => c) c.
Proof.
  intros margin positive.
  exists O.
  intros n _.
  apply Rabs_def1; lra.
Qed.

(** Dropping the first member of a sequence keeps its limit. *)
Lemma shifted_converges f limit : Un_cv f limit -> Un_cv (fun n => f (S n)) limit.
Proof.
  intros converges margin positive.
  destruct (converges margin positive) as [start close].
  exists start.
  intros n late.
  apply close.
  lia.
Qed.

(** ** The limit *)

(** At each point of [0, 1] the partial sums have a limit, as they grow and stay below 1. *)
Lemma s_upto_has_limit y : 0 <= y <= 1 -> {limit | Un_cv (fun k => s_upto k y) limit}.
Proof.
  intros inside.
  apply growing_cv.
  - intros k.
    apply s_upto_grows, inside.
  - exists 1.
    intros value [k ->].
    pose proof (s_upto_below k y inside) as bounded.
    lra.
Qed.

(** So s exists. *)
Lemma s_exists : exists s, is_s s.
Proof.
  exists (fun y => proj1_sig (s_upto_has_limit (clamp y) (clamp_range y))).
  intros y inside.
  destruct (s_upto_has_limit (clamp y) (clamp_range y)) as [limit converges].
  cbn [proj1_sig].
  rewrite (clamp_inside y inside) in converges.
  exact converges.
Qed.

Section SeriesS.

Variable s : R -> R.
Hypothesis s_limit : is_s s.

(** The definition of s, in terms of [s_upto]. *)
Lemma s_upto_converges y : 0 <= y <= 1 -> Un_cv (fun k => s_upto k y) (s y).
Proof.
  exact (s_limit y).
Qed.

(** 0 ≤ s(y) ≤ 2y²/7. *)
Lemma s_range y : 0 <= y <= 1 -> 0 <= s y <= 2/7 * (y * y).
Proof.
  intros inside.
  apply (limit_between _ _ 0 _ _ (s_upto_converges y inside)).
  intros n.
  now apply s_upto_range.
Qed.

(** s(0) = 0. *)
Lemma s_at_0 : s 0 = 0.
Proof.
  pose proof (s_range 0) as size.
  lra.
Qed.

(** s(1) = 1 − η, because the two series have the same terms. *)
Lemma s_at_1 eta : is_eta eta -> s 1 = 1 - eta.
Proof.
  intros eta_limit.
  apply (UL_sequence (fun k => s_upto k 1)).
  - apply s_upto_converges.
    lra.
  - apply (Un_cv_ext (fun k => 1 - eta_partial k)).
    + intros k.
      unfold eta_partial, s_upto.
      ring_simplify.
      apply sum_ext.
      intros j _.
      now rewrite pow1, Rmult_1_r.
    + exact (CV_minus _ _ _ _ (constant_converges 1) eta_limit).
Qed.

(** The slope of s lies in [0, 2/3]. *)
Lemma s_slope x y : 0 <= x <= y -> y <= 1 -> 0 <= s y - s x <= 2/3 * (y - x).
Proof.
  intros ordered small.
  apply (limit_between (fun k => s_upto k y - s_upto k x) _ 0).
  - apply CV_minus; apply s_upto_converges; lra.
  - intros n.
    now apply s_upto_slope.
Qed.

(** s(y) = (z + s(z))/2, where z = y²/2. *)
Lemma s_step y : 0 <= y <= 1 -> s y = (y * y / 2 + s (y * y / 2)) / 2.
Proof.
  intros inside.
  pose proof (unit_squares_ordered y y ltac:(lra) ltac:(lra)) as square_inside.
  apply (UL_sequence (fun k => (y * y / 2 + s_upto k (y * y / 2)) / 2)).
  - apply (Un_cv_ext (fun k => s_upto (S k) y)).
    + intros k.
      apply s_upto_step.
    + exact (shifted_converges _ _ (s_upto_converges y inside)).
  - apply CV_mult; [|apply constant_converges].
    apply CV_plus; [apply constant_converges|].
    apply s_upto_converges.
    lra.
Qed.

End SeriesS.
