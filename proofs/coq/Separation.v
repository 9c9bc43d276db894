(** * The conjecture: the two best ratios differ at every degree

    Water-Level reaches Γ(d). An integral algorithm with a ratio above B(d, d) would get more than
    it can on a hard instance, and B(d, d) is below Γ(d). *)

Require Import Reals Lra.
From Certify Require Import Spec.
Open Scope R_scope.

(** No randomised integral algorithm has a ratio above B(d, d). *)
Lemma integral_ratio_le_bound d A r : integral_degree_d -> (2 <= d)%nat ->
  online A -> competitive (expected_size A) (at_most d) r -> r <= phase_bound d d.
Proof.
  intros (_ & refuted & _) two_or_more A_online guarantee.
  apply Rnot_lt_le.
  intros above.
  destruct (refuted d r 0 two_or_more above) as [n hard].
  destruct (hard A A_online) as (G & (allowed & _ & _ & M & is_matching & <-) & small).
  pose proof (guarantee G M allowed is_matching) as large.
  lra.
Qed.

(** The two halves give the separation. *)
Theorem ratios_differ : fractional_degree_d -> integral_degree_d -> separation.
Proof.
  intros [[F is_water] guarantees] hardness d two_or_more.
  exists (phase_bound d d).
  split; [|split].
  - destruct hardness as (_ & _ & below_gamma & _).
    now apply below_gamma.
  - exists F.
    destruct (guarantees F is_water) as (F_online & _ & reaches_gamma).
    auto.
  - intros A r.
    now apply integral_ratio_le_bound.
Qed.
