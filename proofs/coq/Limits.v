(** * Limits and large numbers

    Two facts about the real numbers: a limit keeps the bounds that its sequence keeps from some
    point on, and the multiples of a positive number pass every bound. *)

Require Import Reals Lra Lia.
Open Scope R_scope.

(** Far enough out, a sequence is within any margin of its limit. *)
Lemma eventually_close f limit margin : Un_cv f limit -> 0 < margin ->
  exists start, forall n, (start <= n)%nat -> limit - margin < f n < limit + margin.
Proof.
  intros converges positive.
  destruct (converges margin positive) as [start close].
  exists start.
  intros n late.
  apply close, Rabs_def2 in late.
  lra.
Qed.

(** Bounds that hold beyond the m-th member hold of the limit. *)
Lemma limit_between f limit m low high : Un_cv f limit ->
  (forall n, low <= f (m + S n)%nat <= high) -> low <= limit <= high.
Proof.
  intros converges bounded.
  assert (nearly : forall margin, 0 < margin -> low <= limit + margin /\ limit <= high + margin).
  { intros margin positive.
    destruct (eventually_close f limit margin converges positive) as [start close].
    specialize (close (m + S start)%nat ltac:(lia)).
    specialize (bounded start).
    lra. }
  split; apply le_epsilon; apply nearly.
Qed.

(** From some n on, n times a positive number exceeds any given bound. *)
Lemma eventually_exceeds step bound : 0 < step ->
  exists start, forall n, (start <= n)%nat -> bound < INR n * step.
Proof.
  intros positive.
  destruct (archimed (bound / step)) as [above _].
  exists (Z.to_nat (up (bound / step))).
  intros n late.
  replace bound with (bound / step * step) by (field; lra).
  apply (Rmult_lt_compat_r _ _ _ positive), (Rlt_le_trans _ _ _ above).
  rewrite INR_IZR_INZ.
  apply IZR_le.
  lia.
Qed.

(** 2^k is the same as a natural number and as a real one. *)
Lemma INR_power_of_two k : INR (2 ^ k) = 2 ^ k.
Proof.
  now rewrite pow_INR.
Qed.

(** From some k on, so does 2^k times that number. *)
Lemma power_eventually_exceeds step bound : 0 < step ->
  exists start, forall k, (start <= k)%nat -> bound < 2 ^ k * step.
Proof.
  intros positive.
  destruct (eventually_exceeds step bound positive) as [start exceeds].
  exists start.
  intros k late.
  rewrite <- INR_power_of_two.
  apply exceeds.
  pose proof (Nat.pow_gt_lin_r 2 k) as power_larger.
  lia.
Qed.
