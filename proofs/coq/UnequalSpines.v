(** * Claim 11: two different levels of the spine

    When two different levels of the spine meet, other than 1 and 0, ΔP pays off both deficits. The
    higher level has m ≥ 2, and there is one obligation for each kind of the lower level. *)

Require Import Reals Lra Lia.
From Certify Require Import Spec Generated Levels Series Deficit ClosedForm.
Open Scope R_scope.

(** Nothing is left unpaid. *)
Lemma unequal_spines_paid eta m1 m2 : is_eta eta -> (m1 > m2)%nat -> (2 <= m1)%nat ->
  shortfall eta (2 ^ m1 - 1) (2 ^ m2 - 1) <= 0.
Proof.
  intros eta_limit higher high.
  destruct (eta_range eta eta_limit) as [eta_low eta_high].
  destruct (spine_is_high eta eta_limit m1 high) as (u1_low & u1_high & t1_low & t1_high).
  destruct m2 as [|[|m2]].
  - rewrite shortfall_comm.
    change (2 ^ 0 - 1)%nat with 0%nat.
    unfold shortfall.
    rewrite y_at_0, deficit_0, y_at_spine, deficit_spine.
    now apply Claim11.pair_0_spine.
  - rewrite shortfall_comm.
    change (2 ^ 1 - 1)%nat with 1%nat.
    unfold shortfall.
    rewrite y_at_1, deficit_1, y_at_spine, deficit_spine.
    now apply Claim11.pair_1_spine.
  - destruct (spine_is_high eta eta_limit (S (S m2))) as (u2_low & u2_high & t2_low & t2_high);
      [lia|].
    pose proof (u_antitone _ _ higher) as apart.
    unfold shortfall.
    rewrite !y_at_spine, !deficit_spine.
    now apply Claim11.pair_spine_lower_spine.
Qed.

(** Claim 11. *)
Theorem case_2_paid : claim_11.
Proof.
  intros eta eta_limit m1 m2 higher not_1_0.
  assert (high : (2 <= m1)%nat).
  { rewrite pair_equal_spec in not_1_0.
    lia. }
  pose proof (unequal_spines_paid eta m1 m2 eta_limit higher high) as paid.
  unfold shortfall in paid.
  rewrite unpaid_rule in paid.
  rewrite !closed_form_deficit.
  lra.
Qed.
