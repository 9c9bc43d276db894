(** * Theorem 5: no online algorithm beats η

    Take the adversary's tree for the weight 1, and add a last arrival for its survivor. That
    arrival adds at most what the score has already counted, so E|M| ≤ g_k + u_k, which is 2^k·η_k.
    As the η_k tend to η, a large k refutes any higher ratio, with any additive constant. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Limits Expectation Levels Trees Adversary.
Import ListNotations.
Open Scope R_scope.

(** The bound for the weight 1 is 2^k·η_k. *)
Lemma full_score k : score (g k) (u k) 1 = 2 ^ k * eta_partial k.
Proof.
  induction k as [|k IH].
  - rewrite eta_partial_0.
    unfold score.
    simpl.
    ring.
  - rewrite scaled_eta_partial_succ, <- IH.
    destruct (Theorem5.count (g k) (u k)) as [at_least at_most].
    simpl.
    unfold score, next_u in *.
    lra.
Qed.

(** An arrival for the survivor alone adds an edge only if the survivor is free. *)
Lemma last_arrival A h s : online A -> expect A h [[s]] size <= score_of s 1 h.
Proof.
  intros A_online.
  unfold score_of, score.
  apply (expect_one_arrival_le A A_online).
  - rewrite size_skip.
    pose proof (free_range h s) as indicator.
    lra.
  - intros i [<- | []] ->.
    rewrite size_take.
    lra.
Qed.

(** Every online algorithm has an instance with OPT = 2^k and E|M| ≤ 2^k·η_k. *)
Lemma hard_instance k A : online A ->
  exists G, perfect (2 ^ k) G /\ expected_size A G <= 2 ^ k * eta_partial k.
Proof.
  intros A_online.
  destruct (hard_tree A A_online k 1) as (G & s & is_tree & small_score); [lra|].
  exists (G ++ [[s]]).
  split; [now apply tree_perfect|].
  unfold expected_size.
  rewrite expect_app, <- full_score.
  apply Rle_trans with (2 := small_score), (expect_le A A_online).
  intros h.
  now apply last_arrival.
Qed.

(** For r > η, the gap r·n − η_k·n at n = 2^k passes every bound. *)
Lemma gap_unbounded eta r c : is_eta eta -> r > eta ->
  exists k, c < r * 2 ^ k - eta_partial k * 2 ^ k.
Proof.
  intros eta_limit above.
  assert (positive : 0 < (r - eta) / 2) by lra.
  destruct (eventually_close _ _ _ eta_limit positive) as [start1 close].
  destruct (power_eventually_exceeds _ c positive) as [start2 exceeds].
  set (k := (start1 + start2)%nat).
  exists k.
  specialize (close k ltac:(lia)).
  apply Rlt_le_trans with (2 ^ k * ((r - eta) / 2)); [apply exceeds; lia|].
  rewrite <- Rmult_minus_distr_r, Rmult_comm.
  apply Rmult_le_compat_r; [apply pow_le|]; lra.
Qed.

(** Theorem 5. *)
Theorem nothing_beats_eta : theorem_5.
Proof.
  split; [exact hard_instance|].
  intros eta r c eta_limit above.
  destruct (gap_unbounded eta r c eta_limit above) as [k gap].
  exists (2 ^ k)%nat.
  intros A A_online.
  destruct (hard_instance k A A_online) as (G & is_perfect & small).
  exists G.
  split; [exact is_perfect|].
  rewrite INR_power_of_two.
  lra.
Qed.
