(** * What the adversary can force

    Fix an online algorithm. The adversary thins a pile, and wants a small expected score: the size
    of the matching, plus a worth for each free survivor. This file has the ways to build such a
    strategy: one arrival and the worst of its deals, two piles side by side, and one strategy after
    another.

    A deal is chosen by comparing expectations, so it depends on the algorithm but not on its coins.
    Expectations add, so no independence is used. *)

Require Import Reals List Lra Lia Permutation.
From Certify Require Import Spec Sums Expectation Deals Piles Rows.
Import ListNotations.
Open Scope R_scope.

Section Algorithm.

Variable A : algorithm.
Hypothesis A_online : online A.
Variable d : nat.

(** [E G f] is the expectation of f after the instance G. *)
Local Notation E := (expect A []).

(** More arrivals do not raise the expectation of a falling variable. *)
Lemma expect_falling past G value : falling value -> E (past ++ G) value <= E past value.
Proof.
  intros falls.
  rewrite expect_app.
  apply (expect_le A A_online).
  intros h.
  rewrite <- (expect_const A A_online G (value h) h).
  apply (expect_le_on A A_online (fun later => value later <= value h)).
  - intros later move.
    apply Rle_trans, falls.
  - auto.
  - apply Rle_refl.
Qed.

(** [forces pile value m w]: after any past, the adversary can thin the pile to m survivors. In
    expectation, the new edges and a worth w for each free survivor come to at most the value. *)
Definition forces (pile : list nat) (value : history -> R) (m : nat) (w : R) :=
  forall past, exists G survivors,
    thins d pile G survivors /\ length survivors = m /\
    E (past ++ G) (fun h => size h + w * free_in h survivors) <= E past (fun h => size h + value h).

(** With no arrival, the value of a pile is its worths. *)
Lemma forces_nothing pile w : forces pile (fun h => w * free_in h pile) (length pile) w.
Proof.
  intros past.
  exists [], pile.
  rewrite app_nil_r.
  auto using thins_none, Rle_refl.
Qed.

(** The pile may be reordered, and the value raised. *)
Lemma forces_weaken pile pile' value value' m w :
  forces pile value m w -> Permutation pile pile' -> (forall h, value h <= value' h) ->
  forces pile' value' m w.
Proof.
  intros forced reordered larger past.
  destruct (forced past) as (G & survivors & thinned & count & small).
  exists G, survivors.
  repeat split.
  - now apply thins_reordered with pile.
  - exact count.
  - apply (Rle_trans _ _ _ small), (expect_le A A_online).
    intros h.
    apply Rplus_le_compat_l, larger.
Qed.

(** ** One arrival *)

(** Deal i leaves the value [next i]. Whatever the answer to the row's arrival, the new edge and
    that value come to at most [value], on average over the deals. *)
Definition on_average (row : arrival) (next : nat -> history -> R) (value : history -> R) :=
  forall h choice, legal h row choice ->
    INR (length row) * added choice + sum (fun i => next i (answered h row choice)) (deals row)
    <= INR (length row) * value h.

(** Then one deal is as bad for the algorithm as that, in expectation. *)
Lemma worst_deal past row next value : (1 <= length row)%nat -> on_average row next value ->
  exists i, E (past ++ [row]) (fun h => size h + next i h) <= E past (fun h => size h + value h).
Proof.
  intros not_empty average.
  apply below_average with (l := deals row); rewrite deals_length; [exact not_empty|].
  rewrite <- (expect_sum A A_online _ (fun h i => size h + next i h)), expect_app, <- expect_scale.
  apply (expect_le A A_online).
  intros h.
  assert (any_answer : forall choice, legal h row choice ->
    sum (fun i => size (answered h row choice) + next i (answered h row choice)) (deals row)
    <= INR (length row) * (size h + value h)).
  { intros choice is_legal.
    specialize (average h choice is_legal).
    rewrite sum_add, sum_const, deals_length, size_after.
    lra. }
  apply (expect_one_arrival_le A A_online).
  - now apply any_answer.
  - intros i neighbour was_free.
    apply any_answer.
    now intros chosen [= <-].
Qed.

(** The adversary sends an arrival for a row, takes the worst deal, and goes on from there. *)
Lemma forces_deal row others next value m w : (1 <= length row <= d)%nat ->
  (forall i, forces (kept row i ++ others) (next i) m w) -> on_average row next value ->
  forces (row ++ others) value m w.
Proof.
  intros [not_empty short] goes_on average past.
  destruct (worst_deal past row next value not_empty average) as [i worst].
  destruct (goes_on i (past ++ [row])) as (G & survivors & thinned & count & small).
  exists (row :: G), survivors.
  repeat split.
  - apply (thins_row d row (dealt row i 0) (kept row i)); auto using dropped_and_kept.
  - exact count.
  - rewrite <- app_assoc in small.
    exact (Rle_trans _ _ _ small worst).
Qed.

(** ** Putting strategies together *)

(** The values of two piles add. The second pile's value does not rise while it waits, and nor do
    the worths of the first pile's survivors. *)
Lemma forces_both pile1 value1 m1 pile2 value2 m2 w : 0 <= w -> falling value2 ->
  forces pile1 value1 m1 w -> forces pile2 value2 m2 w ->
  forces (pile1 ++ pile2) (fun h => value1 h + value2 h) (m1 + m2) w.
Proof.
  intros w_low falls first second past.
  destruct (first past) as (G1 & survivors1 & thinned1 & count1 & small1).
  destruct (second (past ++ G1)) as (G2 & survivors2 & thinned2 & count2 & small2).
  exists (G1 ++ G2), (survivors2 ++ survivors1).
  repeat split.
  - now apply thins_both.
  - rewrite app_length.
    lia.
  - pose proof (expect_falling past G1 value2 falls) as second_waits.
    pose proof (expect_falling (past ++ G1) G2 _ (worths_falling w survivors1 w_low))
      as first_waits.
    rewrite (expect_ext A _ _
      (fun h => size h + w * free_in h survivors2 + w * free_in h survivors1)).
    + rewrite app_assoc.
      rewrite !expect_add in *.
      lra.
    + intros h.
      rewrite free_in_app.
      ring.
Qed.

(** The same for a list of piles. *)
Lemma forces_all (pile : nat -> list nat) value m w l : 0 <= w ->
  (forall j, falling (value j)) -> (forall j, forces (pile j) (value j) m w) ->
  forces (flat_map pile l) (fun h => sum (fun j => value j h) l) (length l * m) w.
Proof.
  intros w_low falls each.
  induction l as [|j l IH]; simpl.
  - apply forces_weaken with (1 := forces_nothing [] w); [reflexivity|].
    intros h.
    unfold free_in.
    simpl.
    lra.
  - apply forces_both; auto.
    intros move h.
    apply sum_le.
    intros other _.
    apply falls.
Qed.

(** [reduces n w m w' gain]: any n vertices of worth w can be thinned to m survivors of worth w',
    while the expected score rises by at most the gain. *)
Definition reduces (n : nat) (w : R) (m : nat) (w' gain : R) :=
  forall pile, length pile = n -> forces pile (fun h => gain + w * free_in h pile) m w'.

(** An empty pile gains nothing. *)
Lemma reduces_nothing w w' : reduces 0 w 0 w' 0.
Proof.
  intros pile ->%length_zero_iff_nil.
  apply forces_weaken with (1 := forces_nothing [] w'); [reflexivity|].
  intros h.
  unfold free_in.
  simpl.
  lra.
Qed.

(** A pile that is some number of times as large is cut into parts, which are thinned in turn. *)
Lemma reduces_copies copies n w m w' gain : 0 <= w -> 0 <= w' ->
  reduces n w m w' gain -> reduces (copies * n) w (copies * m) w' (INR copies * gain).
Proof.
  intros w_low w'_low one_part.
  induction copies as [|copies IH].
  - rewrite Rmult_0_l.
    apply reduces_nothing.
  - intros pile (part & rest & -> & part_length & rest_length)%(cut_list pile n (copies * n)).
    eapply forces_weaken; [|reflexivity|].
    + apply forces_both with (3 := one_part part part_length) (4 := IH rest rest_length).
      * exact w'_low.
      * intros move h.
        now apply Rplus_le_compat_l, worths_falling.
    + intros h.
      rewrite free_in_app, S_INR.
      lra.
Qed.

(** The survivors may be thinned further, and the gains add. *)
Lemma reduces_then n w m w' gain1 m' w'' gain2 total :
  reduces n w m w' gain1 -> reduces m w' m' w'' gain2 -> gain1 + gain2 <= total ->
  reduces n w m' w'' total.
Proof.
  intros first second within_total pile pile_length past.
  destruct (first pile pile_length past) as (G1 & middle & thinned1 & count1 & small1).
  destruct (second middle count1 (past ++ G1)) as (G2 & survivors & thinned2 & count2 & small2).
  exists (G1 ++ G2), survivors.
  repeat split.
  - now apply thins_then with middle.
  - exact count2.
  - rewrite app_assoc.
    rewrite !expect_add, !(expect_const A A_online) in *.
    lra.
Qed.

(** If n vertices can be thinned to none, some instance on them has OPT = n and E|M| ≤ the gain. *)
Lemma reduces_instance n gain : reduces n 0 0 0 gain ->
  exists G, perfect_at d n G /\ expected_size A G <= gain.
Proof.
  intros reduced.
  destruct (reduced (seq 0 n) (seq_length n 0) [])
    as (G & survivors & thinned & ->%length_zero_iff_nil & small).
  exists G.
  split; [now apply thins_perfect|].
  rewrite expect_add, expect_scale in small.
  change (expected_size A G) with (expect A [] G size).
  simpl in small.
  change (size []) with 0 in small.
  lra.
Qed.

End Algorithm.
