(** * Lemma 3: degree exactly 2 is as hard as degree at most 2

    Take the adversary's tree for the weight 0, with no last arrival. Every arrival has exactly two
    neighbours, OPT ≥ n − 1, and still E|M| ≤ n·η_k. So a ratio c on such instances is at most η,
    and then Half-Half is c-competitive on all instances. The other direction is plain. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Instances Limits Expectation Levels Series Trees.
From Certify Require Import Adversary Hardness HalfHalfRatio.
Import ListNotations.
Open Scope R_scope.

(** Every online algorithm has an instance of degree exactly 2 with a matching of 2^k − 1 edges,
    and E|M| ≤ η_k·2^k. *)
Lemma hard_instance_exactly_two k A : online A ->
  exists G M, Forall exactly_two G /\ matching G M /\ INR (length M) = 2 ^ k - 1 /\
    expected_size A G <= eta_partial k * 2 ^ k.
Proof.
  intros A_online.
  destruct (hard_tree A A_online k 0) as (G & s & is_tree & small_score); [lra|].
  destruct (tree_matching _ _ _ _ is_tree) as (M & is_matching & all_but_one).
  exists G, M.
  split; [exact (tree_exactly_two _ _ _ _ is_tree)|].
  split; [exact is_matching|].
  split.
  - rewrite <- INR_power_of_two, <- all_but_one, S_INR.
    ring.
  - replace (expected_size A G) with (expect A [] G (score_of s 0)).
    + rewrite Rmult_comm, <- full_score.
      pose proof (u_probability k) as u_bounds.
      unfold score in *.
      lra.
    + apply expect_ext.
      intros h.
      unfold score_of, score, size.
      ring.
Qed.

(** So no ratio above η is possible on degree exactly 2. *)
Lemma exactly_two_ratio_le_eta eta A c :
  is_eta eta -> online A -> competitive (expected_size A) exactly_two c -> c <= eta.
Proof.
  intros eta_limit A_online guarantee.
  apply Rnot_lt_le.
  intros above.
  destruct (gap_unbounded eta c c eta_limit above) as [k gap].
  destruct (hard_instance_exactly_two k A A_online)
    as (G & M & allowed & is_matching & all_but_one & small).
  specialize (guarantee G M allowed is_matching).
  rewrite all_but_one in guarantee.
  apply (Rlt_not_le _ _ gap).
  apply Lemma3.no_last_arrival with (v := expected_size A G); lra.
Qed.

(** A guarantee holds for any lower ratio too. *)
Lemma competitive_lower_ratio size allowed c eta :
  c <= eta -> competitive size allowed eta -> competitive size allowed c.
Proof.
  intros lower guarantee G M G_allowed is_matching.
  apply Rle_ge, Lemma3.lower_ratio with (eta := eta).
  - now apply Rge_le, guarantee.
  - exact lower.
  - apply pos_INR.
Qed.

(** Lemma 3. *)
Theorem exactly_two_is_as_hard : lemma_3.
Proof.
  intros c.
  split; intros (A & A_online & guarantee).
  - destruct eta_exists as [eta eta_limit].
    destruct half_half_competitive as [is_online achieves_eta].
    exists half_half.
    split; [exact is_online|].
    apply competitive_lower_ratio with eta.
    + now apply (exactly_two_ratio_le_eta eta A).
    + now apply achieves_eta.
  - exists A.
    split; [exact A_online|].
    intros G M allowed.
    apply guarantee.
    exact (Forall_impl _ exactly_two_at_most_two allowed).
Qed.
