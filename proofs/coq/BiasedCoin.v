(** * One move with a biased coin

    The coin θ = a/(a + b) is a probability, and it cuts any m ≤ a + b into parts θ·m ≤ a and
    (1 − θ)·m ≤ b. A guided algorithm tosses it, and otherwise plays like Half-Half. So one arrival
    with the neighbours u and v acts on the chance F(S) that a set S is all free as in HalfHalf.v:
    - if S holds neither, F(S) stays;
    - if S holds only u, it becomes θ·F(S ∪ {u, v}), and if only v, (1 − θ)·F(S ∪ {u, v});
    - if S holds both, it becomes 0. *)

Require Import Bool Reals List Lra.
From Certify Require Import Spec Generated Sums Products Instances Expectation HalfHalf.
Import ListNotations.
Open Scope R_scope.

(** ** The coin *)

(** Equal parts give a fair coin. *)
Lemma biased_coin_tie a : biased_coin a a = 1/2.
Proof.
  unfold biased_coin.
  destruct (Rlt_dec 0 (a + a)) as [positive | _].
  - field.
    lra.
  - reflexivity.
Qed.

(** θ·(a + b) = a, even if both are 0. *)
Lemma biased_coin_share a b : 0 <= a -> 0 <= b -> biased_coin a b * (a + b) = a.
Proof.
  intros a_nonneg b_nonneg.
  unfold biased_coin.
  destruct (Rlt_dec 0 (a + b)) as [positive | both_zero].
  - field.
    lra.
  - lra.
Qed.

(** The coin is a probability. *)
Lemma biased_coin_range a b : 0 <= a -> 0 <= b -> 0 <= biased_coin a b <= 1.
Proof.
  intros a_nonneg b_nonneg.
  generalize (biased_coin_share a b a_nonneg b_nonneg).
  unfold biased_coin.
  destruct (Rlt_dec 0 (a + b)) as [positive | _]; intros share.
  - split; apply (Rmult_le_reg_r (a + b)); lra.
  - lra.
Qed.

(** It cuts any m ≤ a + b into parts of at most a and b. *)
Lemma biased_coin_parts a b m : 0 <= a -> 0 <= b -> m <= a + b ->
  m * biased_coin a b <= a /\ m * (1 - biased_coin a b) <= b.
Proof.
  intros a_nonneg b_nonneg fits.
  pose proof (biased_coin_share a b a_nonneg b_nonneg) as share.
  pose proof (biased_coin_range a b a_nonneg b_nonneg) as probability.
  split.
  - apply (VertexWeights.coin a b); lra.
  - apply (VertexWeights.coin b a); lra.
Qed.

(** ** The algorithm *)

(** A guided algorithm's probabilities add up to 1. *)
Lemma guided_total y h a : sum fst (guided y h a) = 1.
Proof.
  unfold guided.
  destruct (filter (is_free h) a) as [|u [|v more]]; simpl; lra.
Qed.

(** None of them is negative, and each choice is among the free neighbours. *)
Lemma guided_choices y h a p choice : sound_guide y -> In (p, choice) (guided y h a) ->
  0 <= p /\ forall i, choice = Some i -> In i (filter (is_free h) a).
Proof.
  intros (_ & y_nonneg & _).
  unfold guided.
  destruct (filter (is_free h) a) as [|u [|v more]]; simpl.
  - intros [[= <- <-] | []].
    split; [lra | discriminate].
  - intros [[= <- <-] | []].
    split; [lra | intros i [= <-]; auto].
  - set (theta := biased_coin _ _).
    assert (probability : 0 <= theta <= 1) by now apply biased_coin_range.
    intros [[= <- <-] | [[= <- <-] | []]].
    all: split; [lra | intros i [= <-]; auto].
Qed.

(** So it is an online algorithm. *)
Theorem guided_online y : sound_guide y -> online (guided y).
Proof.
  intros y_sound h a.
  split; [apply guided_total|].
  intros p choice possible.
  destruct (guided_choices y h a p choice y_sound possible) as [p_nonneg among_free].
  split; [exact p_nonneg|].
  intros i chosen.
  rewrite <- is_free_iff.
  now apply filter_In, among_free.
Qed.

(** It reads only the new y. *)
Lemma guided_ext (y y' : guide) h a :
  (forall i, y (a :: map fst h) i = y' (a :: map fst h) i) -> guided y h a = guided y' h a.
Proof.
  intros equal.
  unfold guided.
  destruct (filter (is_free h) a) as [|u [|v more]]; now rewrite ?equal.
Qed.

(** With one neighbour, it is Half-Half. *)
Lemma guided_single y h u : guided y h [u] = half_half h [u].
Proof.
  unfold guided, half_half.
  simpl.
  now destruct (is_free h u).
Qed.

(** If neighbours of equal weight get equal y, it is Half-Half between them too. *)
Lemma guided_fair (w : vertex_weight) (y : guide) :
  (forall past u v, u <> v -> w u = w v -> y ([u; v] :: past) u = y ([u; v] :: past) v) ->
  fair_on_ties w (guided y).
Proof.
  intros equal_y h a [-> | [[u ->] | (u & v & -> & different)]]%degree_cases equal_weights.
  - reflexivity.
  - apply guided_single.
  - unfold guided, half_half.
    simpl.
    destruct (is_free h u), (is_free h v); try reflexivity.
    rewrite equal_y by (simpl in equal_weights; auto).
    rewrite biased_coin_tie.
    now replace (1 - 1/2) with (1/2) by lra.
Qed.

(** ** What one arrival does to "all of S is free" *)

(** The factor by which F changes, for a set that holds the first neighbour or not, and the second
    or not. *)
Definition stays_free_factor (theta : R) (holds1 holds2 : bool) : R :=
  match holds1, holds2 with
  | true, true => 0
  | true, false => theta
  | false, true => 1 - theta
  | false, false => 1
  end.

(** An arrival with two neighbours. The set consists of [rest] and of those that it holds. *)
Lemma guided_pair_move (y : guide) h u v (holds1 holds2 : bool) rest :
  u <> v -> ~ In u rest -> ~ In v rest ->
  let new := y ([u; v] :: map fst h) in
  expect (guided y) h [[u; v]] (fun h' =>
    (if holds1 then free h' u else 1) * ((if holds2 then free h' v else 1) * all_free h' rest))
  = stays_free_factor (biased_coin (new u) (new v)) holds1 holds2
    * all_free h (if holds1 || holds2 then u :: v :: rest else rest).
Proof.
  intros different outside1 outside2.
  unfold guided.
  simpl.
  unfold arrival.
  (* The four states of the neighbours. *)
  destruct (is_free h u) eqn:state1, (is_free h v) eqn:state2; simpl.
  (* In each, express the indicators after the move by those before it. *)
  all: rewrite ?all_free_skip, ?all_free_take by assumption.
  all: rewrite ?free_skip, ?free_take_same, ?free_take_other by congruence.
  (* Those are known, and what is left is arithmetic, for each of the four kinds of set. *)
  all: destruct holds1, holds2; unfold all_free; simpl.
  all: unfold free; rewrite ?state1, ?state2; ring.
Qed.
