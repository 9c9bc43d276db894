(** * A row's cover bounds the chance that a set stays free

    The check of a row speaks of positions and masks. This file puts the sorted slots N in the
    positions, and says what the conditions "new levels", "pick" and "cover" then mean for slots.

    A set S of slots has a near part, which is within N, and a far part. Fix the bits x before the
    arrival. The chance that all of S is free after the pick is at most X of the far part, times the
    sum of the coefficients of the tests that pass in the cover of the near part. *)

Require Import Reals List Arith Bool Lra.
From Certify Require Import ListTests Masks Assignments Averages Masses Bits.
From Certify Require Import TablePlay TableCheck TablePlans RowConditions.
Import ListNotations.
Open Scope R_scope.

(** The row r has passed the check, and is played on the slots N in the state st. *)
Record row_played (t : table) (st : state) (N : list nat) (r : row) : Prop := {
  played_holds : row_holds t r;
  played_distinct : NoDup N;
  played_at : row_at t st N r
}.
Arguments played_holds {t st N r}.
Arguments played_distinct {t st N r}.
Arguments played_at {t st N r}.

(** The near part of vs, in the order of N. The far part is [without N vs]. *)
Definition near_part (N vs : list nat) : list nat := filter (fun v => mem v vs) N.

(** The near part as a set of positions. *)
Definition near_mask (N vs : list nat) : list bool := map (fun v => mem v vs) N.

(** The near part holds the slots that are in both lists. *)
Lemma in_near_part N vs v : In v (near_part N vs) <-> In v N /\ In v vs.
Proof.
  unfold near_part.
  now rewrite filter_In, (reflect_iff _ _ (mem_spec v vs)).
Qed.

(** The mask selects the near part. *)
Lemma select_near {X} (f : nat -> X) N vs :
  select (near_mask N vs) (map f N) = map f (near_part N vs).
Proof.
  unfold near_mask.
  now rewrite select_map, select_filter.
Qed.

(** A slot is not free after it has been tried. *)
Lemma tried_not_free s x : take [s] x s = false.
Proof.
  unfold take.
  simpl.
  destruct (x s) eqn:was_free.
  - apply write_here.
  - exact was_free.
Qed.

(** All of vs is free after position i is picked only if all was free, and vs is not at i. *)
Lemma stays_only_if_missed N vs x i : (i < length N)%nat ->
  all_free vs (take [nth i N 0%nat] x) <= all_free vs x * ind (negb (nth i (near_mask N vs) false)).
Proof.
  intros in_range.
  unfold all_free, near_mask.
  rewrite <- ind_and.
  apply ind_le.
  rewrite andb_true_iff, !all_iff.
  intros stays.
  split.
  - intros v inside.
    apply (take_falls _ _ _ (stays v inside)).
  - rewrite (nth_indep _ _ (mem 0 vs)) by now rewrite map_length.
    rewrite (map_nth (fun v => mem v vs)).
    destruct (mem_spec (nth i N 0%nat) vs) as [hit | missed]; [|reflexivity].
    apply stays in hit.
    now rewrite tried_not_free in hit.
Qed.

(** The clean slots of N. *)
Definition clean_slots (t : table) (st : state) (N : list nat) : list nat :=
  filter (clean_in t st) N.

(** The other slots of N. *)
Definition other_slots (t : table) (st : state) (N : list nat) : list nat :=
  filter (fun v => negb (clean_in t st v)) N.

(** 1 if the test u passes on the slots N when the bits are x, and else 0. *)
Definition test_value (t : table) (st : state) (N : list nat) (u : test) (x : bits) : R :=
  ind (passes (map x (clean_slots t st N)) (map x (other_slots t st N)) u).

Section Step.

Context {t : table} {st : state} {N : list nat} {r : row}.
Hypothesis played : row_played t st N r.
Local Notation st' := (advance st (Ordinary N r)).

(** ** Positions and slots *)

(** A list with a member for each slot has one for each position. *)
Lemma one_for_each {X} (f : nat -> X) : length (map f N) = length (old_levels r).
Proof.
  now rewrite map_length, (row_at_length (played_at played)).
Qed.

(** The clean positions hold the clean slots. *)
Lemma at_clean_slots {X} (f : nat -> X) : at_clean t r (map f N) = map f (clean_slots t st N).
Proof.
  unfold at_clean.
  now rewrite (suits_levels (played_at played)), map_map, select_map, select_filter.
Qed.

(** The other positions hold the other slots. *)
Lemma at_other_slots {X} (f : nat -> X) : at_other t r (map f N) = map f (other_slots t st N).
Proof.
  unfold at_other.
  now rewrite (suits_levels (played_at played)), map_map, select_map, select_filter.
Qed.

(** ** New levels *)

(** There is a new level for each slot. *)
Lemma new_level_for_each : length (new_levels r) = length N.
Proof.
  now rewrite (new_levels_length (played_holds played)), (row_at_length (played_at played)).
Qed.

(** The slots N move to the row's new levels. *)
Lemma near_moved : map (level_of st') N = new_levels r.
Proof.
  apply assign_all.
  - exact (played_distinct played).
  - exact new_level_for_each.
Qed.

(** No other slot moves. *)
Lemma far_unmoved v : ~ In v N -> level_of st' v = level_of st v.
Proof.
  apply assign_out, new_level_for_each.
Qed.

(** No new level is clean, so a slot that is clean afterwards is not in N. *)
Lemma clean_is_far v : clean_in t st' v = true -> ~ In v N.
Proof.
  intros v_clean near.
  apply (in_map (level_of st')) in near.
  rewrite near_moved in near.
  apply (new_levels_not_clean (played_holds played)) in near.
  unfold clean_in in v_clean.
  congruence.
Qed.

(** So it was clean before. *)
Lemma clean_was_clean v : clean_in t st' v = true -> clean_in t st v = true.
Proof.
  intros v_clean.
  unfold clean_in.
  now rewrite <- far_unmoved by now apply clean_is_far.
Qed.

(** ** The pick and the cover *)

(** The pick is a distribution. *)
Lemma pick_is_proper (x : bits) : proper (pick r (map x N)) = true.
Proof.
  apply (pick_proper (played_holds played)), one_for_each.
Qed.

(** The cover of a near part has no negative coefficient. *)
Lemma near_cover_nonneg vs : nonneg (cover r (near_mask N vs)) = true.
Proof.
  apply (cover_nonneg (played_holds played)), one_for_each.
Qed.

(** The chance that all of vs is free after the pick. *)
Let stay_chance (vs : list nat) (x : bits) : R :=
  mean (pick r (map x N)) (fun i => all_free vs (take [nth i N 0%nat] x)).

(** The chance that the pick is not a slot of vs. *)
Let miss_chance (vs : list nat) (x : bits) : R :=
  mean (pick r (map x N)) (fun i => ind (negb (nth i (near_mask N vs) false))).

(** The sum of the coefficients of the tests that pass, in the cover of the near part of vs. *)
Let cover_value (vs : list nat) (x : bits) : R :=
  mean (cover r (near_mask N vs)) (fun u => test_value t st N u x).

(** To be free afterwards, vs must be free now and be missed. *)
Lemma stay_le_miss vs (x : bits) : stay_chance vs x <= all_free vs x * miss_chance vs x.
Proof.
  unfold stay_chance, miss_chance.
  rewrite <- mean_scale.
  apply mean_le.
  - now destruct (andb_prop _ _ (pick_is_proper x)).
  - intros lot in_pick.
    apply stays_only_if_missed.
    rewrite <- (row_at_length (played_at played)).
    apply (pick_in_range (played_holds played) _ _ (one_for_each x) in_pick).
Qed.

(** The condition "cover", on slots. *)
Lemma miss_le_cover vs (x : bits) :
  (forall v, In v vs -> x v = true) -> miss_chance vs x <= cover_value vs x.
Proof.
  intros vs_free.
  unfold miss_chance, cover_value, test_value.
  rewrite <- at_clean_slots, <- at_other_slots.
  apply (cover_dominates (played_holds played)); try apply one_for_each.
  unfold is_subset.
  rewrite select_near, all_map.
  apply all_iff.
  intros v [_ inside]%in_near_part.
  now apply vs_free.
Qed.

(** A cover's value is never negative. *)
Lemma cover_value_nonneg vs x : 0 <= cover_value vs x.
Proof.
  apply Rle_trans with (0 * cover_value vs x); [lra|].
  unfold cover_value.
  rewrite <- mean_scale.
  apply mean_le; [apply near_cover_nonneg|].
  intros term _.
  rewrite Rmult_0_l.
  apply ind_range.
Qed.

(** The chance that vs stays free is at most X of its far part, times the value of the cover. *)
Theorem stay_le_cover vs (x : bits) :
  stay_chance vs x <= all_free (without N vs) x * cover_value vs x.
Proof.
  apply (Rle_trans _ _ _ (stay_le_miss vs x)).
  unfold all_free.
  destruct (all x vs) eqn:vs_free.
  - rewrite all_iff in vs_free.
    assert (far_free : all x (without N vs) = true).
    { apply all_iff.
      intros v [inside _]%in_without.
      now apply vs_free. }
    rewrite far_free, !Rmult_1_l.
    now apply miss_le_cover.
  - rewrite Rmult_0_l.
    apply Rmult_le_pos.
    + apply ind_range.
    + apply cover_value_nonneg.
Qed.

End Step.
