(** * Matchings from lists of partners

    The hard instances are built piece by piece, each piece with a list that names a partner for
    each of its arrivals. This file shows that such a list, if it has no repeats, is a matching,
    and that it is a perfect matching if it is a rearrangement of 0, ..., n − 1. *)

Require Import List Arith Lia Permutation.
From Certify Require Import Spec Instances.
Import ListNotations.
Open Scope nat_scope.

(** The list ps names one neighbour for each arrival of G, in order. *)
Definition partners (ps : list nat) (G : instance) := Forall2 (@In nat) ps G.

(** There are as many partners as arrivals. *)
Lemma partners_length ps G : partners ps G -> length G = length ps.
Proof.
  intros partnered.
  induction partnered as [|p a ps G _ _ IH]; simpl; congruence.
Qed.

(** Each arrival has an edge to its partner. *)
Lemma partners_edge ps G : partners ps G -> forall j, j < length ps -> edge G j (nth j ps 0).
Proof.
  intros partnered.
  induction partnered as [|p a ps G neighbour _ IH]; simpl; intros j in_range.
  - lia.
  - destruct j as [|j].
    + exact neighbour.
    + apply IH.
      lia.
Qed.

(** Reading a list at each of its positions gives the list back. *)
Lemma map_nth_positions (ps : list nat) : map (fun j => nth j ps 0) (seq 0 (length ps)) = ps.
Proof.
  induction ps as [|p ps IH]; simpl.
  - reflexivity.
  - now rewrite <- seq_shift, map_map, IH.
Qed.

(** Partners without repeats form a matching. *)
Lemma partners_matching ps G : partners ps G -> NoDup ps ->
  exists M, matching G M /\ length M = length ps.
Proof.
  intros partnered distinct.
  exists (map (fun j => (j, nth j ps 0)) (seq 0 (length ps))).
  repeat split.
  - rewrite map_map, map_id.
    apply seq_NoDup.
  - rewrite map_map.
    simpl.
    now rewrite map_nth_positions.
  - intros j i matched.
    apply in_map_iff in matched as (j' & [= -> <-] & in_range%in_seq).
    apply (partners_edge ps G partnered).
    lia.
  - now rewrite map_length, seq_length.
Qed.

(** When one of two vertices is kept for a later arrival, the other is left as a partner. *)
Lemma other_of_two (s1 s2 s : nat) : s = s1 \/ s = s2 ->
  exists other, In other [s1; s2] /\ Permutation [s; other] [s1; s2].
Proof.
  intros [-> | ->].
  - exists s2.
    simpl.
    auto.
  - exists s1.
    simpl.
    auto using perm_swap.
Qed.

(** All neighbours of the arrivals of G are below n. *)
Definition below (n : nat) (G : instance) := Forall (Forall (fun i => i < n)) G.

(** A bound on the neighbours may be weakened. *)
Lemma below_weaken n n' G : n <= n' -> below n G -> below n' G.
Proof.
  intros larger.
  apply Forall_impl.
  intros a.
  apply Forall_impl.
  lia.
Qed.

(** If the partners are 0, ..., n − 1 in some order, the instance has a perfect matching. The
    conclusion is what [perfect] and [perfect_at] say, each of the arrivals that it allows. *)
Lemma partners_perfect (allowed_arrival : arrival -> Prop) n ps G :
  Forall allowed_arrival G -> below n G -> partners ps G -> Permutation ps (seq 0 n) ->
  Forall allowed_arrival G /\ length G = n /\ (forall j i, edge G j i -> i < n) /\
  exists M, matching G M /\ length M = n.
Proof.
  intros allowed bounded partnered rearranged.
  assert (n_partners : length ps = n).
  { now rewrite (Permutation_length rearranged), seq_length. }
  repeat split.
  - exact allowed.
  - now rewrite (partners_length ps G partnered).
  - intros j i is_edge.
    destruct (edge_arrival _ G j i bounded is_edge) as (a & a_bounded & neighbour).
    rewrite Forall_forall in a_bounded.
    now apply a_bounded.
  - rewrite <- n_partners.
    apply (partners_matching ps G partnered).
    rewrite rearranged.
    apply seq_NoDup.
Qed.
