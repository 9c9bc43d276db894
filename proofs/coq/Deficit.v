(** * The deficit d(k), and the five kinds of level

    A vertex's deficit is η − α. This file writes down the deficit d(k) that α(k) will turn out to
    have: u_m − t_m at the level 2^m − 1, then 3η − 2 at level 2, and 0 elsewhere. It sorts the
    levels into the five kinds that the obligations speak of, and shows that 0 ≤ d(k) ≤ 2^−k. *)

Require Import Reals Lra Lia.
From Certify Require Import Spec Generated Levels Series.
Open Scope R_scope.

(** A level that is neither 2 nor on the spine. *)
Definition other (k : nat) := k <> 2%nat /\ forall m, k <> (2 ^ m - 1)%nat.

(** The m with k = 2^m − 1, if there is one. *)
Definition spine_index (k : nat) : option nat :=
  let m := Nat.log2 (k + 1) in
  if (k =? 2 ^ m - 1)%nat then Some m else None.

(** It finds the index of every level on the spine. *)
Lemma spine_index_complete m : spine_index (2 ^ m - 1) = Some m.
Proof.
  unfold spine_index.
  pose proof (Nat.pow_nonzero 2 m) as positive.
  rewrite Nat.sub_add, Nat.log2_pow2 by lia.
  now rewrite Nat.eqb_refl.
Qed.

(** And what it finds is an index. *)
Lemma spine_index_sound k m : spine_index k = Some m -> k = (2 ^ m - 1)%nat.
Proof.
  unfold spine_index.
  destruct (Nat.eqb_spec k (2 ^ Nat.log2 (k + 1) - 1)); congruence.
Qed.

(** Every level is on the spine, or is 2, or is other. *)
Lemma level_cases k : (exists m, k = (2 ^ m - 1)%nat) \/ k = 2%nat \/ other k.
Proof.
  destruct (spine_index k) as [m|] eqn:index.
  - left.
    exists m.
    now apply spine_index_sound.
  - right.
    destruct (Nat.eq_dec k 2) as [two | not_two]; [now left | right].
    split; [exact not_two|].
    intros m ->.
    now rewrite spine_index_complete in index.
Qed.

(** d(k). *)
Definition deficit (eta : R) (k : nat) : R :=
  match spine_index k with
  | Some m => u m - t eta m
  | None => if (k =? 2)%nat then 3 * eta - 2 else 0
  end.

(** The deficit on the spine. *)
Lemma deficit_spine eta m : deficit eta (2 ^ m - 1) = u m - t eta m.
Proof.
  unfold deficit.
  now rewrite spine_index_complete.
Qed.

(** Up the spine, it follows the exported rule. *)
Lemma deficit_spine_succ eta m : deficit eta (2 ^ S m - 1) = next_deficit (u m) (t eta m).
Proof.
  rewrite deficit_spine, t_succ.
  simpl.
  unfold next_u, next_deficit.
  lra.
Qed.

(** The deficit at level 0. *)
Lemma deficit_0 eta : deficit eta 0 = eta.
Proof.
  change (deficit eta 0) with (1 - t eta 0).
  rewrite t_0.
  ring.
Qed.

(** The deficit at level 1. *)
Lemma deficit_1 eta : deficit eta 1 = 2 * eta - 1.
Proof.
  rewrite (deficit_spine_succ eta 0 : deficit eta 1 = _), t_0.
  unfold next_deficit.
  simpl.
  lra.
Qed.

(** The deficit at level 2. *)
Lemma deficit_2 eta : deficit eta 2 = 3 * eta - 2.
Proof.
  reflexivity.
Qed.

(** The deficit at the other levels. *)
Lemma deficit_other eta k : other k -> deficit eta k = 0.
Proof.
  intros [not_two off_spine].
  unfold deficit.
  destruct (spine_index k) as [m|] eqn:index.
  - now apply spine_index_sound, off_spine in index.
  - now destruct (Nat.eqb_spec k 2).
Qed.

(** ** The kinds of level *)

(** What the obligations assume of u_m and t_m, for m ≥ 2. *)
Definition high_spine (u_m t_m : R) :=
  0 <= u_m /\ u_m <= 1/8 /\ 1/4 * u_m * u_m <= t_m /\ t_m <= 1/2 * u_m * u_m.

(** [kind eta y d]: a level with the free part y and the deficit d is of one of five kinds. *)
Inductive kind (eta : R) : R -> R -> Prop :=
| kind_0 : kind eta 1 eta
| kind_1 : kind eta (1/2) (2 * eta - 1)
| kind_2 : kind eta (1/4) (3 * eta - 2)
| kind_spine u_m t_m : high_spine u_m t_m -> kind eta u_m (u_m - t_m)
| kind_other y : 0 <= y <= 1 -> kind eta y 0.

Section Eta.

Variable eta : R.
Hypothesis eta_limit : is_eta eta.

(** From m = 2 on, the spine is as the obligations assume. *)
Lemma spine_is_high m : (2 <= m)%nat -> high_spine (u m) (t eta m).
Proof.
  intros late%u_antitone.
  repeat split.
  - apply u_range.
  - simpl in late.
    unfold next_u in late.
    lra.
  - now apply t_range.
  - now apply t_range.
Qed.

(** Every level has a kind. *)
Lemma kind_of k : kind eta (y_at k) (deficit eta k).
Proof.
  destruct (level_cases k) as [[[|[|m]] ->] | [-> | is_other]].
  - change (2 ^ 0 - 1)%nat with 0%nat.
    rewrite y_at_0, deficit_0.
    apply kind_0.
  - change (2 ^ 1 - 1)%nat with 1%nat.
    rewrite y_at_1, deficit_1.
    apply kind_1.
  - rewrite y_at_spine, deficit_spine.
    apply kind_spine, spine_is_high.
    lia.
  - rewrite y_at_2, deficit_2.
    apply kind_2.
  - rewrite deficit_other by exact is_other.
    apply kind_other, y_at_range.
Qed.

(** 0 ≤ d(k) ≤ 2^−k, kind by kind. *)
Lemma deficit_range k : 0 <= deficit eta k <= y_at k.
Proof.
  destruct (eta_range eta eta_limit) as [eta_low eta_high].
  destruct (kind_of k) as [| | | u_m t_m (u_low & u_high & t_low & t_high) | y [y_low y_high]].
  - now apply Definition8.kind_0.
  - now apply Definition8.kind_1.
  - now apply Definition8.kind_2.
  - now apply Definition8.kind_spine.
  - now apply Definition8.kind_other.
Qed.

End Eta.

(** ** The dual update, in terms of deficits *)

(** What ΔP leaves unpaid of the deficits d(p) and d(q), by the exported rule. *)
Definition shortfall (eta : R) (p q : nat) : R :=
  unpaid (y_at p) (deficit eta p) (y_at q) (deficit eta q).

(** The order of the two neighbours does not matter to that rule. *)
Lemma unpaid_comm y1 d1 y2 d2 : unpaid y1 d1 y2 d2 = unpaid y2 d2 y1 d1.
Proof.
  unfold unpaid.
  ring.
Qed.

(** So the order of the two levels does not matter. *)
Lemma shortfall_comm eta p q : shortfall eta p q = shortfall eta q p.
Proof.
  apply unpaid_comm.
Qed.

(** The exported rule says that d1 + d2 − ΔP is unpaid. *)
Lemma unpaid_rule p q d1 d2 : unpaid (y_at p) d1 (y_at q) d2 = d1 + d2 - delta_p p q.
Proof.
  rewrite delta_p_rule.
  unfold unpaid, half_half_gain.
  ring.
Qed.

(** The dual update of Spec.v makes the new deficit what is unpaid, if anything is. *)
Lemma raised_alpha_rule eta p q alpha1 alpha2 :
  raised_alpha eta p q alpha1 alpha2
  = eta - Rmax 0 (unpaid (y_at p) (eta - alpha1) (y_at q) (eta - alpha2)).
Proof.
  rewrite unpaid_rule.
  unfold raised_alpha.
  apply Rmin_case_strong; apply Rmax_case_strong; lra.
Qed.
