(** * Definition 8: the values α(1), α(2) and α(3)

    α = η − d holds as far as every level is settled: no split of it leaves more unpaid than its
    deficit, and some split leaves just that. The levels 1, 2 and 3 are settled by the splits
    (0, 0), (0, 1) and (1, 1), and the split (0, 2) leaves nothing unpaid. *)

Require Import Reals Lra Lia.
From Certify Require Import Spec Generated Levels Series Deficit Recursion.
Open Scope R_scope.

Section Eta.

Variable eta : R.
Hypothesis eta_limit : is_eta eta.

(** The level k + 1 is settled: d(k + 1) is the largest new deficit over the splits p + q = k. *)
Definition settled (k : nat) :=
  (forall p q, (p + q = k)%nat -> shortfall eta p q <= deficit eta (k + 1)) /\
  (exists p q, (p + q = k)%nat /\ Rmax 0 (shortfall eta p q) = deficit eta (k + 1)).

(** The dual update, for neighbours whose deficits are d(p) and d(q). *)
Lemma raised_alpha_shortfall p q :
  raised_alpha eta p q (eta - deficit eta p) (eta - deficit eta q)
  = eta - Rmax 0 (shortfall eta p q).
Proof.
  rewrite raised_alpha_rule.
  unfold shortfall.
  do 3 f_equal; ring.
Qed.

(** At a settled level, η − d is the minimum that Definition 8 asks for. *)
Lemma settled_minimum k : settled k -> minimum_at eta (fun level => eta - deficit eta level) k.
Proof.
  intros [bounded attained].
  split.
  - intros p q splits%bounded.
    rewrite raised_alpha_shortfall.
    destruct (deficit_range eta eta_limit (k + 1)) as [nonneg _].
    apply Rmax_case; lra.
  - destruct attained as (p & q & splits & exactly).
    exists p, q.
    now rewrite raised_alpha_shortfall, exactly.
Qed.

(** If the levels up to n are settled, then α(n) = η − d(n). *)
Lemma settled_alpha alpha n : is_alpha eta alpha ->
  (forall k, (k < n)%nat -> settled k) -> alpha n = eta - deficit eta n.
Proof.
  intros defined all_settled.
  apply (alpha_determined eta alpha (fun level => eta - deficit eta level) n defined).
  - rewrite deficit_0.
    ring.
  - intros k earlier.
    now apply settled_minimum, all_settled.
  - apply Nat.le_refl.
Qed.

(** ** The first splits *)

(** The split (0, 0) leaves d(1) unpaid. *)
Lemma shortfall_0_0 : shortfall eta 0 0 = deficit eta 1.
Proof.
  unfold shortfall.
  rewrite (deficit_spine_succ eta 0 : deficit eta 1 = _), y_at_0, deficit_0, t_0.
  destruct (Definition8.pair_0_0 eta) as (_ & _ & at_most & at_least).
  now apply Rle_antisym.
Qed.

(** The split (0, 1) leaves d(2) unpaid. *)
Lemma shortfall_0_1 : shortfall eta 0 1 = deficit eta 2.
Proof.
  unfold shortfall.
  rewrite y_at_0, y_at_1, deficit_0, deficit_1, deficit_2.
  destruct (Definition8.pair_0_1 eta) as (_ & _ & at_most & at_least).
  now apply Rle_antisym.
Qed.

(** The split (0, 2) leaves nothing unpaid. *)
Lemma shortfall_0_2 : shortfall eta 0 2 <= 0.
Proof.
  unfold shortfall.
  rewrite y_at_0, y_at_2, deficit_0, deficit_2.
  apply Definition8.pair_0_2; now apply eta_range.
Qed.

(** d(3), as the exported rule gives it from u_1 and t_1. *)
Lemma deficit_3 : deficit eta 3 = next_deficit (1/2) (3/2 - 2 * eta).
Proof.
  rewrite (deficit_spine_succ eta 1 : deficit eta 3 = _), t_succ, t_0.
  simpl.
  unfold next_u.
  f_equal; lra.
Qed.

(** The split (1, 1) leaves d(3) unpaid. *)
Lemma shortfall_1_1 : shortfall eta 1 1 = deficit eta 3.
Proof.
  unfold shortfall.
  rewrite y_at_1, deficit_1, deficit_3.
  destruct (Definition8.pair_1_1 eta) as (_ & _ & at_most & at_least).
  now apply Rle_antisym.
Qed.

(** A split that leaves nothing unpaid stays within the deficit of any level. *)
Lemma paid_within_deficit p q k : shortfall eta p q <= 0 -> shortfall eta p q <= deficit eta k.
Proof.
  intros paid.
  apply (Rle_trans _ _ _ paid).
  now apply deficit_range.
Qed.

(** A split that leaves exactly a level's deficit unpaid gives that deficit to its vertices. *)
Lemma exact_split p q k :
  shortfall eta p q = deficit eta k -> Rmax 0 (shortfall eta p q) = deficit eta k.
Proof.
  intros ->.
  now apply Rmax_right, deficit_range.
Qed.

(** Level 1 is settled. *)
Lemma level_1_settled : settled 0.
Proof.
  split.
  - intros p q [-> ->]%Nat.eq_add_0.
    apply Req_le, shortfall_0_0.
  - exists 0%nat, 0%nat.
    auto using exact_split, shortfall_0_0.
Qed.

(** Level 2 is settled. *)
Lemma level_2_settled : settled 1.
Proof.
  split.
  - intros p q [[-> ->] | [-> ->]]%Nat.eq_add_1.
    + rewrite shortfall_comm.
      apply Req_le, shortfall_0_1.
    + apply Req_le, shortfall_0_1.
  - exists 0%nat, 1%nat.
    auto using exact_split, shortfall_0_1.
Qed.

(** Level 3 is settled. *)
Lemma level_3_settled : settled 2.
Proof.
  split.
  - intros p q splits.
    assert (cases : (p = 0 /\ q = 2 \/ p = 1 /\ q = 1 \/ p = 2 /\ q = 0)%nat) by lia.
    destruct cases as [[-> ->] | [[-> ->] | [-> ->]]].
    + apply paid_within_deficit, shortfall_0_2.
    + apply Req_le, shortfall_1_1.
    + rewrite shortfall_comm.
      apply paid_within_deficit, shortfall_0_2.
  - exists 1%nat, 1%nat.
    auto using exact_split, shortfall_1_1.
Qed.

(** So α = η − d up to level 3. *)
Lemma first_alphas alpha n : is_alpha eta alpha -> (n <= 3)%nat -> alpha n = eta - deficit eta n.
Proof.
  intros defined small.
  apply (settled_alpha alpha n defined).
  intros [|[|[|k]]] earlier.
  - exact level_1_settled.
  - exact level_2_settled.
  - exact level_3_settled.
  - lia.
Qed.

End Eta.

(** Definition 8. *)
Theorem alpha_well_defined : definition_8.
Proof.
  intros eta eta_limit.
  split; [apply alpha_exists|].
  split; [apply alpha_unique|].
  intros alpha defined.
  rewrite !(first_alphas eta eta_limit alpha _ defined) by lia.
  rewrite deficit_1, deficit_2, deficit_3.
  unfold next_deficit.
  lra.
Qed.
