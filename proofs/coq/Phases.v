(** * The later phases

    In a phase, a pile is cut into rows of d vertices. One arrival comes for each row, and the deal
    after it drops one vertex. So the share q = 1 − 1/d survives, and with p phases to come a free
    vertex has the worth q^p. After the last phase, each survivor gets an arrival of its own.

    Here every arrival is taken to be matched. Then the last p phases add g(p) to the expected
    score, for each vertex that enters them. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Sums Deals Rows Forcing.
Import ListNotations.
Open Scope R_scope.

(** ** The share that survives *)

(** q, the share of a row that its deal keeps. *)
Definition survival (d : nat) : R := 1 - 1 / INR d.

(** A power of a number in [0, 1] lies in [0, 1]. *)
Lemma power_range x p : 0 <= x <= 1 -> 0 <= x ^ p <= 1.
Proof.
  intros x_range.
  split.
  - now apply pow_le.
  - rewrite <- (pow1 p).
    now apply pow_incr.
Qed.

Section Degree.

Variable d : nat.
Hypothesis d_large : (2 <= d)%nat.
Local Notation q := (survival d).

(** d is at least 2 as a real number too. *)
Lemma degree_large : 2 <= INR d.
Proof.
  exact (le_INR 2 d d_large).
Qed.

(** d − 1 is the same as a natural number and as a real one. *)
Lemma INR_one_less : INR (d - 1) = INR d - 1.
Proof.
  apply minus_INR.
  lia.
Qed.

(** 1/d lies in (0, 1/2]. *)
Lemma inverse_range : 0 < / INR d <= 1/2.
Proof.
  pose proof degree_large as large.
  split.
  - apply Rinv_0_lt_compat.
    lra.
  - replace (1/2) with (/ 2) by lra.
    apply Rinv_le_contravar; lra.
Qed.

(** So q lies in [1/2, 1). *)
Lemma survival_range : 1/2 <= q < 1.
Proof.
  pose proof inverse_range as inverse.
  unfold survival.
  lra.
Qed.

(** Of d vertices, d − 1 survive. *)
Lemma survivors_of_row : INR d * q = INR d - 1.
Proof.
  pose proof degree_large as large.
  unfold survival.
  field.
  lra.
Qed.

(** A worth lies in [0, 1]. *)
Lemma worth_range p : 0 <= q ^ p <= 1.
Proof.
  pose proof survival_range as share.
  apply power_range.
  lra.
Qed.

(** ** The phases *)

Variable A : algorithm.
Hypothesis A_online : online A.

(** A vertex of worth 1 gets an arrival of its own, which adds nothing to the score. *)
Lemma own_arrival : reduces A d 1 1 0 0 0.
Proof.
  intros [|i [|]] one_vertex; try discriminate.
  apply (forces_deal A A_online d [i] [] (fun _ h => 0 * free_in h [])).
  - simpl.
    lia.
  - intros deal.
    apply (forces_nothing A d []).
  - intros h choice is_legal.
    pose proof (one_fewer h [i] choice is_legal) as used_up.
    pose proof (free_in_range (answered h [i] choice) [i]) as count.
    unfold free_in in *.
    simpl in *.
    lra.
Qed.

(** A row with p + 1 phases to come yields at most its value. *)
Lemma one_row p row : length row = d -> forces A d row (row_value (q ^ S p) row) (d - 1) (q ^ p).
Proof.
  intros row_length.
  rewrite <- (app_nil_r row) at 1.
  apply (forces_deal A A_online d row [] (fun i h => q ^ p * free_in h (kept row i))).
  - lia.
  - intros i.
    rewrite app_nil_r.
    replace (d - 1)%nat with (length (kept row i)) by now rewrite kept_length, row_length.
    apply forces_nothing.
  - intros h choice is_legal.
    pose proof (answer_within_value _ h row choice (worth_range (S p)) is_legal) as within_value.
    apply (Rmult_le_compat_l _ _ _ (pos_INR d)) in within_value.
    set (later := answered h row choice) in *.
    pose proof (worth_range p) as worth.
    pose proof (free_in_range later row) as count.
    pose proof survivors_of_row as share.
    pose proof (IntegralDegreeD.one_deal (INR d) (free_in later row) q (q ^ p)) as after_deal.
    unfold free_in, score in *.
    rewrite sum_scale, sum_kept, row_length, INR_one_less.
    simpl in within_value |- *.
    lra.
Qed.

(** So its arrival adds at most 1 − w to the score, where w is the row's worth. *)
Lemma row_gain p : reduces A d d (q ^ S p) (d - 1) (q ^ p) (1 - q ^ S p).
Proof.
  intros row row_length.
  apply (forces_weaken A A_online) with (1 := one_row p row row_length); [reflexivity|].
  intros h.
  destruct (worth_range (S p)) as [w_low w_high], (all_taken_range h row) as [h_low _].
  apply Rle_trans with (arrival_value (q ^ S p) (free_in h row) 0).
  - apply IntegralDegreeD.value_falls; auto using Rle_refl.
  - unfold arrival_value.
    lra.
Qed.

(** The last p phases and the last arrivals use up a pile, and add g(p) for each of its vertices. *)
Lemma later_phases p : forall copies,
  reduces A d (copies * d ^ p) (q ^ p) 0 0 (INR (copies * d ^ p) * later_gain q (INR p) (q ^ p)).
Proof.
  induction p as [|p IH]; intros copies.
  - replace (_ * later_gain _ _ _) with (INR copies * 0) by (unfold later_gain; simpl; ring).
    pose proof (reduces_copies A A_online d copies _ _ _ _ _ Rle_0_1 (Rle_refl 0) own_arrival)
      as last_arrivals.
    now rewrite Nat.mul_0_r in last_arrivals.
  - set (rows := (copies * d ^ p)%nat).
    replace (copies * d ^ S p)%nat with (rows * d)%nat by (simpl; lia).
    eapply (reduces_then A A_online).
    + (* The first of these phases. *)
      apply (reduces_copies A A_online) with (3 := row_gain p); apply worth_range.
    + (* The others. *)
      replace (rows * (d - 1))%nat with (copies * (d - 1) * d ^ p)%nat by lia.
      apply IH.
    + (* The count. *)
      destruct (IntegralDegreeD.later_phase (INR p) q (q ^ p)) as [at_least at_most].
      rewrite S_INR, (Rplus_comm (INR p)).
      cbn [pow].
      rewrite (Rle_antisym _ _ at_most at_least).
      pose proof degree_large as large.
      unfold rows, one_more_phase.
      rewrite !mult_INR, INR_one_less.
      apply Req_le.
      unfold survival.
      field.
      lra.
Qed.

End Degree.
