(** * No online algorithm reaches Γ(d)

    Cut n vertices into blocks for the first two phases, and play the later phases on all that
    survive. The gains add up to n·B(d, k). At the end no vertex is left, so the score is the size
    of the matching. With k = d phases, B(d, k) is Γ(d) less what the blocks lose. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Limits Expectation Piles Forcing Phases Blocks.
Import ListNotations.
Open Scope R_scope.

Section Degree.

Variable d : nat.
Hypothesis d_large : (2 <= d)%nat.
Local Notation q := (survival d).

(** ** The bound *)

(** B(d, k) is the exported formula. *)
Lemma phase_bound_is_share k : (1 <= k)%nat ->
  phase_bound d k = phase_share q (INR k) (q ^ (k - 1)) ((/ INR d) ^ d).
Proof.
  intros some_phase.
  pose proof (degree_large d d_large) as large.
  unfold phase_bound, phase_share, survival.
  replace k with (S (k - 1)) at 2 by lia.
  rewrite pow_add, pow_inv.
  simpl.
  field.
  split; [|apply pow_nonzero]; lra.
Qed.

(** The gain of one block, and that of its survivors in p more phases, come to d²·B(d, p + 2). *)
Lemma gains_add_up p :
  block_gain d (q ^ S p) + (INR d - 1) * (INR d - 1) * later_gain q (INR p) (q ^ p)
  = INR d * INR d * phase_bound d (2 + p).
Proof.
  pose proof (degree_large d d_large) as large.
  destruct (IntegralDegreeD.all_phases ((/ INR d) ^ d) (INR p) q (q ^ p)) as [at_least at_most].
  rewrite phase_bound_is_share, plus_INR by lia.
  change (INR 2) with 2.
  change (q ^ (2 + p - 1)) with (q * q ^ p).
  rewrite (Rle_antisym _ _ at_most at_least).
  unfold block_gain, first_row_value, first_two_phases, survival.
  simpl.
  field.
  lra.
Qed.

(** All k phases use up n vertices, with a gain of n·B(d, k). *)
Lemma every_phase k copies A : (2 <= k)%nat -> online A ->
  reduces A d (copies * d ^ k) 0 0 0 (INR (copies * d ^ k) * phase_bound d k).
Proof.
  intros two_phases A_online.
  replace k with (2 + (k - 2))%nat by lia.
  set (p := (k - 2)%nat).
  set (blocks := (copies * d ^ p)%nat).
  replace (copies * d ^ (2 + p))%nat with (blocks * (d * d))%nat by (simpl; lia).
  eapply (reduces_then A A_online).
  - (* Phases 1 and 2. *)
    apply (reduces_copies A A_online) with (3 := whole_block d d_large A A_online p).
    + apply Rle_refl.
    + now apply worth_range.
  - (* The others. *)
    replace (blocks * ((d - 1) * (d - 1)))%nat with (copies * (d - 1) * (d - 1) * d ^ p)%nat by lia.
    now apply later_phases.
  - (* The count. *)
    rewrite (mult_INR blocks), (mult_INR d), Rmult_assoc, <- gains_add_up.
    unfold blocks.
    rewrite !mult_INR, (INR_one_less d d_large).
    lra.
Qed.

(** Every online algorithm has an instance with OPT = n and E|M| ≤ n·B(d, k). *)
Lemma hard_instance_at k copies A : (2 <= k)%nat -> online A ->
  let n := (copies * d ^ k)%nat in
  exists G, perfect_at d n G /\ expected_size A G <= INR n * phase_bound d k.
Proof.
  intros two_phases A_online n.
  now apply reduces_instance, every_phase.
Qed.

(** So enough copies refute any ratio above B(d, d), with any additive constant. *)
Lemma no_higher_ratio r c : r > phase_bound d d ->
  exists n, forall A, online A -> exists G, perfect_at d n G /\ expected_size A G < r * INR n - c.
Proof.
  intros above.
  destruct (eventually_exceeds (r - phase_bound d d) c) as [copies exceeds]; [lra|].
  exists (copies * d ^ d)%nat.
  intros A A_online.
  destruct (hard_instance_at d copies A d_large A_online) as (G & is_perfect & small).
  exists G.
  split; [exact is_perfect|].
  assert (enough_vertices : (copies <= copies * d ^ d)%nat).
  { rewrite <- (Nat.mul_1_r copies) at 1.
    apply Nat.mul_le_mono_l, (Nat.pow_le_mono_r d 0); lia. }
  specialize (exceeds _ enough_vertices).
  lra.
Qed.

(** ** The gap *)

(** With d phases, a block loses something. *)
Lemma loss_positive : 0 < block_loss q (q ^ (d - 1)) ((/ INR d) ^ d).
Proof.
  pose proof (survival_range d d_large) as share.
  assert (some_chance : 0 < (1 - q) * (/ INR d) ^ d).
  { apply Rmult_lt_0_compat; [lra|].
    now apply pow_lt, inverse_range. }
  assert (worth_below : q ^ (d - 1) <= q * 1).
  { replace (d - 1)%nat with (S (d - 2)) by lia.
    apply Rmult_le_compat_l; [lra|].
    now apply worth_range. }
  eapply Rlt_le_trans; [|apply IntegralDegreeD.least_loss; lra].
  apply (Rmult_lt_0_compat (1 - q)) in some_chance; lra.
Qed.

(** So B(d, d) < Γ(d). *)
Lemma bound_below_gamma : phase_bound d d < gamma d.
Proof.
  pose proof loss_positive as loses.
  pose proof (survival_range d d_large) as share.
  pose proof (survivors_of_row d d_large) as of_row.
  pose proof (worth_range d d_large (d - 1)) as worth.
  rewrite phase_bound_is_share by lia.
  eapply Rle_lt_trans; [apply IntegralDegreeD.main_term; lra|].
  change (gamma d) with (1 - q ^ d).
  replace (q ^ d) with (q * q ^ (d - 1)) by (rewrite tech_pow_Rmult; f_equal; lia).
  unfold block_loss in loses.
  lra.
Qed.

End Degree.

(** Two phases at degree 3, on nine vertices. *)
Lemma nine_vertex_bound : phase_bound 3 2 = 511/729.
Proof.
  destruct IntegralDegreeD.nine_vertices as [at_least at_most].
  rewrite phase_bound_is_share, <- (Rle_antisym _ _ at_most at_least) by lia.
  unfold survival.
  f_equal; simpl; field.
Qed.

(** No online algorithm for integral matching reaches Γ(d). *)
Theorem nothing_reaches_gamma : integral_degree_d.
Proof.
  repeat split.
  - intros d k copies A d_large.
    now apply hard_instance_at.
  - intros d r c d_large.
    now apply no_higher_ratio.
  - exact bound_below_gamma.
  - exact nine_vertex_bound.
  - unfold gamma.
    simpl.
    field.
  - lra.
Qed.
