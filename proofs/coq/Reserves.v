(** * Reserves and floors give a ratio

    Fix an online algorithm and a ratio r. Each offline vertex has a reserve s and a floor fl. They
    are any functions of the past arrivals, which are listed newest first, and not of the coins.
    A reserve starts at 1 − r. An arrival gets a dual value β out of what its neighbours' reserves
    lose, and must meet the conditions of [pays]. This file shows that the algorithm is then
    r-competitive.

    Give each vertex a deficit. It starts at r, and an arrival lowers its neighbours' deficits to β
    if they are above it. Three things hold after every arrival.

    - A vertex's floor is at most its deficit. It is free with probability at most its reserve plus
      its deficit.
    - On every edge, the vertex's deficit is at most the arrival's β.
    - The β so far and the reserves that are left come to at most 1 − r for each vertex.

    Put α = r − deficit. By the second, α + β ≥ r on every edge. By the first and the third,
    Σα + Σβ is at most the expected size of the matching. Weak duality does the rest. *)

Require Import Arith Reals List Lra Lia.
From Certify Require Import Spec Sums Instances Expectation WeakDuality.
Import ListNotations.
Open Scope R_scope.

(** ** Deficits and the arrivals' dual values *)

(** The deficits after the arrival a, whose dual value is b. *)
Definition lower_deficits (a : arrival) (b : R) (deficit : nat -> R) : nat -> R :=
  fun v => if in_dec Nat.eq_dec v a then Rmin (deficit v) b else deficit v.

(** A deficit never rises. *)
Lemma deficit_falls a b deficit v : lower_deficits a b deficit v <= deficit v.
Proof.
  unfold lower_deficits.
  destruct (in_dec Nat.eq_dec v a).
  - apply Rmin_l.
  - apply Rle_refl.
Qed.

(** A neighbour's deficit ends at b or below. *)
Lemma deficit_capped a b deficit v : In v a -> lower_deficits a b deficit v <= b.
Proof.
  intros neighbour.
  unfold lower_deficits.
  destruct (in_dec Nat.eq_dec v a).
  - apply Rmin_r.
  - contradiction.
Qed.

(** The arrivals' dual values, by position, once the arrival at position n has got b. *)
Definition record_beta (n : nat) (b : R) (beta : nat -> R) : nat -> R :=
  fun j => if (j =? n)%nat then b else beta j.

(** The new arrival has the value b. *)
Lemma record_beta_new n b beta : record_beta n b beta n = b.
Proof.
  unfold record_beta.
  now rewrite Nat.eqb_refl.
Qed.

(** An earlier arrival keeps its value. *)
Lemma record_beta_earlier n b beta j : (j < n)%nat -> record_beta n b beta j = beta j.
Proof.
  intros earlier.
  unfold record_beta.
  destruct (Nat.eqb_spec j n).
  - lia.
  - reflexivity.
Qed.

(** So the sum of the values grows by b. *)
Lemma sum_record_beta n b beta : sum (record_beta n b beta) (seq 0 (S n)) = sum beta (seq 0 n) + b.
Proof.
  rewrite sum_seq_last.
  f_equal.
  - apply sum_ext.
    intros j earlier%in_seq.
    apply record_beta_earlier.
    lia.
  - apply record_beta_new.
Qed.

(** On every edge of the past arrivals, the vertex's deficit is at most the arrival's value. *)
Definition edges_covered (past : list arrival) (deficit beta : nat -> R) :=
  forall j v, edge (rev past) j v -> deficit v <= beta j.

(** An old edge stays covered because deficits never rise, and a new one is covered by b. *)
Lemma edges_covered_step past a b deficit beta : edges_covered past deficit beta ->
  edges_covered (a :: past) (lower_deficits a b deficit) (record_beta (length past) b beta).
Proof.
  intros covered j v is_edge.
  rewrite <- (rev_length past).
  apply edge_snoc in is_edge as [old_edge | [-> neighbour]].
  - rewrite record_beta_earlier by exact (edge_position _ _ _ old_edge).
    apply Rle_trans with (deficit v).
    + apply deficit_falls.
    + now apply covered.
  - rewrite record_beta_new.
    now apply deficit_capped.
Qed.

(** ** What is asked of the reserves and floors *)

Section Reserves.

Variables (A : algorithm) (allowed : arrival -> Prop) (r : R) (s fl : list arrival -> nat -> R).

(** The probability that v is free after the past arrivals. *)
Definition still_free (past : list arrival) (v : nat) : R :=
  expect A [] (rev past) (fun h => free h v).

(** The arrival a can have the dual value beta.

    - beta is not negative, and is at most what the neighbours' reserves lose.
    - Other vertices keep their reserves and floors.
    - A neighbour's new floor is at most beta, and at most its old floor. It is free with
      probability at most its new reserve plus beta. If its reserve changes, that probability is
      also at most its new reserve plus its old floor. *)
Definition pays (past : list arrival) (a : arrival) (beta : R) :=
  0 <= beta <= sum (fun v => s past v - s (a :: past) v) a /\
  (forall v, ~ In v a -> s (a :: past) v = s past v /\ fl (a :: past) v = fl past v) /\
  (forall v, In v a ->
     fl (a :: past) v <= beta /\ fl (a :: past) v <= fl past v /\
     still_free (a :: past) v <= s (a :: past) v + beta /\
     (s (a :: past) v = s past v \/ still_free (a :: past) v <= s (a :: past) v + fl past v)).

Hypothesis A_online : online A.
Hypothesis distinct : forall a, allowed a -> NoDup a.
Hypothesis at_first : forall v, s [] v = 1 - r /\ fl [] v <= r.
Hypothesis each_arrival :
  forall past a, Forall allowed past -> allowed a -> exists beta, pays past a beta.

(** The probability of being free never rises. *)
Lemma still_free_falls past a v : still_free (a :: past) v <= still_free past v.
Proof.
  unfold still_free.
  cbn [rev].
  rewrite expect_app.
  apply (expect_le A A_online).
  intros h.
  apply (expect_one_arrival_le A A_online).
  - apply free_falls.
  - intros chosen _ _.
    apply free_falls.
Qed.

(** ** The deficits stay in bounds *)

(** Each deficit lies between the floor and r. With the reserve, it bounds the probability of being
    free. *)
Definition deficits_bounded (past : list arrival) (deficit : nat -> R) :=
  forall v, fl past v <= deficit v <= r /\ still_free past v <= s past v + deficit v.

(** At the start each deficit is r, and each vertex is free. *)
Lemma deficits_bounded_start : deficits_bounded [] (fun _ => r).
Proof.
  intros v.
  destruct (at_first v) as [first_reserve first_floor].
  change (still_free [] v) with 1.
  lra.
Qed.

(** An arrival that pays keeps these bounds. *)
Lemma deficits_bounded_step past a b deficit : pays past a b ->
  deficits_bounded past deficit -> deficits_bounded (a :: past) (lower_deficits a b deficit).
Proof.
  intros (_ & others & neighbours) bounded v.
  destruct (bounded v) as [deficit_range was_free].
  pose proof (still_free_falls past a v) as falls.
  unfold lower_deficits.
  destruct (in_dec Nat.eq_dec v a) as [neighbour | other].
  - destruct (neighbours v neighbour) as (floor_le_b & floor_falls & free_by_b & reserve_cases).
    destruct (Rle_or_lt b (deficit v)) as [becomes_b | stays].
    + (* The deficit becomes b, which bounds the floor and the probability. *)
      rewrite Rmin_right by exact becomes_b.
      lra.
    + rewrite Rmin_left by lra.
      destruct reserve_cases as [same_reserve | free_by_floor].
      * (* The deficit and the reserve stay, and the probability does not rise. *)
        lra.
      * (* The deficit stays, and it is at least the old floor. *)
        lra.
  - destruct (others v other) as [same_reserve same_floor].
    lra.
Qed.

(** ** The reserves pay for the dual values *)

(** The arrivals' values and the reserves left in V come to at most the reserves at the start. *)
Definition betas_funded (V : list nat) (past : list arrival) (beta : nat -> R) :=
  sum beta (seq 0 (length past)) + sum (s past) V <= sum (fun _ => 1 - r) V.

(** At the start nothing is spent. *)
Lemma betas_funded_start V beta : betas_funded V [] beta.
Proof.
  unfold betas_funded.
  simpl.
  rewrite Rplus_0_l.
  apply Req_le, sum_ext.
  intros v _.
  apply at_first.
Qed.

(** An arrival that pays gets no more than the reserves lose. *)
Lemma betas_funded_step V past a b beta : NoDup V -> NoDup a -> incl a V -> pays past a b ->
  betas_funded V past beta -> betas_funded V (a :: past) (record_beta (length past) b beta).
Proof.
  unfold betas_funded.
  intros V_distinct a_distinct included ([_ released] & others & _) funded.
  cbn [length].
  rewrite sum_record_beta.
  rewrite (sum_local_change (s past) (s (a :: past)) a V a_distinct V_distinct included).
  - rewrite sum_sub in released.
    rewrite sum_sub.
    unfold arrival in *.
    lra.
  - intros v other.
    now apply others.
Qed.

(** ** The ratio *)

(** After any allowed arrivals there are deficits, and dual values that are not negative, such that
    the deficits are in bounds, the edges are covered, and the values are funded. *)
Lemma deficits V past : NoDup V -> Forall allowed past -> within V past ->
  exists deficit beta : nat -> R,
    (forall v, fl past v <= deficit v <= r /\ still_free past v <= s past v + deficit v) /\
    (forall j, 0 <= beta j) /\
    (forall j v, edge (rev past) j v -> deficit v <= beta j) /\
    sum beta (seq 0 (length past)) + sum (s past) V <= sum (fun _ => 1 - r) V.
Proof.
  intros V_distinct all_allowed.
  induction all_allowed as [|a past a_allowed past_allowed IH]; intros included.
  - exists (fun _ => r), (fun _ => 0).
    split; [|split; [|split]].
    + exact deficits_bounded_start.
    + intros _.
      apply Rle_refl.
    + intros j v is_edge.
      now destruct j.
    + apply betas_funded_start.
  - pose proof (Forall_inv included) as a_included.
    pose proof (Forall_inv_tail included) as past_included.
    destruct (IH past_included) as (deficit & beta & bounded & beta_nonneg & covered & funded).
    destruct (each_arrival past a past_allowed a_allowed) as [b a_pays].
    exists (lower_deficits a b deficit), (record_beta (length past) b beta).
    split; [|split; [|split]].
    + now apply deficits_bounded_step.
    + intros j.
      unfold record_beta.
      destruct (j =? length past)%nat.
      * apply a_pays.
      * apply beta_nonneg.
    + now apply edges_covered_step.
    + apply betas_funded_step; auto.
Qed.

(** The expected size is at least the sum of the vertices' probabilities of being matched. *)
Lemma matched_le_expected_size G :
  sum (fun v => 1 - still_free (rev G) v) (offline G) <= expected_size A G.
Proof.
  apply Rle_trans with (expect A [] G (fun h => sum (fun v => 1 - free h v) (offline G))).
  - rewrite (expect_sum A A_online).
    apply sum_le.
    intros v _.
    rewrite (expect_ext A G _ (fun h => 1 + -1 * free h v)).
    + rewrite (expect_shift A A_online), expect_scale.
      unfold still_free.
      rewrite rev_involutive.
      lra.
    + intros h.
      ring.
  - apply (expect_le A A_online).
    intros h.
    apply matched_le_size, offline_distinct.
Qed.

(** With α = r − deficit, the dual values come to at most that sum. A vertex is matched with
    probability at least its α plus what its reserve has lost, and those losses fund the β. *)
Lemma duals_le_matched V past deficit beta :
  deficits_bounded past deficit -> betas_funded V past beta ->
  sum (fun v => r - deficit v) V + sum beta (seq 0 (length past))
  <= sum (fun v => 1 - still_free past v) V.
Proof.
  unfold betas_funded.
  intros bounded funded.
  apply Rle_trans with (sum (fun v => r - deficit v + (1 - r - s past v)) V).
  - rewrite sum_add, (sum_sub (fun _ => 1 - r)).
    lra.
  - apply sum_le.
    intros v _.
    destruct (bounded v) as [_ free_bound].
    lra.
Qed.

(** So the algorithm is r-competitive, by weak duality. *)
Theorem reserves_competitive : competitive (expected_size A) allowed r.
Proof.
  intros G M all_allowed is_matching.
  destruct (deficits (offline G) (rev G)) as (deficit & beta & bounded & nonneg & covered & funded).
  - apply offline_distinct.
  - now apply Forall_rev.
  - apply Forall_rev, within_offline.
  - pose proof (duals_le_matched _ _ _ _ bounded funded) as duals_small.
    rewrite rev_length in duals_small.
    rewrite rev_involutive in covered.
    assert (duals_large :
      r * INR (length M) <= sum (fun v => r - deficit v) (offline G) + sum beta (positions G)).
    { apply integral_duality.
      - intros v.
        destruct (bounded v) as [deficit_range _].
        lra.
      - exact nonneg.
      - intros j v is_edge.
        apply covered in is_edge.
        lra.
      - exact is_matching. }
    pose proof (matched_le_expected_size G) as size_large.
    unfold positions in duals_large.
    lra.
Qed.

End Reserves.
