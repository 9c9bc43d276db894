(** * One move of Half-Half

    Half-Half keeps the rules of the game. And what one arrival does to the chance F(S) that a set
    S of vertices is all free is a finite fact, checked here for each state of the neighbours:
    - if S holds no neighbour, F(S) stays;
    - if S holds one of two neighbours i1 and i2, it becomes F(S ∪ {i1, i2}) / 2;
    - if S holds all the neighbours, it becomes 0. *)

Require Import Reals List Lra.
From Certify Require Import Spec Sums Products Expectation.
Import ListNotations.
Open Scope R_scope.

(** Half-Half's probabilities add up to 1. *)
Lemma half_half_total h a : sum fst (half_half h a) = 1.
Proof.
  unfold half_half.
  destruct (filter (is_free h) a) as [|i1 [|i2 more]]; simpl; lra.
Qed.

(** None of them is negative, and each choice is among the free neighbours. *)
Lemma half_half_choices h a p choice : In (p, choice) (half_half h a) ->
  0 <= p /\ forall i, choice = Some i -> In i (filter (is_free h) a).
Proof.
  unfold half_half.
  destruct (filter (is_free h) a) as [|i1 [|i2 more]]; simpl.
  - intros [[= <- <-] | []].
    split; [lra | discriminate].
  - intros [[= <- <-] | []].
    split; [lra | intros i [= <-]; auto].
  - intros [[= <- <-] | [[= <- <-] | []]].
    all: split; [lra | intros i [= <-]; auto].
Qed.

(** So Half-Half is an online algorithm. *)
Theorem half_half_online : online half_half.
Proof.
  intros h a.
  split; [apply half_half_total|].
  intros p choice [p_nonneg among_free]%half_half_choices.
  split; [exact p_nonneg|].
  intros i chosen.
  rewrite <- is_free_iff.
  now apply filter_In, among_free.
Qed.

(** The indicator of "all of S is free". *)
Definition all_free (h : history) (S : list nat) : R := product (free h) S.

(** Taking a vertex outside S does not affect it. *)
Lemma all_free_take a i h S : ~ In i S -> all_free ((a, Some i) :: h) S = all_free h S.
Proof.
  intros outside.
  apply product_ext.
  intros other inside.
  apply free_take_other.
  congruence.
Qed.

(** Nor does taking nothing. *)
Lemma all_free_skip a h S : all_free ((a, None) :: h) S = all_free h S.
Proof.
  reflexivity.
Qed.

(** An arrival with one neighbour i. The set consists of [rest] and, if it [holds] it, of i. *)
Lemma single_move h i (holds : bool) rest : ~ In i rest ->
  expect half_half h [[i]] (fun h' => (if holds then free h' i else 1) * all_free h' rest)
  = (if holds then 0 else 1) * all_free h rest.
Proof.
  intros outside.
  unfold half_half.
  simpl.
  destruct (is_free h i) eqn:state; simpl.
  - rewrite free_take_same, all_free_take by exact outside.
    ring.
  - rewrite free_skip, all_free_skip.
    unfold free.
    rewrite state.
    ring.
Qed.

(** An arrival with two neighbours. The set consists of [rest] and of those that it holds. *)
Lemma pair_move h i1 i2 (holds1 holds2 : bool) rest : i1 <> i2 -> ~ In i1 rest -> ~ In i2 rest ->
  expect half_half h [[i1; i2]] (fun h' =>
    (if holds1 then free h' i1 else 1) * ((if holds2 then free h' i2 else 1) * all_free h' rest))
  = match holds1, holds2 with
    | true, true => 0
    | false, false => all_free h rest
    | _, _ => 1/2 * (free h i1 * (free h i2 * all_free h rest))
    end.
Proof.
  intros different outside1 outside2.
  unfold half_half.
  simpl.
  (* The four states of the neighbours. *)
  destruct (is_free h i1) eqn:state1, (is_free h i2) eqn:state2; simpl.
  (* In each, express the indicators after the move by those before it, which are known. *)
  all: rewrite ?all_free_skip, ?all_free_take by assumption.
  all: rewrite ?free_skip, ?free_take_same, ?free_take_other by congruence.
  all: unfold free; rewrite ?state1, ?state2.
  (* What is left is arithmetic, for each of the four kinds of set. *)
  all: destruct holds1, holds2; lra.
Qed.
