(** * Claim 4: weak duality

    If α(i) + β(j) ≥ r on every edge, then Σα + Σβ is at least r times the weight of any fractional
    matching z. Charge r·z(j, i) to the two ends of each edge. A vertex carries a weight of at most
    1, so it is charged at most its own dual value. A matching is treated in the same way. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Sums Instances.
Import ListNotations.
Open Scope R_scope.

(** Vertices that each carry at most 1 are charged at most the sum of their dual values. *)
Lemma charges_le_duals (dual : nat -> R) (z : nat -> nat -> R) vertices others :
  (forall v, 0 <= dual v) -> (forall v, sum (z v) others <= 1) ->
  sum (fun v => sum (fun other => dual v * z v other) others) vertices <= sum dual vertices.
Proof.
  intros nonneg capacity.
  apply sum_le.
  intros v _.
  rewrite sum_scale.
  now apply Claim4.vertex.
Qed.

Section Cover.

Variables (G : instance) (alpha beta : nat -> R) (r : R).
Hypothesis alpha_nonneg : forall i, 0 <= alpha i.
Hypothesis beta_nonneg : forall j, 0 <= beta j.
Hypothesis covered : forall j i, edge G j i -> alpha i + beta j >= r.

(** The two ends of a pair (j, i) are charged at least r·z(j, i), whether it is an edge or not. *)
Lemma pair_charge z j i : fractional_matching G z -> r * z j i <= alpha i * z j i + beta j * z j i.
Proof.
  intros (z_nonneg & only_edges & _).
  destruct (in_dec Nat.eq_dec i (nth j G [])) as [is_edge | no_edge].
  - apply Claim4.edge.
    + apply z_nonneg.
    + now apply Rge_le, covered.
  - rewrite (only_edges j i no_edge).
    lra.
Qed.

(** The charges on both sides together are at least r times the weight. *)
Lemma weight_le_charges z : fractional_matching G z ->
  r * weight G z <=
    sum (fun i => sum (fun j => alpha i * z j i) (positions G)) (offline G) +
    sum (fun j => sum (fun i => beta j * z j i) (offline G)) (positions G).
Proof.
  intros fractional.
  unfold weight.
  rewrite (sum_swap (fun i j => alpha i * z j i)), <- sum_add, <- sum_scale.
  apply sum_le.
  intros j _.
  rewrite <- sum_add, <- sum_scale.
  apply sum_le.
  intros i _.
  now apply pair_charge.
Qed.

(** Weak duality for fractional matchings. *)
Lemma fractional_duality z : fractional_matching G z ->
  r * weight G z <= sum alpha (offline G) + sum beta (positions G).
Proof.
  intros fractional.
  apply (Rle_trans _ _ _ (weight_le_charges z fractional)).
  destruct fractional as (_ & _ & arrival_capacity & offline_capacity).
  apply Rplus_le_compat.
  - now apply (charges_le_duals alpha (fun i j => z j i)).
  - now apply (charges_le_duals beta z).
Qed.

(** The ends of a matching's edges hold at least r for each edge. *)
Lemma size_le_matched_duals M : matching G M ->
  r * INR (length M) <= sum alpha (map snd M) + sum beta (map fst M).
Proof.
  intros (_ & _ & all_edges).
  rewrite !sum_map, <- sum_add, <- sum_const.
  apply sum_le.
  intros [j i] matched.
  now apply Rge_le, covered, all_edges.
Qed.

(** Weak duality for matchings: those ends are all different. *)
Lemma integral_duality M : matching G M ->
  r * INR (length M) <= sum alpha (offline G) + sum beta (positions G).
Proof.
  intros is_matching.
  apply (Rle_trans _ _ _ (size_le_matched_duals M is_matching)).
  destruct is_matching as (arrivals_distinct & vertices_distinct & all_edges).
  apply Rplus_le_compat.
  - apply sum_subset_le; [exact alpha_nonneg | exact vertices_distinct |].
    intros vertex ([j i] & <- & matched)%in_map_iff.
    now apply (edge_offline G j i), all_edges.
  - apply sum_subset_le; [exact beta_nonneg | exact arrivals_distinct |].
    intros position ([j i] & <- & matched)%in_map_iff.
    apply all_edges, edge_position in matched.
    apply in_seq.
    simpl.
    lia.
Qed.

End Cover.

(** Claim 4. *)
Theorem weak_duality : claim_4.
Proof.
  intros G alpha beta r P alpha_nonneg beta_nonneg covered paid.
  split.
  - intros z fractional.
    apply (fractional_duality G alpha beta r alpha_nonneg beta_nonneg covered) in fractional.
    lra.
  - intros M is_matching.
    apply (integral_duality G alpha beta r alpha_nonneg beta_nonneg covered) in is_matching.
    lra.
Qed.
