(** * Lemma 9, second half: the dual update is feasible

    Take two neighbours whose deficits satisfy 0 ≤ d ≤ y. Either ΔP falls short of their deficits,
    and what is unpaid becomes the new deficit and β, or it pays for both, and β = 0. Both ways,
    every condition of the step holds. A vertex may hold more than α(level). Then less is unpaid, so
    the new value is still at least α(new level). *)

Require Import Reals Lra Lia.
From Certify Require Import Spec Generated Levels Deficit ClosedForm UnequalSpines AllValues.
Open Scope R_scope.

(** The conditions of a step that raises alpha1 and alpha2 to [new], and sets β = η − [new]. *)
Definition step_conditions (eta gain alpha1 alpha2 new : R) :=
  let beta := eta - new in
  new >= alpha1 /\ new >= alpha2 /\
  gain >= (new - alpha1) + (new - alpha2) + beta /\
  new + beta >= eta /\
  0 <= beta <= 1.

(** The dual update meets them, whenever 0 ≤ d ≤ y ≤ 1 at both neighbours. *)
Lemma dual_rule_valid eta y1 y2 alpha1 alpha2 :
  0 <= y1 <= 1 -> 0 <= eta - alpha1 <= y1 -> 0 <= y2 <= 1 -> 0 <= eta - alpha2 <= y2 ->
  step_conditions eta (half_half_gain y1 y2) alpha1 alpha2
    (eta - Rmax 0 (unpaid y1 (eta - alpha1) y2 (eta - alpha2))).
Proof.
  intros [y1_low y1_high] [d1_low d1_high] [y2_low y2_high] [d2_low d2_high].
  unfold step_conditions.
  apply Rmax_case_strong.
  - intros paid.
    destruct (Lemma9.step_paid (eta - alpha1) (eta - alpha2) eta y1 y2)
      as (beta_low & rises1 & rises2 & gain_pays & covered & _ & beta_high); try assumption.
    unfold dual_gain, edge_cover in *.
    lra.
  - intros short.
    destruct (Lemma9.step_short (eta - alpha1) (eta - alpha2) eta y1 y2)
      as (beta_low & rises1 & rises2 & gain_pays & covered & _ & beta_high); try assumption.
    unfold dual_gain, edge_cover, unpaid in *.
    lra.
Qed.

(** The dual update gives more to neighbours that hold more. *)
Lemma raised_alpha_monotone eta p q low1 low2 alpha1 alpha2 : low1 <= alpha1 -> low2 <= alpha2 ->
  raised_alpha eta p q low1 low2 <= raised_alpha eta p q alpha1 alpha2.
Proof.
  intros more1 more2.
  apply Rle_min_compat_l.
  lra.
Qed.

Section Alpha.

Variables (eta : R) (alpha : nat -> R).
Hypothesis eta_limit : is_eta eta.
Hypothesis defined : is_alpha eta alpha.

(** Off the spine, α is η from level 4 on. *)
Lemma alpha_off_spine k : (4 <= k)%nat -> (forall m, k <> 2 ^ m - 1)%nat -> alpha k = eta.
Proof.
  intros late off_spine.
  rewrite (alpha_deficit eta eta_limit alpha defined), deficit_other.
  - ring.
  - split; [lia | exact off_spine].
Qed.

(** On the spine, α is the closed form. *)
Lemma alpha_on_spine m : alpha (2 ^ m - 1)%nat = closed_form eta m.
Proof.
  now rewrite (alpha_deficit eta eta_limit alpha defined), closed_form_deficit.
Qed.

(** 0 ≤ α(k) ≤ η. *)
Lemma alpha_range k : 0 <= alpha k <= eta.
Proof.
  rewrite (alpha_deficit eta eta_limit alpha defined).
  destruct (deficit_range eta eta_limit k) as [nonneg _].
  pose proof (deficit_le_eta eta eta_limit k) as at_most_eta.
  lra.
Qed.

(** A vertex at level k that holds between α(k) and η has a deficit between 0 and 2^−k. *)
Lemma held_deficit_range k held : alpha k <= held <= eta -> 0 <= eta - held <= y_at k.
Proof.
  rewrite (alpha_deficit eta eta_limit alpha defined).
  destruct (deficit_range eta eta_limit k) as [_ at_most_y].
  lra.
Qed.

(** The dual update keeps such vertices at or above α(level), and meets every condition. *)
Lemma dual_rule_feasible p q alpha1 alpha2 : alpha p <= alpha1 <= eta -> alpha q <= alpha2 <= eta ->
  let new := raised_alpha eta p q alpha1 alpha2 in
  new >= alpha (p + q + 1)%nat /\ step_conditions eta (delta_p p q) alpha1 alpha2 new.
Proof.
  intros held1 held2.
  split.
  - destruct defined as [_ minimum].
    apply Rle_ge, Rle_trans with (raised_alpha eta p q (alpha p) (alpha q)).
    + now apply minimum.
    + now apply raised_alpha_monotone.
  - rewrite raised_alpha_rule, delta_p_rule.
    apply dual_rule_valid; auto using y_at_range, held_deficit_range.
Qed.

End Alpha.

(** Lemma 9. *)
Theorem alpha_values_and_feasibility : lemma_9.
Proof.
  intros eta alpha eta_limit defined.
  pose proof (alpha_on_spine eta alpha eta_limit defined) as on_spine.
  split; [now apply alpha_off_spine|].
  split; [exact on_spine|].
  split; [now apply alpha_range|].
  split; [|split].
  - intros m.
    rewrite !on_spine.
    now apply case_1_beta_nonneg.
  - intros m1 m2.
    rewrite !on_spine.
    now apply case_2_paid.
  - exact (dual_rule_feasible eta alpha eta_limit defined).
Qed.
