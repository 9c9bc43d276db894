(** * Lemma 9, first half: α(k) = η − d(k) at every level

    Every pair of levels p and q leaves at most d(p + q + 1) unpaid:
    - two equal levels of the spine leave exactly that (Case 1, with Claim 10);
    - the levels 0 and 1 leave exactly d(2);
    - any other two levels of the spine leave nothing (Case 2, which is Claim 11);
    - a pair with a level 2, or with a level that has no deficit, leaves nothing (Case 3).
    So every level is settled. *)

Require Import Arith Reals Lra Lia.
From Certify Require Import Spec Generated Levels Series Deficit.
From Certify Require Import FirstValues ClosedForm UnequalSpines.
Open Scope R_scope.

Section Eta.

Variable eta : R.
Hypothesis eta_limit : is_eta eta.

(** ** Cases 1 and 2: both levels are on the spine *)

(** Two equal levels leave the deficit of the next level of the spine. *)
Lemma equal_spines m : shortfall eta (2 ^ m - 1) (2 ^ m - 1) = deficit eta (2 ^ S m - 1).
Proof.
  unfold shortfall.
  rewrite deficit_spine_succ, y_at_spine, deficit_spine.
  destruct (Lemma9.pair_spine_spine (t eta m) (u m)) as (_ & _ & at_most & at_least).
  now apply Rle_antisym.
Qed.

(** By Claim 10 that is not negative, so the dual update's cap at η does not bite. *)
Lemma equal_spines_nonneg m : 0 <= shortfall eta (2 ^ m - 1) (2 ^ m - 1).
Proof.
  pose proof (case_1_beta_nonneg eta eta_limit (S m) ltac:(lia)) as beta_nonneg.
  replace (S m - 1)%nat with m in beta_nonneg by lia.
  rewrite equal_spines, <- case_1_beta.
  now apply Rge_le.
Qed.

(** Two different levels are 1 and 0, or else Claim 11 applies. *)
Lemma unequal_spines m1 m2 : (m1 > m2)%nat ->
  shortfall eta (2 ^ m1 - 1) (2 ^ m2 - 1) <= deficit eta ((2 ^ m1 - 1) + (2 ^ m2 - 1) + 1).
Proof.
  intros higher.
  destruct (Nat.eq_dec m1 1) as [-> | not_1].
  - replace m2 with 0%nat by lia.
    rewrite shortfall_comm.
    apply Req_le, shortfall_0_1.
  - apply (paid_within_deficit eta eta_limit).
    pose proof (case_2_paid eta eta_limit m1 m2 higher ltac:(congruence)) as paid.
    rewrite !closed_form_deficit in paid.
    unfold shortfall.
    rewrite unpaid_rule.
    lra.
Qed.

(** So any two levels of the spine stay within the deficit of their new level. *)
Lemma two_spines m1 m2 :
  shortfall eta (2 ^ m1 - 1) (2 ^ m2 - 1) <= deficit eta ((2 ^ m1 - 1) + (2 ^ m2 - 1) + 1).
Proof.
  destruct (lt_eq_lt_dec m1 m2) as [[lower | <-] | higher].
  - rewrite shortfall_comm, (Nat.add_comm (2 ^ m1 - 1)).
    now apply unequal_spines.
  - rewrite <- spine_succ.
    apply Req_le, equal_spines.
  - now apply unequal_spines.
Qed.

(** ** Case 3: one level is off the spine *)

(** Beside a neighbour without deficit, a level of any kind is paid off. *)
Lemma beside_no_deficit y1 d1 y2 : kind eta y1 d1 -> 0 <= y2 <= 1 -> unpaid y1 d1 y2 0 <= 0.
Proof.
  intros first_kind [y2_low y2_high].
  destruct (eta_range eta eta_limit) as [eta_low eta_high].
  destruct first_kind as [| | | u_m t_m (u_low & u_high & t_low & t_high) | y [y_low y_high]].
  - now apply Lemma9.pair_0_other.
  - now apply Lemma9.pair_1_other.
  - now apply Lemma9.pair_2_other.
  - now apply Lemma9.pair_spine_other.
  - now apply Lemma9.pair_other_other.
Qed.

(** So nothing is unpaid if the second level is of the kind "other". *)
Lemma second_is_other p q : other q -> shortfall eta p q <= 0.
Proof.
  intros is_other.
  unfold shortfall.
  rewrite (deficit_other eta q is_other).
  apply beside_no_deficit.
  - now apply kind_of.
  - apply y_at_range.
Qed.

(** Nor if the first one is: ΔP is at least the one deficit that there is. *)
Lemma first_is_other p q : other p -> shortfall eta p q <= 0.
Proof.
  intros is_other.
  assert (pays : deficit eta q <= half_half_gain (y_at q) (y_at p)).
  { apply (Lemma9.step_delta_p_ge_d (deficit eta q) (deficit eta p)).
    all: first [apply y_at_range | now apply deficit_range]. }
  rewrite shortfall_comm.
  unfold shortfall.
  rewrite unpaid_rule, delta_p_rule, (deficit_other eta p is_other).
  lra.
Qed.

(** Beside level 2, a level of any kind is paid off. *)
Lemma second_is_two p : shortfall eta p 2 <= 0.
Proof.
  destruct (eta_range eta eta_limit) as [eta_low eta_high].
  unfold shortfall.
  rewrite y_at_2, deficit_2.
  destruct (kind_of eta eta_limit p)
    as [| | | u_m t_m (u_low & u_high & t_low & t_high) | y [y_low y_high]].
  - now apply Definition8.pair_0_2.
  - now apply Lemma9.pair_1_2.
  - now apply Lemma9.pair_2_2.
  - rewrite unpaid_comm.
    now apply Lemma9.pair_2_spine.
  - rewrite unpaid_comm.
    now apply Lemma9.pair_2_other.
Qed.

(** ** All cases together *)

(** No pair of levels leaves more unpaid than the deficit of its new level. *)
Theorem shortfall_within_deficit p q : shortfall eta p q <= deficit eta (p + q + 1).
Proof.
  destruct (level_cases q) as [[m2 ->] | [-> | q_other]].
  - destruct (level_cases p) as [[m1 ->] | [-> | p_other]].
    + apply two_spines.
    + rewrite shortfall_comm.
      apply (paid_within_deficit eta eta_limit), second_is_two.
    + now apply (paid_within_deficit eta eta_limit), first_is_other.
  - apply (paid_within_deficit eta eta_limit), second_is_two.
  - now apply (paid_within_deficit eta eta_limit), second_is_other.
Qed.

(** Some split of each level leaves its vertices with just that level's deficit. *)
Lemma deficit_attained k :
  exists p q, (p + q = k)%nat /\ Rmax 0 (shortfall eta p q) = deficit eta (k + 1).
Proof.
  destruct (level_cases (k + 1)) as [[[|m] on_spine] | [two | is_other]].
  - (* k + 1 is not level 0. *)
    simpl in on_spine.
    lia.
  - (* On the spine, the equal split does. *)
    exists (2 ^ m - 1)%nat, (2 ^ m - 1)%nat.
    split; [rewrite spine_succ in on_spine; lia|].
    rewrite on_spine, <- equal_spines.
    apply Rmax_right, equal_spines_nonneg.
  - (* At level 2, the split (0, 1) does. *)
    replace k with 1%nat by lia.
    now apply level_2_settled.
  - (* Elsewhere the deficit is 0, and any split does. *)
    exists 0%nat, k.
    split; [reflexivity|].
    rewrite (deficit_other eta _ is_other).
    apply Rmax_left.
    rewrite <- (deficit_other eta _ is_other).
    apply (shortfall_within_deficit 0 k).
Qed.

(** α(k) = η − d(k). *)
Theorem alpha_deficit alpha : is_alpha eta alpha -> forall k, alpha k = eta - deficit eta k.
Proof.
  intros defined n.
  apply (settled_alpha eta eta_limit alpha n defined).
  intros k _.
  split.
  - intros p q <-.
    apply shortfall_within_deficit.
  - apply deficit_attained.
Qed.

(** d(k) ≤ η, kind by kind. So no α(k) is negative. *)
Lemma deficit_le_eta k : deficit eta k <= eta.
Proof.
  destruct (eta_range eta eta_limit) as [eta_low eta_high].
  destruct (kind_of eta eta_limit k)
    as [| | | u_m t_m (u_low & u_high & t_low & t_high) | y [y_low y_high]].
  - now apply Lemma9.floor_0.
  - now apply Lemma9.floor_1.
  - now apply Lemma9.floor_2.
  - now apply Lemma9.floor_spine.
  - now apply (Lemma9.floor_other eta y).
Qed.

End Eta.
