(** * The closed form, and Claim 10

    The paper's closed form A(m) is η − (u_m − t_m), by induction on m. Claim 10 then says that the
    β of Case 1 is not negative, and that β is the deficit u_m − t_m. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Sums Levels Series Deficit.
Open Scope R_scope.

(** The sum in the closed form A(m + 1). *)
Definition closed_sum (m : nat) : R :=
  sum (fun i => 2 ^ (m - i) * (y_at (2 ^ i - 2) - y_at (2 ^ (i + 1) - 2))) (seq 1 m).

(** The closed form of Spec.v is the exported one. *)
Lemma closed_form_rule eta m : closed_form eta (S m) = closed_value (closed_sum m) (2 ^ m) eta.
Proof.
  unfold closed_form, closed_value, closed_sum, y_at.
  replace (S m - 1)%nat with m by lia.
  change (2 ^ S m) with (2 * 2 ^ m).
  ring.
Qed.

(** One level below the spine, y is twice as large. *)
Lemma y_at_below_spine m : y_at (2 ^ S m - 2) = 2 * u (S m).
Proof.
  pose proof (Nat.pow_nonzero 2 m) as positive.
  rewrite <- y_at_spine.
  replace (2 ^ S m - 1)%nat with (S (2 ^ S m - 2)) by (simpl; lia).
  rewrite y_at_succ.
  lra.
Qed.

(** The sum follows the exported rule: its old terms double, and it gains one more. *)
Lemma closed_sum_succ m : closed_sum (S m) = next_sum (closed_sum m) (u (S m)).
Proof.
  unfold closed_sum at 1.
  rewrite sum_seq_last.
  replace (sum _ (seq 1 m)) with (2 * closed_sum m).
  - change (1 + m)%nat with (S m).
    rewrite Nat.sub_diag, Nat.add_1_r, !y_at_below_spine.
    change (u (S (S m))) with (next_u (u (S m))).
    unfold next_sum, next_u.
    lra.
  - unfold closed_sum.
    rewrite <- sum_scale.
    apply sum_ext.
    intros i in_range%in_seq.
    rewrite Nat.sub_succ_l by lia.
    simpl.
    ring.
Qed.

(** The exported closed form is η − d, at the level 2^(m+1) − 1. *)
Lemma closed_value_deficit eta m :
  closed_value (closed_sum m) (2 ^ m) eta = eta - deficit eta (2 ^ S m - 1).
Proof.
  induction m as [|m IH].
  - change (closed_value 0 1 eta = eta - deficit eta 1).
    rewrite deficit_1.
    destruct (Claim10.closed_form_start eta) as [at_least at_most].
    lra.
  - rewrite deficit_spine in IH.
    rewrite closed_sum_succ, deficit_spine_succ.
    change (2 ^ S m) with (2 * 2 ^ m).
    destruct (Claim10.closed_form_step eta (2 ^ m) (closed_sum m) (t eta (S m)) (u (S m)))
      as [at_least at_most]; [lra | lra |].
    unfold next_deficit in *.
    lra.
Qed.

(** A(m) = η − d(2^m − 1), for every m. *)
Theorem closed_form_deficit eta m : closed_form eta m = eta - deficit eta (2 ^ m - 1).
Proof.
  destruct m as [|m].
  - simpl.
    rewrite deficit_0.
    ring.
  - rewrite closed_form_rule.
    apply closed_value_deficit.
Qed.

(** What ΔP leaves for β in Case 1 is the new deficit. *)
Lemma case_1_beta eta m :
  delta_p (2 ^ m - 1) (2 ^ m - 1) - 2 * (closed_form eta (S m) - closed_form eta m)
  = deficit eta (2 ^ S m - 1).
Proof.
  rewrite !closed_form_deficit, deficit_spine_succ, deficit_spine, delta_p_rule, y_at_spine.
  destruct (Claim10.beta (u m)) as [at_least at_most].
  unfold next_deficit in *.
  lra.
Qed.

(** Claim 10. *)
Theorem case_1_beta_nonneg : claim_10.
Proof.
  intros eta eta_limit [|m] positive; [lia|].
  replace (S m - 1)%nat with m by lia.
  rewrite case_1_beta, deficit_spine.
  apply Rle_ge, Claim10.beta_ge_0.
  - apply u_range.
  - apply u_range.
  - now apply t_range.
Qed.
