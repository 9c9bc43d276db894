(** * A valid table gives an online algorithm with its ratio

    Reserves.v proves a ratio for any online algorithm whose vertices have reserves and floors with
    which every arrival pays. Here a vertex has the reserve and the floor of its level. TableStep.v
    shows that every arrival pays in terms of slots, so what is left is to go from slots back to
    vertices. *)

Require Import Reals List Arith Lia.
From Certify Require Import Spec Sums Expectation Deals KeySort Reserves.
From Certify Require Import TablePlay TableCheck TablePlans TableConditions TableOnline.
From Certify Require Import TableInvariant TableDual TableStep.
Import ListNotations.
Open Scope R_scope.

Section Table.

Variable t : table.
Hypothesis t_holds : table_holds t.
Local Notation d := (degree t).

(** The level of the vertex v after the past arrivals. *)
Definition vertex_level (past : list arrival) (v : nat) : nat :=
  level_of (state_after t past) (d + v).

(** Its reserve. *)
Definition vertex_reserve past v : R := Q2R (reserve_at t (vertex_level past v)).

(** Its floor. *)
Definition vertex_floor past v : R := Q2R (floor_at t (vertex_level past v)).

(** Every vertex starts fresh. *)
Lemma vertex_starts_fresh v : vertex_level [] v = 0%nat.
Proof.
  unfold vertex_level.
  simpl.
  destruct (Nat.leb_spec d (d + v)); lia.
Qed.

(** A vertex is free just when its slot is. *)
Lemma still_free_by_slot past v :
  still_free (play t) past v = free_chance (true_mean t past) (d + v).
Proof.
  apply expect_ext.
  intros h.
  unfold bits_of.
  replace (d + v - d)%nat with v by lia.
  destruct (Nat.leb_spec d (d + v)); [reflexivity | lia].
Qed.

(** The dummies stay at the top level and release nothing. So β is what the vertices release. *)
Lemma beta_by_vertices past a : let st := state_after t past in
  Forall (at_most d) past -> at_most d a ->
  beta_of t (neighbours t st a) st (state_after t (a :: past))
  = sum (fun v => vertex_reserve past v - vertex_reserve (a :: past) v) a.
Proof.
  intros st all_allowed allowed.
  pose proof (invariant_always t t_holds past all_allowed) as before.
  pose proof (invariant_always t t_holds (a :: past) (Forall_cons a allowed all_allowed)) as after.
  unfold beta_of, neighbours, padded.
  rewrite (sum_rearranged _ _ _ (sort_rearranges _ _)), sum_app, sum_map.
  rewrite (sum_zero _ (seq _ _)).
  - apply Rplus_0_r.
  - intros s dummy%in_seq.
    unfold st.
    rewrite (dummies_at_top before), (dummies_at_top after) by lia.
    ring.
Qed.

(** Every arrival pays, in the sense of Reserves.v. *)
Lemma vertices_pay past a : Forall (at_most d) past -> at_most d a ->
  exists beta, pays (play t) vertex_reserve vertex_floor past a beta.
Proof.
  intros all_allowed allowed.
  pose proof (arrival_pays t t_holds past a all_allowed allowed) as paying.
  set (st := state_after t past) in paying.
  exists (beta_of t (neighbours t st a) st (state_after t (a :: past))).
  split; [|split].
  - (* β is not negative, and has been released. *)
    split.
    + exact (beta_nonneg paying).
    + now apply Req_le, beta_by_vertices.
  - (* The other vertices keep their levels. *)
    intros v far.
    rewrite <- (vertex_in_neighbours t st) in far.
    unfold vertex_reserve, vertex_floor, vertex_level.
    now rewrite (others_stay paying _ far).
  - (* The neighbours meet "floor", "new edges" and "old edges". *)
    intros v near.
    rewrite <- (vertex_in_neighbours t st) in near.
    destruct (each_neighbour paying _ near) as [_ _ below_beta below_floor for_new for_old].
    rewrite still_free_by_slot.
    repeat split; try assumption.
    destruct for_old as [same_level | enough].
    + left.
      unfold vertex_reserve, vertex_level.
      now rewrite same_level.
    + now right.
Qed.

(** So [play] has the ratio that the table claims. *)
Theorem play_competitive : competitive (expected_size (play t)) (at_most d) (Q2R (ratio t)).
Proof.
  apply (reserves_competitive (play t) (at_most d) (Q2R (ratio t)) vertex_reserve vertex_floor).
  - exact (play_online t t_holds).
  - now intros a [distinct _].
  - intros v.
    unfold vertex_reserve, vertex_floor.
    rewrite vertex_starts_fresh.
    split.
    + exact (fresh_reserve (table_levels t_holds)).
    + exact (fresh_floor (table_levels t_holds)).
  - exact vertices_pay.
Qed.

End Table.

(** The algorithm of a table that passes the check is online, and has the ratio that the table
    claims on all instances of the table's degree. *)
Theorem table_theorem t : valid t = true ->
  online (play t) /\ competitive (expected_size (play t)) (at_most (degree t)) (Q2R (ratio t)).
Proof.
  intros t_holds%valid_sound.
  split.
  - now apply play_online.
  - now apply play_competitive.
Qed.
